"""masref ensemble. Origin: analytic."""
import math

from program import CASES, ProgramTest, select
from test_html import MARKUP, Page

MODELS = "model,dic,waic,log_marginal,prior,estimate,variance\na,10,9,-5,1,1,4\nb,12,5,-4,2,3,9\n"


class Ensemble(ProgramTest):
    def test_every_method(self):
        models = self.write("models.csv", MODELS)
        self.write("held.csv", "row,b,a\n1,-900,0\n2,-900,0\n3,0,-900\n")
        self.write("covariance.csv", "row,a,b\n1,4,1\n2,1,9\n")
        for words, odds in [("equal", 1), ("dic", 2 / math.e), ("waic", 2 * math.e ** 2),
                            ("bayesian", 2 * math.e), ("inverse_variance", 4 / 9),
                            ("dic --cutoff 1", 0), ("stacking --pointwise held.csv", 0.5),
                            ("covariance --covariance covariance.csv", 3 / 8)]:
            rows = self.table("ensemble", models, "--weights", *words.split())
            self.assert_close(select(rows, "model_weight"),
                              [1 / (1 + odds), odds / (1 + odds)], 1e-12)
        self.assert_close(select(rows, "variance_with_covariances"), [35 / 11], 1e-14)

    def result(self, name, fit, biomass, se, checksum=1):
        return self.write(name, "quantity,year,item,value\nparameter_count,,,2\n"
                          f"log_likelihood,,,{fit}\ndata_checksum,,,{checksum}\n"
                          f"biomass,1,,{biomass}\nbiomass,1,se,{se}\nbiomass,{biomass},,1\n")

    def test_result_files_are_averaged_where_they_meet(self):
        files = [self.result("a.csv", -10, 7, 3), self.result("b.csv", -10 - math.log(3), 23, 5)]
        rows = self.table("ensemble", *files)
        self.assert_close(select(rows, "biomass"), [11, 7, 61 ** 0.5, 15, 15], 1e-14)
        self.assertIn("0.75", self.masref("ensemble", *files).stdout)

    def test_the_page_of_result_files(self):
        """The weights are 3/4 and 1/4, and the standard error 3/4 × 5 + 1/4 × 13."""
        files = [self.write(name, "quantity,year,item,value\nparameter_count,,,2\n"
                            f"log_likelihood,,,{fit}\nbiomass,1,,{first}\nbiomass,2,,{last}\n"
                            f"biomass,1,se,1\nbiomass,2,se,{se}\n").name
                 for name, fit, first, last, se in [("a.csv", -10, 20, 7, 3),
                                                    ("b.csv", -10 - math.log(3), 40, 23, 5)]]
        page = Page(self.masref("ensemble", *files, "--html", "-").stdout)
        self.assertIn("a.csv has 75% of the weight", page.text)
        self.assertEqual(page.row("b.csv"), [-11.1, 2, 26.2])
        self.assertEqual(page.row("Biomass, year 2"), [11, 7, 7, 23])
        lines, pixel = page.lines("Biomass")
        for line, want in zip(lines, [[20, 7], [40, 23], [25, 11]], strict=True):
            self.assertLess(max(abs(a - b) for a, b in zip(line, want, strict=True)), pixel)

    def test_the_page_of_a_table_of_models(self):
        name = MARKUP.replace('"', '""')
        models = self.write("models.csv", "model,aic,estimate,se\n"
                            f'"{name}",1,7,3\nb,{1 + 2 * math.log(3)},23,5\n')
        page = Page(self.masref("ensemble", models, "--html", "-").stdout)
        self.assertIn("The average is 11, with a standard error of 7", page.text)
        self.assertIn(f"{MARKUP} has 75% of the weight", page.text)
        self.assertNotIn("script", page.tags)

    def test_models_of_different_data_are_not_ranked(self):
        case = CASES / "case-study-1-objective" / "case.json"
        self.masref("simulate", case, "-o", "drawn.csv")
        self.masref("run", case, "-o", "a.csv")
        self.masref("run", case, "--observations", "drawn.csv", "-o", "b.csv")
        self.refuses(["ensemble", "a.csv", "b.csv"], "different data")
        self.masref("ensemble", "a.csv", "b.csv", "--weights", "equal")
        self.refuses(["ensemble", self.write("m.csv", "model,logL,K,n\na,-1,1,20\nb,-2,1,21\n")],
                     "observation counts differ")

    def test_refusals(self):
        for text, words, part in [
            (MODELS, [], "a: aic: missing"),
            (MODELS, ["--weights", "stacking"], "--pointwise"),
            ("model,aic,se\na,1,-2\n", [], "line 2: se"),
            ("model,aic\na,1\na,2\n", [], "a name of its own"),
            ("model,aic,prior\na,1,1\nb,2,\n", [], "b: prior: missing"),
            ("model,cv_score\na,0\nb,2\n", ["--weights", "cv_score"], "scores above 0"),
            ("model,aic\n", [], "a row for each model"),
        ]:
            self.refuses(["ensemble", self.write("models.csv", text), *words], part)

    def test_files_as_people_save_them(self):
        """Analytic: equal log likelihoods leave the weights in the ratio of the priors."""
        models = self.write("models.csv", "Runs\n\n;Model;logL;K;Prior;Notes\n"
                            "1;low M;-9,5;2;0,25;\n2;=base;-9,5;2;0,75;best\n")
        done = self.masref("ensemble", models, "-o", "-")
        self.assertIn("weight,,,,,,,,'=base,0.75\n", done.stdout)
        self.assertIn('line 3: the column "notes" is not used', done.stderr)
        self.refuses(["ensemble", self.write("twice.csv", "model,aic\na,1\nb,2\na,3\n")],
                     "line 4", "a name of its own")
        models = self.write("models.csv", "model,estimate\nlow M,1\nbase,2\n")
        matrix = self.write("matrix.csv", "row,low.M,base\nbase,1,9\nlow M,4,1\n")
        self.refuses(["ensemble", models, "--weights", "covariance", "--covariance", matrix],
                     "line 2", "in the models' order")

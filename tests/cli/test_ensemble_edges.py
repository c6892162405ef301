"""Which criterion masref ensemble uses, and which rows it writes. Origin: analytic."""
import math

from program import ProgramTest, select


class Edges(ProgramTest):
    def ensemble(self, text, *words):
        return self.table("ensemble", self.write("models.csv", text), *words)

    def test_aicc_is_the_default_where_every_model_has_it(self):
        for n, difference in [(10, 2 + 24 / 6 - 12 / 7), (4, 2)]:
            rows = self.ensemble(f"model,logL,K,n\na,-5,2,{n}\nb,-5,3,{n}\n")
            odds = math.exp(-difference / 2)
            self.assert_close(select(rows, "model_weight"), [1 / (1 + odds), odds / (1 + odds)],
                              1e-14)
            self.assert_close(select(rows, "bic"), [10 + k * math.log(n) for k in (2, 3)], 1e-15)
        self.assertEqual({row["quantity"] for row in rows}, {"aic", "aicc", "bic", "model_weight"})
        rows = self.ensemble("model,aic,dic,waic\na,1,2,3\n")
        self.assertEqual([float(row["value"]) for row in rows], [1, 2, 3, 1])

    def test_data_are_compared_where_both_are_named(self):
        for data in (",,", "x,,x", ",x,"):
            self.ensemble("model,aic,data\n" + "".join(
                f"{name},1,{own}\n" for name, own in zip("abc", data.split(","))))
        for text, part in [("a,1,,\nb,1,x,\nc,1,y,\n", "b and c were fitted to different data"),
                           ("a,1,x,\nb,1,y,\nc,1,,\n", "a and b were fitted to different data"),
                           ("a,1,,21\nb,1,,\nc,1,,20\n", "a and c were")]:
            self.refuses(["ensemble", self.write("models.csv", "model,aic,data,n\n" + text)], part)

    def test_what_is_missing_is_named(self):
        models = self.write("models.csv", "model,aic,cv_score,prior\na,1,2,0\nb,2,0,0\n")
        for method, part in [("bic", "or log_likelihood"), ("dic", "expected it for every model"),
                             ("aic", "a: no weight follows"), ("cv_score", "b: no weight follows"),
                             ("covariance", "--weights: expected")]:
            self.refuses(["ensemble", models, "--weights", method], part)
        self.refuses(["ensemble", self.write("models.csv", "model,aic,prior\na,1,\nb,2,1\n")],
                     "a: prior: missing")

    def test_stacking_of_overlapping_models(self):
        """With densities (3, 1) twice and (1, 2) once, the score's slope 4 / (1 + 2 w) -
        1 / (2 - w) is 0 at w = 7 / 6; with (1, 4) once it is 4 / (1 + 2 w) - 3 / (4 - 3 w)."""
        for last, weight in [(2, 1), (4, 13 / 18)]:
            self.write("held.csv", "row,a,b\n" + "".join(
                f"{row},{math.log(one) - 700!r},{math.log(other) - 700!r}\n"
                for row, (one, other) in enumerate([(3, 1), (3, 1), (1, last)])))
            rows = self.ensemble("model,estimate\na,1\nb,2\n", "--weights", "stacking",
                                 "--pointwise", "held.csv")
            self.assert_close(select(rows, "model_weight", item="a"), [weight], 1e-10)

    def test_result_files_meet_on_every_index(self):
        header = "quantity,population,season,item,value\n"
        shared = "aic,,,,1\nprior,,,,1\nobjective,,,,5\nlog_likelihood,,,,-1\ndata_checksum,,,,7\n"
        files = [self.write(f"{name}.csv", header + shared + text) for name, text in [
            ("a", "biomass,cod,1,,1\nbiomass,cod,2,,10\nbiomass,ling,1,,100\nrecruits,,,,4\n"),
            ("b", "recruits,,,,8\nbiomass,ling,1,,300\nbiomass,cod,2,,30\nbiomass,cod,1,,3\n")]]
        rows = [row for row in self.table("ensemble", *files) if row["item"] == ""]
        self.assertEqual({(row["quantity"], row["population"], row["season"], row["value"])
                          for row in rows},
                         {("biomass", "cod", "1", "2"), ("biomass", "cod", "2", "20"),
                          ("biomass", "ling", "1", "200"), ("recruits", "", "", "6")})

"""The readers of other programs' files, on small files in their layouts.

Origin: pinned. The files hold masref's own results, so this shows that each value reaches its row.
The programs' real files are read in tests/outside/test_audited_programs.py.
"""
import json
import math

from other_programs import cpp_config, cpp_data, cpp_output, dumps, r_output
from program import EXAMPLES, ProgramTest, select

R_CASE = EXAMPLES / "asymmetric-input.txt"


class ROutput(ProgramTest):
    def setUp(self):
        super().setUp()
        self.rows = self.table("run", R_CASE)
        self.text = r_output(self.rows, ages=10, years=3)

    def test_units_labels_and_printed_digits(self):
        path = self.write("output.txt", self.text)
        read = self.table("convert", path)
        for quantity in ["numbers", "catch_biomass", "total_mortality"]:
            key = dict(population=2, area=2, sex="male", year=3)
            self.assert_close(select(read, quantity, **key), select(self.rows, quantity, **key),
                              1e-14)
        for words in [["audit", path, "--case", R_CASE], ["compare", R_CASE, path]]:
            verdict = self.verdict(*words)
            self.assertEqual(verdict["compared"], 3 * 240 + 44 + 1)
            self.assertIn("(3.1.99) SOMETHING NEW", json.dumps(verdict["not_checked"]))

    def test_values_under_an_unknown_heading_are_listed(self):
        path = self.write("output.txt", self.text.replace("Numbers at Age in", "Fish in", 1))
        self.assertIn("under no known heading", self.masref("convert", path).stderr)

    def test_a_damaged_file_is_refused_at_its_line(self):
        last = self.text.count("\n")
        for text, parts in [
                (self.text[:self.text.index('"(3.1.8)') - 40], ["one value for each age"]),
                (self.text.replace('"By Area" "0"', '"By Area" "O"'), [f"line {last - 1}"]),
                (self.text.replace('"Gender=" "2"', '"Gender=" "3"'), ["Gender=", "whole number"]),
                (self.text.replace("numbers units", "units"), ["unfished_numbers", "units"]),
                (self.text[:self.text.index('[1] "Population')], ["expected results"])]:
            self.refuses(["convert", self.write("bad.txt", text)], "bad.txt: line", *parts)


class CppTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("a_config.json", dumps(cpp_config()))
        self.write("a_data.json", dumps(cpp_data()))
        self.write("estimates.json", dumps(cpp_output([])))

    def convert(self):
        return self.masref("convert", "a_config.json", "--estimates", "estimates.json", "-o",
                           "case.json", "--write-observations", "observed.csv")


class CppFiles(CppTest):
    def test_a_config_with_its_estimates_is_a_case(self):
        said = self.convert().stderr
        case = json.loads((self.folder / "case.json").read_text())
        fish, fleet, survey = case["populations"][0], case["fleets"][0], case["surveys"][0]
        self.assertEqual((case["areas"], case["years"]), (["3", "5"], dict(first=1990, last=1992)))
        self.assertEqual(fish["recruitment"]["r0"], math.exp(7))
        self.assertEqual(fish["recruitment"]["deviations"]["values"], [0, 0.25, 0])
        self.assertEqual(fish["movement"]["values"][1], [[0.8, 0.2], [0.4, 0.6]])
        self.assertEqual(fleet["f"]["values"][1], [0.1, 0.2, 0.45])
        self.assertEqual(fleet["weight_at_age"]["values"], [1.25, 2.5, 5, 8])
        self.assertEqual([fleet["selectivity"][key] for key in ["slope", "slope_descending"]],
                         [0.25, 2])
        self.assert_close(survey["selectivity"]["at_age"]["values"][0],
                          [1 / (1 + math.exp((1.5 - age) / 0.35)) for age in [1, 2, 3, 4]], 1e-15)
        for part in ["analyst", "hcr", "something_else", "multinomial_robust", "mean_size"]:
            self.assertIn(part, said)
        self.assertEqual(select(self.table("run", "case.json"), "observation_count"), [5])

    def test_each_layout_of_output_is_audited_against_the_config(self):
        self.convert()
        rows = self.table("run", "case.json")
        for oldest, parts in [(False, 2), (True, 0)]:
            self.write("output.json", dumps(cpp_output(rows, oldest)))
            verdict = self.verdict("audit", "output.json", "--case", "a_config.json")
            counts = {check["check"]: check["compared"] for check in verdict["checks"]}
            self.assertEqual((counts["size"], counts["survival"], counts.get("likelihood", 0)),
                             (96, 16, parts))
            self.assertIn("redistributed_recruits", json.dumps(verdict["not_checked"]))
            self.masref("compare", "a_config.json", "output.json")

    def test_its_nan_is_not_infinity(self):
        text = dumps(cpp_output([])).replace("0.05", "2.696539702293474e308")
        values = select(self.table("convert", self.write("output.json", text)),
                        "initial_fishing_mortality")
        self.assertEqual([math.isnan(value) for value in values], [True, True])

    def test_data_are_observations(self):
        rows = self.table("convert", "a_data.json")
        self.assertEqual([(row["fleet"], row["value"], row["cv"]) for row in rows[:3:2]],
                         [("fleet1", "150", "0.1"), ("fleet1", "300", "0.1")])
        self.assertEqual(rows[1]["value"], "NA")

    def test_what_no_case_can_hold_is_refused(self):
        text = dumps(cpp_config())
        for old, new, parts in [
                ('"beverton_holt"', '"deriso"', ["recruitment 7: model", "beverton_holt or"]),
                ('"age_based"', '"gaussian-rbf"', ["selectivity 3: model"]),
                ('"sex_ratio": 0.4', '"sex_ratio": "0.4"', ["population 1: sex_ratio", "a number"]),
                ('"seasons": 1', '"seasons": 2', ["seasons"]),
                ("[0.5, 0.4, 0.3, 0.3]", "[0.5]", ["natural_mortality 1", "4 numbers"]),
                ('{"id": 4, "area": 5}', '{"id": 6, "area": 5}', ["a block with id 6"]),
                ('"years": 3', '"years": 4', ["expected"])]:
            self.refuses(["convert", self.write("bad.json", text.replace(old, new))],
                         "bad.json", *parts)

    def test_files_in_the_wrong_place_are_named(self):
        self.refuses(["audit", "a_config.json"], "this is a config of C++ MAS")
        self.refuses(["audit", "estimates.json", "--case", "a_data.json"], "a data file")


def member(block, key):
    return next(value for name, value in block if name == key)


class NothingNear(CppTest):
    """What was not read is refused or not checked. Origin of the figures: analytic."""

    def setUp(self):
        super().setUp()
        self.config, self.data = cpp_config(), cpp_data()
        self.weights = member(self.config, "growth")["empirical_weight_at_age"]

    def save(self):
        self.write("a_config.json", dumps(self.config))
        self.write("a_data.json", dumps(self.data))

    def case(self):
        self.save()
        self.said = self.convert().stderr
        return json.loads((self.folder / "case.json").read_text())

    def output(self):
        self.case()
        self.rows = self.table("run", "case.json")
        return cpp_output(self.rows)

    def audit(self, output, status=0, case="a_config.json"):
        self.save()
        self.write("output.json", dumps(output))
        verdict = self.verdict("audit", "output.json", "--case", case, status=status)
        self.counts = {check["check"]: check["compared"] for check in verdict["checks"]}
        return verdict

    def test_a_reference_may_be_a_bare_id(self):
        before = self.case()
        member(self.config, "population")["parameters"]["growth"] = 1
        self.assertEqual(self.case(), before)

    def test_a_table_of_weights_is_read_by_its_rows(self):
        rows = [[1, 2, 4, 8, 99], [2, 3, 5, 9, 99], [3, 4, 6, 10, 99], [99] * 5]
        self.weights[0]["values"] = rows
        self.assertEqual(self.case()["fleets"][0]["weight_at_age"]["values"][2],
                         [3.25, 4.5, 7, 10])
        self.assertIn("4 rows for 3 years and 5 columns for 4 ages", self.said)
        for values, words in [([[1, 2, 3, 4, 5, 6]] * 2, "2 rows for 3 years"),
                              ([[1, 2, 3]] * 3, "3 columns for 4 ages"),
                              ([[1, 2, 3], [1, 2, 3, 4, 5], [1, 2, 3, 4]], "equal rows"),
                              ([[1, 2, -999, 4]] * 3, "none missing")]:
            self.weights[0]["values"] = values
            self.save()
            self.refuses(["convert", "a_config.json"], "growth 1: catch_empirical", words)

    def test_the_data_files_weights_are_their_gears(self):
        values = [[1, 2, 4, 8], [2, 3, 5, 9], [3, 4, 6, 10]]
        self.data.append(("data_object", {"data_object_type": "survey_empirical_weight_at_age",
                                          "id": 1, "value": [values]}))
        self.assertEqual(self.case()["surveys"][0]["weight_at_age"]["values"], values)
        self.assertNotIn("survey_empirical", self.said)
        values[1][2] = -999
        self.assertNotIn("weight_at_age", self.case()["surveys"][0])
        self.assertIn("with none missing", self.said)
        values.pop()
        self.save()
        self.refuses(["convert", "a_config.json"], "a_data.json: data_object 1", "2 rows for 3")

    def test_the_robust_multinomial_adds_1e_8(self):
        member(self.config, "survey")["selectivity"][0]["id"] = 3
        member(self.config, "fleet")["selectivity"][0]["id"] = 2
        *_, by_age = (block for key, block in self.config if key == "selectivity")
        by_age["parameters"]["s"]["value"][0] = 1e-7
        output = self.output()
        part = {"name": "survey_proportion_undifferentiated_survey_1_likelihood_component",
                "function": "multinomial_robust"}
        output["metrics"]["likelihood_components"].append(part)
        for constant, status in [(0, 1), (1e-8, 0)]:
            part["value"] = 0
            for year in [1990, 1991, 1992]:
                seen = [sum(select(self.rows, "survey_numbers", year=year, age=age))
                        for age in [1, 2, 3, 4]]
                part["value"] -= 50 * sum(
                    share * math.log((fish / sum(seen) + constant) / (1 + 4 * constant))
                    for share, fish in zip([0.2, 0.3, 0.1, 0.4], seen))
            for case in ["a_config.json", "case.json"]:
                self.audit(output, status, case)
                self.assertEqual(self.counts["likelihood"], 3)
        compared = self.verdict("compare", "a_config.json", "output.json")
        self.assertIn("multinomial_robust", json.dumps(compared["not_checked"]))

    def test_what_rests_on_an_estimate_without_a_place_is_not_checked(self):
        output = self.output()
        member(self.config, "selectivity")["parameters"]["alpha_asc"]["value"] = 1
        self.audit(output, status=1)
        output["estimated_parameters"]["parameters"].append(
            {"name": "gaussian_selectivity_w[0]_6", "value": 0.3})
        verdict = self.audit(output)
        self.assertEqual((self.counts.get("survival", 0), self.counts["size"]), (0, 96))
        self.assertIn("gaussian_selectivity_w (id 6) stands for", json.dumps(verdict))
        self.refuses(["compare", "a_config.json", "output.json"], "gaussian_selectivity_w (id 6)")

    def test_an_input_that_no_case_can_hold_is_not_checked(self):
        output = self.output()
        for edit, words in [
                (lambda: member(self.config, "recruitment")["parameters"].update(rho=0.5), "rho"),
                (lambda: member(self.config, "recruitment")["parameters"].update(
                    recruitment_deviations=[0.3]), "recruitment_deviations for every year"),
                (lambda: member(self.config, "survey")["selectivity"].insert(
                    0, {"id": 2, "area": 5, "year": 2}), "one selectivity"),
                (lambda: member(self.config, "growth")["empirical_weight_at_age"][0].update(
                    sex="females"), "for both sexes"),
                (lambda: member(self.config, "likelihood_component").update(
                    {"lambda": {"value": [1, 2, 1]}}), "(lambda) are not all 1")]:
            self.config = cpp_config()
            self.assertNotIn(words, json.dumps(self.audit(output)))
            checked = sum(self.counts.values())
            edit()
            self.assertIn(words, json.dumps(self.audit(output)))
            self.assertLess(sum(self.counts.values()), checked)

    def test_a_matrix_for_more_areas_is_refused(self):
        member(self.config, "movement")["male"] = [[[0.5, 0.5, 0], [1, 0, 0], [0, 0, 1]]]
        self.save()
        self.refuses(["convert", "a_config.json"], "movement 1: male", "one share for each area")

    def test_the_outputs_lengths_show_its_times(self):
        output = self.output()
        for area in output["population_dynamics"]["populations"][0]["areas"]:
            area["females"].append(("length_at_survey", {"values": [[
                [20 + 40 * (1 - 0.7 ** (age + 0.75 - 1)) / (1 - 0.7 ** 5) for age in [1, 2, 3, 4]]
            ]] * 3}))
        finding, = self.audit(output, status=1)["findings"]
        self.assertIn("the time of the survey is 0.75 for 0.5", finding["message"])

    def test_convert_warns_of_a_case_that_does_not_run(self):
        self.case()
        self.assertNotIn("does not run", self.said)
        del self.data[1][1]["sample_size"]
        self.case()
        self.assertRegex(self.said, "does not run: a_data.json: survey_proportion.*sample size")

    def test_compare_puts_the_estimates_into_a_case(self):
        case = {"masref": 1, "ages": {"first": 1, "plus": 4},
                "years": {"first": 1990, "last": 1992},
                "populations": [{
                    "name": "1", "natural_mortality": 0.3,
                    "weight": {"model": "empirical", "at_age": 2},
                    "maturity": {"model": "logistic", "a50": 2, "slope": 0.5},
                    "recruitment": {"model": "mean", "r0": 500, "female_fraction": 0.4}}]}
        self.write("case.json", case)
        output = {"estimated_parameters": {"parameters": [{"name": "log_R0_1", "value": 7}]},
                  "population_dynamics": {"nyears": 3, "nseasons": 1, "nages": 4, "populations": [
                      {"id": 1, "females": {"recruits": {"values": [0.4 * math.exp(7)] * 3}}}]}}
        done = self.masref("compare", "case.json", self.write("output.json", dumps(output)))
        self.assertIn("its estimates replace the values", done.stderr)


class RoundedShares(ProgramTest):
    """Origin: analytic. A rescaled share is itself over the sum."""

    def case(self, row, **settings):
        areas = [f"area{i}" for i in range(len(row))]
        matrix = [row[i:] + row[:i] for i in range(len(row))]
        return {"masref": 1, "ages": {"first": 1, "plus": 4}, "years": {"first": 1, "last": 2},
                "areas": areas, **settings,
                "populations": [{
                    "name": "fish", "natural_mortality": 0.3, "movement": matrix,
                    "weight": {"model": "empirical", "at_age": 2},
                    "maturity": {"model": "logistic", "a50": 2, "slope": 0.5},
                    "recruitment": {"model": "mean", "r0": 500, "distribution": matrix}}]}

    def read(self, case):
        done = self.masref("convert", self.write("case.json", case))
        return json.loads(done.stdout)["populations"][0], done.stderr

    def test_rows_are_rescaled_with_a_warning(self):
        for row in [[0.333333] * 3, [0.3333] * 3, [0.33] * 3, [0.17, 0.67, 0.17],
                    [0.5, 0.17, 0.17, 0.17], [0.667, 0.167, 0.0833, 0.0833],
                    [0.3333333432674408] * 3]:
            fish, said = self.read(self.case(row))
            for matrix in [fish["movement"], fish["recruitment"]["distribution"]]:
                self.assert_close(matrix[0], [share / sum(row) for share in row], 1e-15)
            self.assertEqual(said.count("rescaled to sum to 1"), 2, said)
            self.assertIn("populations.fish.movement", said)

    def test_a_sum_that_was_accepted_is_left_alone(self):
        row = [0.3333333333] * 3
        fish, said = self.read(self.case(row))
        self.assertEqual((fish["movement"][0], said), (row, ""))

    def test_a_slip_is_refused(self):
        for row in [[0.7, 0.2], [0.3] * 3, [0.75, 0.24], [0.33, 0.33, 0.32], [0.333, 0.333, 0.332],
                    [1, 0.045], [0.99, 0, 0], [0.9, 0.05, 0.005], [1.01, 0]]:
            self.refuses(["run", self.write("case.json", self.case(row))], "expected")

    def test_seasons_and_the_times_at_their_starts(self):
        def numbers(third):
            case = self.case([0.75, 0.25], seasons=[third] * 3)
            case["populations"][0]["spawning_time"] = {"by": ["season"],
                                                       "values": [0, third, 2 * third]}
            case["populations"][0]["recruitment"]["season_share"] = third
            rows = self.table("run", self.write("case.json", case))
            return select(rows, "numbers") + select(rows, "spawning_biomass")

        self.assert_close(numbers(0.33), numbers(1 / 3), 1e-12)
        self.assertIn("seasons: shares sum to 0.99,",
                      self.read(self.case([0.75, 0.25], seasons=[0.33] * 3))[1])

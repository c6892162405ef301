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


class CppFiles(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("a_config.json", dumps(cpp_config()))
        self.write("a_data.json", dumps(cpp_data()))
        self.write("estimates.json", dumps(cpp_output([])))

    def convert(self):
        return self.masref("convert", "a_config.json", "--estimates", "estimates.json", "-o",
                           "case.json", "--write-observations", "observed.csv")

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
                ('"seasons": 1', '"seasons": 2', ["seasons"]),
                ("[0.5, 0.4, 0.3, 0.3]", "[0.5]", ["natural_mortality 1", "4 numbers"]),
                ('{"id": 4, "area": 5}', '{"id": 6, "area": 5}', ["a block with id 6"]),
                ('"years": 3', '"years": 4', ["expected"])]:
            self.refuses(["convert", self.write("bad.json", text.replace(old, new))],
                         "bad.json", *parts)

    def test_files_in_the_wrong_place_are_named(self):
        self.refuses(["audit", "a_config.json"], "this is a config of C++ MAS")
        self.refuses(["audit", "estimates.json", "--case", "a_data.json"], "a data file")

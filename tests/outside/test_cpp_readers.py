"""What the readers make of C++ MAS's and r4MAS's own files. Origin: outside program.

The faults that docs/errata.md gives for them are confirmed here from the files, without the audit.
"""
import json
import math

from program import ProgramTest, select
from test_other_programs import OUTSIDE

HAKE, ASAP, ENSEMBLE, STUDY = (OUTSIDE / "mas-cpp" / name
                               for name in ["hake", "asap", "ensemble", "case-study-2"])


class CppReaders(ProgramTest):
    def audit(self, output, config):
        verdict = self.verdict("audit", output, "--case", config, status=1)
        self.counts = {check["check"]: (check["compared"], check["failed"])
                       for check in verdict["checks"]}
        return verdict

    def females(self, output):
        rows = [row for row in self.table("convert", output)
                if (row["area"], row["sex"]) == ("1", "female")]
        return lambda quantity, **key: select(rows, quantity, **key)

    def test_hake_lacks_a_year_of_weights(self):
        self.refuses(["audit", HAKE / "mas_ouput.json", "--case", HAKE / "hake_config.json"],
                     "season_start", "51 rows for 52 years")

    def test_hake_read_21_columns_in_rows_of_16(self):
        config = HAKE / "hake52_config.json"
        table, = (entry["value"]
                  for entry in json.loads(config.read_text())["growth"]["empirical_weight_at_age"]
                  if entry["data_object_type"].endswith("spawning"))

        def at_spawning(rows):
            return [row[age] + 0.25 * (row[min(age + 1, 15)] - row[age])
                    for row in rows for age in range(16)]

        flat = sum(table, [])
        self.assert_close(self.females(HAKE / "mas_ouput.json")("spawning_weight"),
                          at_spawning(flat[16 * year:] for year in range(52)), 1e-15)
        done = self.masref("convert", config)
        self.assertIn("spawning has 21 columns for 16 ages", done.stderr)
        weight = json.loads(done.stdout)["populations"][0]["weight"]
        self.assert_close(52 * weight["spawning_at_age"]["values"], at_spawning(table), 1e-15)

    def test_beverton_holt_alt_is_beverton_holt(self):
        """With R0 1e7, steepness 0.75, sigma 0.5, F 0.1 and spawning at 0.25, from the config."""
        config = json.loads((STUDY / "mas_case_2_config.json").read_text())
        self.assertEqual(config["recruitment"]["model"], "beverton_holt_alt")
        own = self.females(STUDY / "mas_ouput.json")
        rows = self.table("convert", STUDY / "mas_ouput.json")
        a50, slope = (select(rows, "parameter", item=f"logistic_selectivity_{name}_1")[0]
                      for name in ["a50", "s"])
        unfished, = own("unfished_spawning_biomass")
        for year in range(2, 31):
            f, = config["fishing_mortality"]["parameters"]["value"][year - 1]
            spawners = sum(
                fish * weight * mature
                * math.exp(-0.25 * (m + f / (1 + math.exp((a50 - age) / slope))))
                for fish, weight, mature, m, age in zip(
                    own("numbers", year=year), own("spawning_weight", year=year),
                    config["population"]["maturity"][1]["value"],
                    config["natural_mortality"]["parameters"]["value"], config["ages"]))
            both_sexes = 3e7 * spawners / (0.25 * unfished + 2.75 * spawners) * math.exp(-0.125)
            self.assert_close(own("recruits", year=year) + own("numbers", year=year, age=0),
                              [both_sexes, both_sexes / 2], 1e-14)

    def test_the_robust_multinomial_holds(self):
        self.audit(ASAP / "mas_output.json", ASAP / "asap2mas_config.json")
        self.assertEqual(self.counts["likelihood"], (6, 0))

    def test_an_ensembles_selectivity_is_not_checked(self):
        files = [ENSEMBLE / "mas_output.json", ENSEMBLE / "mas_ensemble_config.json"]
        verdict = self.audit(*files)
        self.assertEqual({finding["check"] for finding in verdict["findings"]},
                         {"mortality", "recruitment", "totals"})
        self.assertNotIn("survival", self.counts)
        self.assertIn("inv_quad_epsilon (id 6) stands for", json.dumps(verdict))
        self.refuses(["compare", *reversed(files)], "inv_quad_epsilon")

    def test_case_study_2_has_its_weights_in_the_data_and_its_survey_at_three_quarters(self):
        output, config = STUDY / "mas_ouput.json", STUDY / "mas_case_2_config.json"
        findings = self.audit(output, config)["findings"]
        self.assertIn("0.75 for 0.5", "".join(finding["message"] for finding in findings
                                              if finding["place"]["quantity"] == "survey_numbers"))
        later = self.write("config.json", config.read_text().replace(
            "{", '{"survey_season_offset": 0.75,', 1))
        (self.folder / "data.json").symlink_to(STUDY / "mas_case_2_data.json")
        self.audit(output, later)
        zeros = 2 * 29 * 9  # by sex, from the second year, at the ages that have a weight
        self.assertEqual([self.counts[check][1] for check in ["size", "catch", "survey"]],
                         [0, zeros, zeros])
        self.assertIn("does not run", self.masref("convert", config).stderr)

    def test_growth_named_by_a_bare_id(self):
        self.masref("convert", OUTSIDE / "mas-cpp" / "case-study-1" / "mas_case_1_1_config.json",
                    "-o", "case.json")
        case = json.loads((self.folder / "case.json").read_text())
        self.assertEqual([fish["growth"]["c"] for fish in case["populations"]], [0.05, 0.9])
        self.masref("run", "case.json")

    def test_compare_uses_r4mas_estimates(self):
        verdict = self.verdict("compare", OUTSIDE / "r4mas" / "c8-case.json",
                               OUTSIDE / "r4mas" / "c8.json", status=1)
        failed = {one["quantity"]: one["failed"] for one in verdict["quantities"]}
        self.assertEqual((failed["weight"], failed["unfished_numbers"]), (0, 0))

"""Audits of the published MAS programs' own files. Origin: outside program.

Each cause that is asserted here is in docs/errata.md. Those of the R programs are confirmed from
their printed numbers alone, without the audit."""
import json

from program import EXAMPLES, SOURCE, ProgramTest, select
from test_other_programs import OUTSIDE

MISPRINTS = {("recruitment", "one_sex_in_other_units"), ("totals", "last_fleet_only")}
IN_2021 = MISPRINTS | {("size", "gear_weight_of_spawning")}
GRID = {("reference_points", "plus_group_size_fixed"), ("reference_points", "wrong_grid_cell")}
IN_CPP = {("initial_state", "initial_stray_factor"), ("spawning_biomass", "first_age_left_out"),
          ("mortality", "wrong_year_index"), ("totals", "left_at_zero"),
          ("recruitment", "deviation_added"), ("totals", "constant_added"),
          ("reference_points", None)}


class Audited(ProgramTest):
    def audit(self, output, case=None, sound=""):
        """The findings, after checking that the `sound` equations were checked and hold."""
        verdict = self.verdict("audit", OUTSIDE / output,
                               *(["--case", OUTSIDE / case] if case else []), status=1)
        self.counts = {check["check"]: check for check in verdict["checks"]}
        for check in sound.split():
            self.assertEqual(self.counts[check]["failed"], 0, check)
        self.findings = verdict["findings"]
        return {(finding["check"], finding["cause"]) for finding in self.findings}

    def wrong(self, check):
        return {finding["place"]["quantity"] for finding in self.findings
                if finding["check"] == check}


class RPrograms(Audited):
    SOUND = "mortality initial_state survival plus_group catch survey "

    def test_2018_has_two_misprints_and_nothing_else(self):
        for output, case in [("case_study_v1_output.txt", "r-2018/case_study_v1_input.txt"),
                             ("asymmetric-output.txt", EXAMPLES / "asymmetric-input.txt"),
                             ("late-maturity-output.txt", EXAMPLES / "late-maturity-input.txt")]:
            self.assertEqual(self.audit(f"r-2018/{output}", case,
                                        self.SOUND + "size spawning_biomass"), MISPRINTS)
            self.assertEqual(self.audit(f"r-2018/{output}", sound="survival catch"), MISPRINTS)

    def test_2018_against_an_exact_case_shows_the_false_convergence(self):
        self.masref("convert", EXAMPLES / "late-maturity-input.txt", "-o", "case.json")
        case = json.loads((self.folder / "case.json").read_text())
        del case["equilibrium"]
        self.assertEqual(self.audit("r-2018/late-maturity-output.txt", self.write("c.json", case)),
                         MISPRINTS | {("initial_state", "false_convergence")})

    def test_2021(self):
        self.assertEqual(self.audit("r-2021/test0.out", "r-2021/test0.txt",
                                    self.SOUND + "spawning_biomass"), IN_2021 | GRID)
        self.assertEqual(self.audit("r-2021/test1.out", "r-2021/test1.txt", self.SOUND),
                         IN_2021 | GRID | {("spawning_biomass", "first_age_left_out")})
        found = self.audit("r-2021/output_a0.txt", "r-2021/input_a0.txt",
                           "mortality survival plus_group")
        self.assertLessEqual(MISPRINTS | {("initial_state", None)}, found)
        self.assertIn("initial_numbers", self.wrong("initial_state"))

    def test_2021_prints_spawning_weights_for_the_survey(self):
        for name in ["test0.out", "test1.out", "output_a0.txt"]:
            rows = self.table("convert", OUTSIDE / "r-2021" / name)
            self.assertEqual(select(rows, "survey_weight"), select(rows, "spawning_weight"))
            key = dict(population=1, area=1, sex="female", year=1)
            self.assert_close([select(rows, "recruits", population=1, area=1, year=1)[0]],
                              [select(rows, "numbers", **key)[0] * 1.001], 1e-13)
            self.assertEqual(set(select(rows, "catch_biomass", population="", area=1, fleet="")),
                             {0})

    def test_the_earlier_2021_output_uses_last_years_plus_group_weight(self):
        rows = self.table("convert", OUTSIDE / "r-2021" / "output_a0.txt")
        numbers, biomass, weight = (
            select(rows, f"catch_{name}", population=1, area=1, sex="female", age=9)
            for name in ["numbers", "biomass", "weight"])
        self.assert_close([b / n for b, n in zip(biomass, numbers)], weight[:1] + weight[:-1],
                          1e-13)
        self.assertGreater(weight[0] / weight[-1], 1.01)


class CppMas(Audited):
    SOUND = "survival plus_group catch survey size "

    def test_s1(self):
        self.assertEqual(self.audit("mas-cpp/s1/mas_output.json", "mas-cpp/s1/mas_s1_config.json",
                                    self.SOUND + "likelihood"), IN_CPP)
        self.assertEqual(self.counts["likelihood"]["compared"], 5)
        self.assertIn("spawning_biomass_msy", json.dumps(self.findings))

    def test_case_study_1_does_not_move_its_fish(self):
        found = self.audit("mas-cpp/case-study-1/mas_ouput.json",
                           "mas-cpp/case-study-1/mas_case_1_config.json", "catch survey")
        self.assertEqual([one for one in found if one[0] in ["survival", "plus_group"]],
                         [("survival", "movement_absent")])

    def test_r4mas(self):
        """The output has the observed values. Their errors are those of S1's data."""
        case = json.loads((OUTSIDE / "r4mas" / "operating-model.json").read_text())
        data = {row["quantity"]: row
                for row in self.table("convert", OUTSIDE / "mas-cpp" / "s1" / "mas_s1_data.json")}
        case["observations"] = {"recruitment_deviations": {"as_printed": True}, "components": [
            {"quantity": quantity, "fleet": "fishery" if "catch" in quantity else "survey",
             **({"likelihood": "multinomial", "n": float(row["n"])} if "proportion" in quantity
                else {"likelihood": "lognormal", "cv": float(row["cv"]), "bias_correction": False})}
            for quantity, row in data.items()], "initial_deviations": {"active": False}}
        found = self.audit("r4mas/c1.json", self.write("case.json", case),
                           self.SOUND + "likelihood")
        self.assertEqual(self.counts["likelihood"]["compared"], 5)
        self.assertLessEqual(IN_CPP | {("spawning_biomass", "sex_ratio_twice")}, found)
        self.assertLessEqual({"f_spr", "recruits_msy"}, self.wrong("reference_points"))

    def test_outputs_alone(self):
        for output in ["mas-cpp/s1/mas_output.json", "r4mas/c1.json"]:
            self.assertLessEqual({("totals", "left_at_zero"), ("reference_points", None)},
                                 self.audit(output))
            self.assertIn("fishing_mortality", self.wrong("totals"))


class TrueFindings(Audited):
    """Each figure is confirmed from the files alone, here or in test_cpp_readers.py."""

    def of(self, quantity, cause=None):
        finding, = (one for one in self.findings
                    if (one["place"]["quantity"], one["cause"]) == (quantity, cause))
        return finding

    def test_hake_has_misread_weights_and_doubled_recruits(self):
        self.audit("mas-cpp/hake/mas_ouput.json", "mas-cpp/hake/hake52_config.json",
                   "survival plus_group catch")
        weights = self.of("spawning_weight")
        self.assertEqual((weights["failed"], round(weights["largest_error"])), (1544, 61))
        self.assertIn("21 columns for 16 ages", weights["message"])
        self.assertIn("multiplied by 2", self.of("recruits", "constant_factor")["message"])
        self.assertNotIn("0.5", "".join(one["message"] for one in self.findings))

    def test_the_2021_output_of_first_age_1(self):
        found = self.audit("r-2021/output_a1.txt", "r-2021/input_a1.txt", "survival plus_group")
        self.assertIn("accounts for the errors in numbers",
                      self.of("initial_numbers")["explanation"])
        self.assertNotIn("numbers", self.of("length")["explanation"])
        self.assertEqual(self.counts["survey"]["failed"], 144)  # the plus group's, from year 3
        self.assertIn("catch_biomass",
                      self.of("spawning_biomass", "weights_of_year_before")["explanation"])
        self.assertLessEqual(IN_2021, found)

    def test_asap_wants_its_spawning_biomass_from_the_right_f(self):
        found = self.audit("mas-cpp/asap/mas_output.json", "mas-cpp/asap/asap2mas_config.json",
                           "survival plus_group catch survey size likelihood")
        self.assertEqual(found, IN_CPP)
        self.assertEqual(
            round(self.of("spawning_biomass", "first_age_left_out")["place"]["want"], 2), 2655.99)

    def test_each_finding_of_r4mas_has_its_own_error_and_extent(self):
        self.audit("r4mas/c8.json", "r4mas/c8-case.json")
        self.assertLess(self.of("spawning_biomass", "first_age_left_out")["largest_error"], 0.003)
        halved = self.of("spawning_biomass", "sex_ratio_twice")
        self.assertEqual((halved["message"][:11], round(halved["place"]["error"], 3)),
                         ("from year 1", 0.5))

    def test_the_ensemble_has_no_finding_on_what_was_not_read(self):
        self.assertEqual(
            self.audit("mas-cpp/ensemble/mas_output.json",
                       "mas-cpp/ensemble/mas_ensemble_config.json"),
            {("totals", "left_at_zero"), ("totals", "constant_added"),
             ("mortality", "wrong_year_index"), ("recruitment", "constant_factor")})

    def test_one_doubled_total_of_wham_is_not_blamed_on_movement(self):
        folder = OUTSIDE / "wham" / "sequential-movement"
        lines = (folder / "results.csv").read_text().splitlines()
        start = "survey_numbers,,,index2,,2015,,,"
        path = self.write("got.csv", "\n".join(
            start + repr(2 * float(line[len(start):])) if line.startswith(start) else line
            for line in lines))
        finding, = self.verdict("compare", folder / "case.json", path, status=1)["findings"]
        self.assertEqual((finding["cause"], finding["failed"]), (None, 1))

    def test_invented_catches_of_the_only_fleet_have_no_cause(self):
        self.assertEqual(self.audit(SOURCE / "tests/trials/verdicts/one-fleet.csv",
                                    "assamc/operating-model.json"), {("catch", None)})

"""WHAM's own fits, and masref's model against one of them. Origin: outside program. The right
reference points and the effect of the vanishing fish are from a separate calculation in R."""
import json
import math
import re

from program import ProgramTest, select
from test_other_programs import OUTSIDE
from written_fits import a_thousandth_off, changed, numbers, written_by

SEQUENTIAL = OUTSIDE / "wham" / "sequential-movement"
WHOLE = dict(population="", area="")
FITS = written_by("-e", """to <- commandArgs(TRUE)
for (file in list.files("R", full.names = TRUE)) source(file)
for (fit in list.files(to[1], "[.]rds$", recursive = TRUE))
  masref_write_fit(file.path(to[1], fit),
                   file.path(to[2], sub("/.*-model", "-om", sub("(/fit)?.rds", "", fit))))""",
                  OUTSIDE / "wham")


def dot(one, other):
    return sum(x * y for x, y in zip(one, other))


class Fits(ProgramTest):
    def audit(self, text, *options, status=0):
        return self.verdict("audit", self.write("fit", text), *options, status=status)

    def test_right_fits_pass_with_every_row_checked(self):
        for fit in ["yellowtail-v1", "yellowtail-v2", "sequential-movement",
                    "black-sea-bass-2region-om"]:
            verdict = self.audit(FITS[fit])
            self.assertEqual(verdict["rows_not_checked"], 0, fit)
            self.assertLessEqual(
                {"expected_numbers", "spawning_biomass", "catch_biomass", "survey_numbers", "f_spr",
                 "numbers_objective", "catch_composition_objective"},
                {summary["quantity"] for summary in verdict["quantities"]})

    def test_the_first_layout_has_its_habits_listed(self):
        words = " ".join(self.audit(FITS["yellowtail-v1"])["program"]["conventions"])
        self.assertIn("NAA_devs starts in the second year, includes σ²/2", words)
        self.assertIn("which_F_age is not what ran", words)

    def test_a_stale_reference_age_fails_nothing(self):
        verdict = self.audit(FITS["yellowtail-v1"].replace("\nenv = list(", "\nunused = list("))
        self.assertIn("input$data stands in", str(verdict["program"]["conventions"]))
        self.assertIn("env$data$which_F_age", str(verdict["unchecked"]))

    def test_vanishing_fish_and_a_failed_fit(self):
        verdict = self.audit(FITS["black-sea-bass-2region"], status=1)
        vanishing, failed = verdict["findings"]
        self.assertEqual((verdict["failed"], vanishing["cause"], failed["cause"]),
                         (0, "fish_vanish", "failed_fit"))
        self.assertRegex(vanishing["message"], r"6\.8% to 8\.5% .* \(224 values")
        self.assertAlmostEqual(vanishing["effect"]["spawning_biomass"], 0.356, 5)
        error = verdict["program"]["process_errors"][1]
        self.assertEqual((round(error["least"], 2), round(error["most"], 1)), (0.13, 13.8))

    def test_the_three_faults_in_reference_points(self):
        verdict = self.audit(FITS["simultaneous-movement"], status=1)
        self.assertEqual(sorted(finding["cause"] for finding in verdict["findings"]),
                         ["wham_mean_loses_movement_rates", "wham_mean_m_of_wrong_years",
                          "wham_second_year_extra_mortality"])
        self.assertEqual([check["check"] for check in verdict["checks"] if check["failed"]],
                         ["reference_points"])

    def test_the_right_static_points_pass(self):
        """With the other reference points and the means behind them put aside."""
        text = changed(FITS["simultaneous-movement"], log_FXSPR_static=[math.log(0.9294255871)],
                       log_FMSY_static=[math.log(0.9464308732)], log_M_static=None, mu_static=None)
        others = r"^(?!log_FXSPR_static|log_FMSY_static)(?=log_\w*(SPR|MSY))"
        verdict = self.audit(re.sub(others, "other_", text, flags=re.M), "--rtol", "1e-6")
        self.assertEqual([summary["compared"] for summary in verdict["quantities"]
                          if summary["quantity"] in ["f_spr", "f_msy"]], [1, 1])

    def test_one_value_changed_by_a_thousandth_is_caught(self):
        for name in ["NAA_index", "pred_stock_CAA", "log_MSY", "log_Y_FXSPR", "R_XSPR", "Fbar",
                     "log_catch_resid", "percentFMSY", "proj_Fcatch"]:
            verdict = self.audit(a_thousandth_off(FITS["sequential-movement"], name), status=1)
            self.assertEqual({finding["cause"] for finding in verdict["findings"]}, {None}, name)


class Model(ProgramTest):
    def test_seasons_and_movement(self):
        for command in [["compare", SEQUENTIAL / "case.json", SEQUENTIAL / "results.csv"],
                        ["audit", SEQUENTIAL / "results.csv", "--case", SEQUENTIAL / "case.json"]]:
            verdict = self.verdict(*command, "--rtol", "1e-10")
            self.assertEqual((verdict["compared"], verdict["rows_not_checked"]), (1913, 0))

    def test_msy_with_the_fishing_as_it_was(self):
        """WHAM's F is the fleets' sum at one age, with closed seasons counted as open. A case's is
        here the mean over the three areas of what is really fished at that age."""
        text = FITS["sequential-movement"]
        self.masref("convert", self.write("fit", text), "-o", "case.json")
        case = json.loads((self.folder / "case.json").read_text())
        lengths, opened = numbers(text, "fracyr_seasons"), numbers(text, "fleet_seasons")
        open_shares = [dot(lengths, opened[fleet::4]) for fleet in range(4)]
        f_at_age_5 = numbers(text, "FAA")[4 * 60:5 * 60]
        for first, last, suffix in [(2018, 2022, "_static"), (2016, 2016, "")]:
            years = dict(first=first, last=last)
            case["reference_points"] = dict(f_pattern="as_fished", f_measure="mean", f_years=years,
                                            biology_years=years, mean_f_ages=dict(first=5, last=5))
            rows = self.table("refpoints", self.write("case.json", case), "--refine",
                              "--f-step", "0.05", "--f-max", "1")
            f = f_at_age_5[4 * (first - 2011):4 * (last - 2010)]
            places = [0, -1, -1] if suffix else [5, 6 * 15 - 1, 2 * 15 + 5]
            f_msy, msy, spawners = (math.exp(numbers(text, f"log_{name}{suffix}")[place])
                                    for name, place in zip(["FMSY", "MSY", "SSB_MSY"], places))
            self.assert_close([select(rows, name, **WHOLE)[0]
                               for name in ["f_msy", "msy", "spawning_biomass_msy"]],
                              [f_msy * dot(f, open_shares * 5) / 3 / sum(f), msy, spawners], 1e-9)

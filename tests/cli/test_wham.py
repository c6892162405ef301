"""WHAM fits, from the models of small_wham.R. Origin: R oracle."""
import math

from program import SOURCE, ProgramTest, select
from written_fits import a_thousandth_off, changed, numbers, written_by

FITS = written_by(SOURCE / "tests" / "cli" / "small_wham.R")
SPATIAL, PLAIN = FITS["spatial"], FITS["plain"]


class Wham(ProgramTest):
    def audit(self, text, status=0):
        return self.verdict("audit", self.write("fit", text), status=status)

    def causes(self, text):
        return [finding["cause"] for finding in self.audit(text, status=1)["findings"]]

    def test_right_fits_pass_with_every_row_checked(self):
        for fit, further in [(SPATIAL, {"reference_points", "forecast"}), (PLAIN, set())]:
            verdict = self.audit(fit)
            self.assertEqual((verdict["rows_not_checked"], verdict["not_checked"]), (0, []))
            self.assertLessEqual(
                {"mortality", "initial_state", "survival", "plus_group", "spawning_biomass",
                 "recruitment", "catch", "survey", "likelihood"} | further,
                {check["check"] for check in verdict["checks"] if check["compared"]})

    def test_process_error_has_its_size(self):
        squares = [value**2 for i, value in enumerate(numbers(SPATIAL, "NAA_devs"))
                   if i >= 32 and 1 <= i // 4 % 8 < 5]
        error = self.audit(SPATIAL)["program"]["process_errors"][1]
        self.assertEqual(error["count"], len(squares))
        self.assert_close([error["log_sd"]], [math.sqrt(sum(squares) / len(squares))], 1e-12)

    def test_the_case_runs_to_the_same_numbers(self):
        self.masref("convert", self.write("fit", PLAIN), "-o", "case.json")
        rows = self.table("run", "case.json")
        self.assert_close([select(rows, "numbers", year=1995, age=age)[0] for age in range(1, 5)],
                          numbers(PLAIN, "NAA")[4::5], 1e-12)

    def test_one_value_changed_by_a_thousandth_is_caught(self):
        plain = """NAA pred_NAA SSB FAA MAA QAA pred_CAA pred_catch pred_catch_paa pred_IAA
            pred_indices pred_index_paa nll nll_NAA nll_agg_catch nll_index_acomp waa mature
            fracyr_SSB agg_indices catch_paa catch_Neff log_NAA_sigma"""
        spatial = """NAA_devs L mean_rec_pars F_pars log_N1 waa_ssb proj_Fcatch log_FXSPR_static
            log_FMSY_static log_SPR0_static log_M_static percentSPR"""
        for fit, names in [(PLAIN, plain), (SPATIAL, spatial)]:
            for name in names.split():
                with self.subTest(name):
                    self.assertEqual(set(self.causes(a_thousandth_off(fit, name))), {None})
        self.assertEqual(set(self.causes(a_thousandth_off(SPATIAL, "mu", 200))), {None})

    def test_labels_are_shifted_safely_when_nothing_else_explains_the_numbers(self):
        self.audit(changed(PLAIN, NAA=[0] * 20), status=1)
        self.audit(changed(PLAIN, pred_NAA=[-1] * 20), status=1)

    def test_each_planted_fault_is_one_finding(self):
        for name, cause in dict(barred="fish_vanish", closed="wham_closed_fleet_fishes",
                                table="wham_mean_m_of_wrong_years",
                                early="survey_before_year").items():
            self.assertEqual(self.causes(FITS[name]), [cause])

    def test_a_search_that_had_not_ended(self):
        fit = changed(SPATIAL, log_FMSY_static=[-0.2]).replace(
            "\nSSB =", "\nlog_FMSY_iter_static = c(-0.7, 0.3, -0.2), SSB =")
        self.assertEqual(self.causes(fit), ["wham_search_unfinished"])

    def test_a_failed_fit(self):
        def fitted(code, gradient, more=""):
            return PLAIN.replace("\nrep =", f"\nopt = list(convergence = {code}), {more}"
                                 f"final_gradient = c(1e-9, {gradient}), rep =")

        self.audit(fitted(0, 0.001))
        self.audit(fitted(1, -2e-7))
        for fit in [fitted(0, -0.3), fitted(1, 0.001), fitted(0, 0, "na_sdrep = 1, "),
                    fitted(0, 0, "sdrep = list(pdHess = 0), "), fitted("0, objective = NaN", 0)]:
            self.assertEqual(self.causes(fit), ["failed_fit"])

    def test_unknown_options_are_named_and_fail_nothing(self):
        for options, words in [
                (dict(age_comp_model_fleets=[7, 5, 1]), "age_comp_model"),
                (dict(bias_correct_brps=[1]), "bias_correct_brps"),
                (dict(recruit_model=[9, 3]), "recruit_model"),
                (dict(proj_F_opt=[1, 2, 9]), "proj_F_opt"), (dict(proj_R_opt=[2]), "proj_R_opt"),
                (dict(N1_model=[5, 0]), "N1_model"), (dict(selAA=None), "selAA"),
                (dict(mean_rec_pars=None), "parameters of recruitment"),
                (dict(log_SPR0_static=[1, 2, 3, 4]), "log_SPR0_static")]:
            with self.subTest(words):
                verdict = self.audit(changed(SPATIAL, **options))
                self.assertIn(words, str([verdict["unchecked"], verdict["not_checked"]]))

    def test_damaged_fits_are_refused(self):
        for damage, *parts in [
                (dict(SSB=None), "rep$SSB"), (dict(n_ages=[5]), "line", "rep$NAA", "8 by 5"),
                (dict(MAA=["NaN"] * 128), "line", "rep$MAA", "from 0"),
                (dict(n_ages=[1e9]), "line", "n_ages", "200"),
                (dict(spawn_regions=[1, 3]), "line", "spawn_regions", "1 to 2"),
                (dict(waa_pointer_ssb=[8, 1]), "line", "waa_pointer_ssb", "1 to 7")]:
            with self.subTest(parts):
                self.refuses(["audit", self.write("fit", changed(SPATIAL, **damage))], *parts)
        self.refuses(["audit", self.write("fit", SPATIAL[:SPATIAL.index("parList")])], "line")

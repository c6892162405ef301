"""Indices, likelihoods and reference points in reports that ss3_advice_model.py writes.

Origin: analytic."""
import json
import re
from dataclasses import replace
from typing import Any

from ss3_advice_model import F_BASES, Advice, AdviceReport
from ss3_model import FIRST, Options
from test_ss3 import Audited, changed

SOUND = Options(years=5, plus=5, equilibria_by_new_age=True)
ONE_AREA = replace(SOUND, areas=1)
OWN = ("index_", "catch_table", "catch_expected", "observation_", "fleet_likelihood", "likelihood_",
       "derived_", "annual_f", "spr_ratio", "yearly_", "reference_point", "yield_profile")


def text_of(options: Options = SOUND, **advice: Any) -> str:
    return AdviceReport(options, Advice(**advice)).text()


class AdviceAudited(Audited):
    def lacks(self, text: str) -> list[str]:
        """Of a right report: the quantities that could not all be checked."""
        verdict = self.audit(text)
        self.assertEqual([each["message"] + json.dumps(each["place"])
                          for each in verdict["findings"]], [])
        return sorted({gap["what"].split()[0] for gap in verdict["unchecked"]
                       if gap["what"].startswith(OWN)})


class RightReports(AdviceAudited):
    def test_each_kind_of_index(self) -> None:
        choices: list[dict[str, Any]] = [{}, {"power": -0.3}, {"floats": True}, {"error_type": 4},
                                         {"error_type": -1}, {"logs_of_sd": False}]
        for advice in choices:
            with self.subTest(advice):
                self.assertEqual(self.lacks(text_of(ONE_AREA, **advice)), [])

    def test_each_measure_of_f(self) -> None:
        for basis in F_BASES:
            with self.subTest(basis):
                self.assertEqual(self.lacks(text_of(replace(ONE_AREA, seasons=(0.4, 0.6)),
                                                    f_basis=basis, f_over_msy=True)), [])

    def test_other_curves_and_dynamics(self) -> None:
        for options in [replace(SOUND, curve=2), replace(SOUND, curve=4),
                        replace(SOUND, equilibria_by_new_age=False, years_by_new_age=False),
                        replace(SOUND, sexes=2, seasons=(0.3, 0.7), spawning=(1, 0.1),
                                settlements=((1, 0, 0.2),))]:
            with self.subTest(options):
                self.assertEqual(self.lacks(text_of(options, f_basis=F_BASES[1])), [])

    def test_the_benchmark_has_its_own_shares_of_recruits(self) -> None:
        self.assertEqual(self.lacks(text_of(benchmark_tilt=1.6)), [])

    def test_discards_leave_only_the_yearly_yield(self) -> None:
        self.assertEqual(self.lacks(text_of(replace(SOUND, discards=True))), ["yearly_equilibrium"])

    def test_an_old_report_gives_its_pattern_of_f_by_the_profile(self) -> None:
        self.assertEqual(self.lacks(text_of(replace(SOUND, version="3.24f"))), ["index_vulnerable"])

    def test_a_rule_that_is_not_known_is_named(self) -> None:
        text = text_of(ONE_AREA)
        for old, new, lacked in [("Exploit(bio)", "Exploit(bio);log", "annual_f"),
                                 ("40%*Virgin_Biomass", "40%*Dyn_Bzero", "derived_depletion"),
                                 ("40%*Virgin_Biomass", "39%*Virgin_Biomass", "derived_depletion"),
                                 ("\nCrash_Pen", "\nNew_part 3.5 1\nCrash_Pen", "likelihood_part")]:
            with self.subTest(new):
                self.assertIn(lacked, self.lacks(text.replace(old, new)))

    def test_values_that_disagree_with_a_presumption_are_said_to(self) -> None:
        text = text_of(ONE_AREA).replace("40%*Virgin_Biomass", "39%*Virgin_Biomass")
        self.assertRegex(json.dumps(self.audit(text)["unchecked"]), r"DISAGREE .* up to 2\.5%")

    def test_without_its_basis_a_smaller_yield_is_not_called_a_proxy(self) -> None:
        text = text_of(msy_at=0.7).replace("MSY_basis:", "Basis:")
        self.assertIn("cannot tell whether it is a proxy", json.dumps(self.audit(text)))

    def test_a_proxy_is_no_finding(self) -> None:
        verdict = self.audit(text_of(msy_at=0.7, msy_basis="set_Fmsy=Fspr"))
        self.assertEqual(self.causes, [])
        self.assertIn("is taken to be a proxy", json.dumps(verdict))


class WrongReports(AdviceAudited):
    def test_one_value_of_each_kind(self) -> None:
        text, year = text_of(), FIRST + 2
        places = [("INDEX_2", f"3 {year}", column) for column in range(4, 13)]
        places += [("CATCH", f"2 {year}", column) for column in range(3, 13)]
        places += [("LIKELIHOOD", row, 1)
                   for row in ("TOTAL", "Survey", "Recruitment", "Age_like:")]
        places += [("LIKELIHOOD", "Catch_lambda:", 3), ("FIT_AGE_COMPS", "1 ", 5)]
        places += [("DERIVED_QUANTITIES", label, 1) for label in
                   "SSB_2007 Recr_2007 Bratio SPRratio F_2 ForeCatch SSB_unf Recr_unf "
                   "SSB_MSY SPR_MSY annF_MSY Dead_Catch_MSY SSB_SPR SPR_Btgt annF_F01".split()]
        places += [("SPR_SERIES", str(year), column) for column in range(1, 5)]
        places += [("SPR/YPR_Profile", "0 3", column) for column in range(2, 11)]
        places += [("AGE_SELEX", f"Asel2 1 {FIRST - 3}", 9)]
        body = text[text.index("\nDEFINITIONS"):]
        for place in places:
            with self.subTest(place):
                self.audit(text.replace(body, changed(body, *place)))
                self.assertEqual(set(self.causes), {None})

    def test_one_value_among_those_that_rest_on_a_presumption(self) -> None:
        text = text_of(replace(SOUND, discards=True), error_type=4)
        for place in [("INDEX_2 report:9", f"3 {FIRST + 2}", 12),
                      ("DERIVED_QUANTITIES", "Dead_Catch_MSY", 1)]:
            self.audit(changed(text, *place))
            self.assertEqual(set(self.causes), {None})

    def test_a_wrong_value_does_not_switch_its_check_off(self) -> None:
        text = text_of(replace(SOUND, discards=True))
        for label, value in [("SSB_unfished", 7), ("Recr_unfished", 7), ("Recr_unfished", 0),
                             ("SSB_MSY", 0), ("SSB_2007", 0)]:
            with self.subTest(label):
                verdict = self.audit(re.sub(rf"\n{label} \S+", f"\n{label} {value}", text))
                self.assertEqual(verdict["verdict"], "fail")

    def test_nan_is_a_finding_and_a_blank_is_none(self) -> None:
        text = text_of(ONE_AREA)
        for word, verdict in [("nan", "fail"), ("-1.#IND", "fail"), ("NA", "pass")]:
            for start in (r"\nSSB_MSY", r"SR_BH\S*"):
                with self.subTest((word, start)):
                    damaged = re.sub(rf"({start}) \S+", rf"\1 {word}", text, count=1)
                    self.assertEqual(self.audit(damaged)["verdict"], verdict)

    def test_named_findings(self) -> None:
        faults: list[tuple[dict[str, Any], str]] = [
            ({"msy_at": 0.9}, "ss3_msy_not_maximum"), ({"f01_ratios": True}, "ss3_f01_ratios"),
            ({"benchmark_tilt": 1.6, "profile_is_tilted": False}, "ss3_profile_shares"),
            ({"gradient": 2.5}, "failed_fit"), ({"crash": 0.8}, "failed_fit")]
        for advice, cause in faults:
            with self.subTest(advice):
                self.audit(text_of(**advice))
                self.assertEqual(self.causes, [cause])

    def test_a_profile_that_contradicts_the_points_with_no_equilibrium_to_go_by(self) -> None:
        verdict = self.audit(text_of(replace(SOUND, off=("AGE_SELEX",)), profile_growth=1.02))
        [finding] = verdict["findings"]
        self.assertIn("repeats DERIVED_QUANTITIES", finding["equation"])

    def test_a_profile_that_is_cut_short_is_refused(self) -> None:
        text = text_of(ONE_AREA)
        text = text[:text.rindex("\n6 1") + 1]
        self.refuses(["audit", self.write("Report.sso", text)], "cut short")

    def test_a_word_for_a_number_is_refused(self) -> None:
        text = re.sub(r"\nSSB_MSY \S+", "\nSSB_MSY lost", text_of(ONE_AREA))
        number = text[:text.index("SSB_MSY lost")].count("\n") + 1
        self.refuses(["audit", self.write("Report.sso", text)], f"line {number}:", "'lost'")

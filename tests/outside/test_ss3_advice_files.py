"""Indices, likelihoods and reference points in reports that Stock Synthesis wrote.

Origin: outside program. Each finding is confirmed here from the file's own numbers."""
import re
from typing import Any

from test_other_programs import OUTSIDE
from test_ss3 import changed
from test_ss3_advice import OWN, AdviceAudited

# The findings, and the quantities that the file does not let be checked in full.
FILES = {"hake": ({"ss3_forecast_f_weights"}, set()),
         "pope-growth": ({"ss3_forecast_f_weights", "ss3_profile_biology"},
                         {"reference_point", "yield_profile"}),
         "simple-3.24": (set(), {"annual_f", "index_vulnerable"}),
         "small-3.30.25": (set(), set()),
         "two-area-3.24": (set(), {"annual_f", "index_vulnerable"}),
         "two-morph-areas": ({"ss3_f01_ratios"}, {"annual_f"}),
         "vendace": ({"ss3_msy_not_maximum"}, {"annual_f", "yearly_equilibrium"}),
         "vermilion-discards": (set[str](), {"index_vulnerable", "yearly_equilibrium"})}


class Files(AdviceAudited):
    def findings_of(self, name: str) -> dict[str, Any]:
        self.text = (OUTSIDE / "ss3" / name / "Report.sso").read_text(encoding="latin-1")
        self.result = self.audit(self.text)
        return {finding["cause"]: finding for finding in self.result["findings"]
                if finding["place"]["quantity"].startswith(OWN)}

    def row(self, start: str, section: str = "DERIVED_QUANTITIES") -> list[str]:
        found = re.search(rf"^ ?{section} (?s:.*?)^ ?({start} .*)", self.text, re.M)
        assert found, start
        return found.group(1).split()

    def derived(self, label: str) -> float:
        return float(self.row(label)[1])

    def test_there_are_no_other_findings_or_gaps(self) -> None:
        for name, (causes, lacked) in FILES.items():
            with self.subTest(name):
                self.assertEqual(set(self.findings_of(name)), causes)
                self.assertEqual({gap["what"].split()[0] for gap in self.result["unchecked"]
                                  if gap["what"].startswith(OWN)}, lacked)

    def test_a_forecast_f_takes_the_weights_of_the_year_before(self) -> None:
        place = self.findings_of("hake")["ss3_forecast_f_weights"]["place"]
        numbers = self.row("1 1 1 1 1 1 1 2018 1", "NUMBERS_AT_AGE")[12 + 2:]
        rates = [self.derived("ForeCatch_2018") / sum(
            float(fish) * float(weight) for fish, weight in
            zip(numbers, self.row(f"1 {year} 1", r"MEAN_BODY_WT\(Begin\)")[3 + 2:]))
            for year in (2018, 2017)]
        self.assert_close([place["want"], self.derived("F_2018")], rates, 1e-5)

    def test_the_profile_contradicts_the_derived_quantities(self) -> None:
        finding = self.findings_of("pope-growth")["ss3_profile_biology"]
        spr = float(self.row("6 1", "SPR/YPR_Profile")[5])
        self.assertGreater(spr, 1.15 * self.derived("SPR_MSY"))
        self.assertGreater(finding["failed"], 500)

    def test_f01_is_printed_as_ratios(self) -> None:
        place = self.findings_of("two-morph-areas")["ss3_f01_ratios"]["place"]
        self.assert_close([place["want"]], [self.derived("SSB_F01") * self.derived("SSB_unfished")],
                          2e-5)

    def test_msy_is_below_the_profiles_own_next_row(self) -> None:
        place = self.findings_of("vendace")["ss3_msy_not_maximum"]["place"]
        beyond = self.row("7 1001", "SPR/YPR_Profile")
        self.assertGreater(float(beyond[7]), self.derived("Dead_Catch_MSY") + 1)
        self.assert_close([place["want"]], [float(beyond[8])], 0.005)

    def test_discards_and_indices_of_other_things(self) -> None:
        self.findings_of("vermilion-discards")
        for place in [("DISCARD_OUTPUT", "1 CM_E 1  1993", 9),
                      ("DISCARD_OUTPUT", "1 CM_E 1  1993", 13),
                      ("INDEX_2", "4 SMP_BYC", 8), ("INDEX_2", "7 LARVAL", 8),
                      ("INDEX_1", "3  1", 6), ("INDEX_1", "3  1", 11), ("INDEX_1", "3  1", 12)]:
            with self.subTest(place):
                self.audit(changed(self.text, *place))
                self.assertEqual(set(self.causes), {None})

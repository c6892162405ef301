"""Real .rdat files of ASAP and BAM.

Origin: outside program. Each finding was confirmed by a separate calculation in R."""
from typing import Any

from program import ProgramTest
from rdat_files import changed
from test_other_programs import OUTSIDE

SIMPLE = OUTSIDE / "asap/simple/asap_simple.rdat"
PORGY = OUTSIDE / "bam/red-porgy/bam.rdat"


class RealFiles(ProgramTest):
    def findings(self, path: object) -> Any:
        return self.verdict("audit", path, status=1)["findings"]

    def test_right_runs_of_asap_pass(self) -> None:
        for path in SIMPLE, OUTSIDE / "asap/yellowtail/NEFSC_YT_ORIGINAL.RDAT":
            self.assertIn("PASS:", self.masref("audit", path).stdout)
        self.assertIn("48 of them end in .5", self.masref("audit", SIMPLE).stdout)

    def test_a_run_without_discards_has_no_shares_of_them(self) -> None:
        self.assertNotIn("discard_proportion", self.masref("convert", SIMPLE).stdout)

    def test_a_single_number_of_bam_that_is_far_off_fails(self) -> None:
        text = PORGY.read_text()
        for path, factor in ("SSB0", -1.0), ("SSBend.SSBmsy", 1.5), ("Fend.Fmsy.mean", 1.5):
            with self.subTest(path):
                findings = self.findings(self.write("fit.rdat", changed(text, path, factor)))
                self.assertGreater(len(findings), 1)

    def test_haddock_has_its_surveys_before_the_year(self) -> None:
        (finding,) = self.findings(OUTSIDE / "asap/base3/BASE_3.RDAT")
        self.assertEqual(finding["cause"], "survey_before_year")
        self.assertIn("ind02 is 1.18 to 1.92 times", finding["explanation"])

    def test_bam_takes_another_z_in_its_first_year(self) -> None:
        self.assertEqual([one["cause"] for one in self.findings(PORGY)], ["bam_first_year_z"])
        scamp = OUTSIDE / "bam/scamp/scamp32o.rdat"
        self.assertCountEqual([one["cause"] for one in self.findings(scamp)],
                              ["bam_first_year_z", "projection_without_recruits"])

    def test_what_the_small_models_lack_is_held_to_its_digits(self) -> None:
        for source, known, paths in (
                (SIMPLE, 0, """exploitable.B catch.std.resid index.sigma$ind01 SR.std.resid S0.vec
                 steepness.vec SR.R0 Fcurrent rmse.ind01 Neff.stage2.mult.catch"""),
                (PORGY, 1, """N.age.mdyr B.age L.age.pred.klb wholewgt.rHB.lb Dw.rGN total.D.knum
                 F.full SPR.static SSB.SSBmsy Nage.eq.init B.eq ypr.lb.whole SSB.F30 F.prop.L.cHL
                 acomp.sCT.pr SSB.proj""")):
            text = source.read_text()
            for path in paths.split():
                with self.subTest(path):
                    findings = self.findings(self.write("fit.rdat", changed(text, path)))
                    self.assertGreater(len(findings), known)

"""Real fits of SAM and SPoRC. Origin: outside program; the sizes of the process errors and of the
faults were computed again in R, from the fits alone."""
import tempfile
from pathlib import Path
from typing import Any

from program import ProgramTest
from r_fits import written_by_r
from test_other_programs import OUTSIDE

FITS = {"cod": "sam/nscod/fit.rds", "with a curve": "sam/fit-0.9/fit.rds",
        "sablefish": "sporc/sablefish-2025/fit.rds",
        "tags": "sporc/ancestor-2region-tags/sim_out-replicate1.rds",
        "movement": "sporc/ancestor-2region-tags/sim_out-january-replicate1.rds"}


class RealFits(ProgramTest):
    fits: Path

    @classmethod
    def setUpClass(cls) -> None:
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.fits = Path(folder.name)
        written_by_r({OUTSIDE / path: cls.fits / name for name, path in FITS.items()})

    def audit(self, name: str, status: int) -> Any:
        verdict = self.verdict("audit", self.fits / name, status=status)
        self.assertEqual(verdict["rows_not_checked"], 0)
        return verdict

    def test_sam_holds_but_for_its_process_error(self) -> None:
        for name, observations, least, most in [("cod", 569, 0.812805, 1.22955),
                                                ("with a curve", 745, 0.557053, 1.34762)]:
            program = self.audit(name, 0)["program"]
            survival = program["process_errors"][0]
            self.assert_close([survival["least"], survival["most"]], [least, most], 1e-5)
            self.assertIn({"name": "rep$predObs", "use": "checked", "values": observations,
                           "reason": None},
                          program["parts"])

    def test_sporc_adds_one_to_each_catch_term(self) -> None:
        finding, = self.audit("sablefish", 1)["findings"]
        self.assertEqual((finding["cause"], finding["failed"]), ("sporc_catch_term_plus_one", 127))

    def test_the_predecessor_doubles_the_first_recaptures(self) -> None:
        finding, = self.audit("tags", 1)["findings"]
        self.assertEqual(finding["cause"], "sporc_release_year_recaptures")
        self.assert_close([finding["place"]["got"]], [2 * finding["place"]["want"]], 1e-12)

    def test_movement_by_the_new_age_holds(self) -> None:
        conventions = self.audit("movement", 0)["program"]["conventions"]
        self.assertIn("after the last year have been moved", str(conventions))

"""Audits of the dynamics in Stock Synthesis's own reports. Origin: outside program.

Each finding is confirmed from the printed numbers, without the audit."""
import re
from typing import Any

from test_other_programs import OUTSIDE
from test_ss3 import DYNAMICS, Audited, changed

CAUSES = {"ss3_equilibrium_movement_age", "ss3_age_0_spawners", "ss3_initial_catch_lacks_f"}


def report(name: str) -> str:
    return (OUTSIDE / "ss3" / name / "Report.sso").read_text()


def numbers(text: str, start: str, count: int) -> list[float]:
    """The last numbers of the first line that starts so."""
    found = re.search(rf"^ ?{start}.*", text, re.M)
    assert found, start
    return [float(word) for word in found.group().split()[-count:]]


class Dynamics(Audited):
    def found(self, text: str) -> dict[str, Any]:
        return {finding["cause"]: finding["place"] for finding in self.audit(text)["findings"]
                if finding["cause"] in CAUSES or finding["cause"] is None}

    def test_these_have_no_finding_in_their_dynamics(self) -> None:
        for name in ["hake", "pope-growth", "simple-3.24", "small-3.30.25", "two-morph-areas",
                     "vermilion-discards"]:
            with self.subTest(name):
                self.assertEqual(self.found(report(name)), {})
                self.assertTrue(all(self.compared[check] > 20 for check in DYNAMICS[1:]))

    def test_two_areas_would_leave_their_virgin_state(self) -> None:
        text = report("two-area-3.24")
        found = self.found(text)
        self.assertEqual(list(found), ["ss3_equilibrium_movement_age"])
        # Nothing enters area 1 but its recruits, and M is 0.2.
        stay, fecundity = numbers(text, "1 1 1 1 0 7 ", 16), numbers(text, "Fecund +NA +1980", 16)
        fish, output = numbers(text, "1 1 1 1 1 1 1978 1 1978 B", 16)[0], 0.0
        for age in range(1, 16):
            fish *= 0.818730753 * stay[age]
            output += fish * fecundity[age]
        self.assert_close([found["ss3_equilibrium_movement_age"]["want"]], [output], 1e-5)

    def test_vendace_spawns_at_age_0_and_misprints_its_initial_catch(self) -> None:
        text = report("vendace")
        found = self.found(text)
        self.assertEqual(set(found), {"ss3_age_0_spawners", "ss3_initial_catch_lacks_f"})
        virgin, fecundity = numbers(text, "1 1 1 1 1 1 1 1989 1 1989 B", 13), numbers(
            text, "Fecund +NA +1991", 13)
        eggs = [n * each for n, each in zip(virgin, fecundity)]
        place = found["ss3_age_0_spawners"]
        self.assert_close([place["got"], place["want"]], [sum(eggs), sum(eggs[1:])], 1e-5)
        series = numbers(text.replace(" NA\n", "\n"), "1 1990 INIT", 17)
        self.assert_close([sum(numbers(text, "1 1 1 XX XX dead 1 1990", 13)) * series[7]],
                          [series[4]], 1e-5)

    def test_a_tenth_of_a_percent_is_caught_in_each_layout(self) -> None:
        for name, cell in [("simple-3.24", ("Natural_Mortality", "1 2 1 1", -9)),
                           ("small-3.30.25", ("RECRUITMENT_DIST", "1 1 1 1", -1)),
                           ("pope-growth", ("CATCH_AT_AGE", "1 2 1 XX XX dead 1 2000", -9))]:
            with self.subTest(name):
                self.assertEqual(list(self.found(changed(report(name), *cell))), [None])

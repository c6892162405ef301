"""Each check of masref verify, failing."""
import json
import shutil

from program import CASES, ProgramTest


class Verify(ProgramTest):
    def copy(self, name, expected=None, **about):
        folder = shutil.copytree(CASES / "recruit-distribution", self.folder / "cases" / name)
        old = json.loads((folder / "about.json").read_text())
        (folder / "about.json").write_text(json.dumps({**old, **about}))
        if expected is not None:
            (folder / "expected.csv").write_text("quantity,year,value\n" + expected)

    def test_outcomes_are_counted_apart(self):
        """Origin: analytic; the case has 1300 recruits a year."""
        outcomes = {
            "total": ("pass", "recruits,1,1300\n", {}),
            "pinned": ("pass", None, {"origin": "pinned"}),
            "wrong": ("fail", "recruits,1,1300.00000001\n", {}),
            "nan": ("fail", "recruits,1,NaN\n", {}),
            "unmet": ("fail", "recruits,1,1300\nrecruits,9,1300\n", {}),
            "rounded": ("pass", "recruits,1,1e3\n", {"tolerance": "printed"}),
            "misrounded": ("fail", "recruits,1,1301\n", {"tolerance": "printed"}),
            "cut-up": ("fail", "recruits,1,14e2\n", {"tolerance": "truncated"}),
            "empty": ("error", "", {}),
            "origin": ("error", None, {"origin": "a friend"}),
            "tier": ("error", None, {"tolerance": 0.1}),
            "key": ("error", None, {"titel": "x"}),
            "command": ("error", None, {"command": ["verify"]}),
        }
        for name, (_, expected, about) in outcomes.items():
            self.copy(name, expected, **about)
        verdict = self.verdict("verify", status=1)
        self.assertEqual({case["name"]: case["verdict"] for case in verdict["cases"]},
                         {name: outcome[0] for name, outcome in outcomes.items()})
        text = self.masref("verify", status=1).stdout
        self.assertIn("Made to catch: The receiving area's female share", text)
        self.assertIn("no verification: 1 of those", text)
        self.assertTrue(text.endswith("\n3 passed, 5 failed, 5 errored\n"))

    def test_the_verdict_does_not_replace_an_answer(self):
        self.copy("one")
        self.refuses(["verify", "--json", "cases/one/expected.csv"], "would replace an input")

    def test_no_cases_is_an_error(self):
        self.refuses(["verify", self.folder], "no cases")

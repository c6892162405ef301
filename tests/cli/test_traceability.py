"""The traceability matrix and the coverage figures, on a small tree made here."""
import json
import shutil

from program import CASES, ProgramTest

HEADER = "equation,title,state,see,reason\n"
SOURCE = """/* The whole file (SDD eq. 1). */
#include <math.h>

/* SDD eq. 2 to 4, case 9; eq. 6 has a CV. MSY eq. 7 and
 * 8. 6 is no equation. */
static double *first(double x)
{
    puts("/* SDD eq. 9 */ \\" /* SDD eq. 9 */");
    return x == '"'; /* SDD App. 5.1 and INIT. */
}

/* Not of a function (SDD eq. 5). */
static const double table = f(1);
"""


class Traceability(ProgramTest):
    def tree(self, rows, cites, origin="analytic"):
        folder = self.folder / "cases" / "one"
        shutil.copytree(CASES / "recruit-distribution", folder, dirs_exist_ok=True)
        about = json.loads((folder / "about.json").read_text())
        self.write("cases/one/about.json", {**about, "equations": cites, "origin": origin})
        self.write("cases/equations.csv", HEADER + rows)
        (self.folder / "ref" / "room").mkdir(parents=True, exist_ok=True)
        self.write("ref/room/a.c", SOURCE)

    def test_citations_are_found(self):
        first, file = ["a.c: first"], ["a.c"]
        want = {"SDD 1": file, "SDD 2": first, "SDD 3": first, "SDD 4": first, "SDD 5": file,
                "SDD 6": first, "SDD 7": [], "SDD 9": [], "MSY 6": [], "MSY 7": first,
                "MSY 8": first, "SDD App. 5.1": first, "INIT": first}
        self.tree("".join(f"{name},T,implemented,,\n" for name in want), list(want))
        self.assertEqual({row["equation"]: row["functions"]
                          for row in self.verdict("verify")["equations"]}, want)

    def test_each_gap_fails(self):
        sound = "SDD 2,T,implemented,,\nCS1 1,T,restated,SDD 2,\nSDD 3,T,tested,ref/room/a.c,Why\n"
        self.tree(sound, ["SDD 2"])
        rows = self.verdict("verify", "--traced")["equations"]
        self.assertEqual([(row["standing"], row["cases"]) for row in rows],
                         [("passed", ["one"]), ("passed", ["one"]), ("tested apart", [])])
        for row, cites, gap in [
                ("SDD 4,T,implemented,,", [], "SDD 4: it has neither a case nor a stated reason"),
                ("SDD 7,T,notation,,", [], "SDD 7: no reason is stated"),
                ("SDD 4,T,tested,gone.c,Why", [], "SDD 4: its test is not there: gone.c"),
                ("SDD 7,T,implemented,,", ["SDD 7"], "SDD 7: no comment under ref/ cites it"),
                ("SDD 7,T,not implemented,,Why", ["SDD 7"], "but cited by the case one"),
                ("SDD 4,T,not implemented,,Why", [], "but cited by a.c: first"),
                ("", ["SDD 200"], "SDD 200: not in equations.csv")]:
            self.tree(sound + row, ["SDD 2", *cites])
            self.assertEqual(len(self.verdict("verify")["gaps"]), 1, row)
            text = self.masref("verify", "--traced", "--junit", "j", "--markdown", "m",
                               "--html", "h", status=1).stdout
            for report in (text, *((self.folder / name).read_text() for name in "jmh")):
                self.assertIn(gap, report)

    def test_pinned_and_failed_cases_are_no_evidence(self):
        self.tree("SDD 2,T,implemented,,\n", ["SDD 2"], "pinned")
        rows = self.verdict("verify", "--traced", status=1)["equations"]
        self.assertEqual(rows[0]["standing"], "no evidence")
        self.tree("SDD 2,T,implemented,,\n", ["SDD 2"])
        self.write("cases/one/expected.csv", "quantity,year,value\nrecruits,1,1000\n")
        row = self.verdict("verify", status=1)["equations"][0]
        self.assertEqual(row["standing"], "failed")
        self.assertAlmostEqual(row["worst_error"], 0.3)  # The case has 1300 recruits a year.

    def test_a_bad_list_is_refused(self):
        for rows, part in [("A,T,done,,\n", "line 2: state: expected"),
                           ("A,T,notation,,W\nA,T,notation,,W\n", "line 3: equation: expected"),
                           ("A,T,restated,B,\n", "A: see: expected"),
                           ("A,T,restated,A,\n", "A: see: expected")]:
            self.tree(rows, ["A"])
            self.refuses(["verify"], "equations.csv", part)
        self.refuses(["verify", "--json", "cases/equations.csv"], "would replace an input")
        self.refuses(["verify", "cases/one", "--traced"], "equations.csv")

    def test_coverage(self):
        self.tree("A,T,implemented,,\n", ["A"])
        self.write("lcov.info", "TN:\nSF:/x/ref/core/a.c\nDA:1,5\nDA:2,0\nDA:3,1,sum\nLF:3\n"
                                "end_of_record\nSF:/x/reports/b.c\nDA:1,0\nend_of_record\n")
        rows = self.verdict("verify", "--coverage", "lcov.info", "--html", "h")["coverage"]
        self.assertEqual([tuple(row.values()) for row in rows],
                         [("all", 4, 2), ("ref", 3, 2), ("ref/core", 3, 2), ("reports", 1, 0)])
        self.assertIn("66.6%", (self.folder / "h").read_text())
        self.refuses(["verify", "--coverage", "lcov.info", "--html", "lcov.info"], "an input")
        for text, part in [("SF:a\nDA:1\n", "line 2: expected"), ("DA:1,1", "line 1"),
                           ("", "no lines")]:
            self.refuses(["verify", "--coverage", self.write("bad.info", text)], "bad.info", part)

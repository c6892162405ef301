"""What holds for any assessment program's file. Origin: analytic."""
import gzip

from program import EXAMPLES, ProgramTest

REPORT = (EXAMPLES / "Report.sso").read_bytes()
ACCEPTED = "check,cause,reason\ninitial_state,ss3_equilibrium_movement_age,known\n"


class ProgramFiles(ProgramTest):
    def saved(self, name, content):
        (self.folder / name).write_bytes(content)
        return name

    def test_gzip_changes_nothing_even_in_two_members(self):
        plain = self.verdict("audit", self.saved("Report.sso", REPORT), status=1)
        packed = gzip.compress(REPORT[:999]) + gzip.compress(REPORT[999:])
        self.assertEqual(self.verdict("audit", self.saved("Report.sso", packed), status=1), plain)

    def test_a_cut_or_damaged_gzip_file_is_refused_with_a_line(self):
        packed = gzip.compress(REPORT)
        self.refuses(["audit", self.saved("cut.gz", packed[:-99])], "cut.gz: line ", "stop here")
        self.refuses(["audit", self.saved("bad.gz", packed[:-8] + bytes(8))], "line ", "damaged")

    def test_an_object_saved_by_r_is_sent_to_r(self):
        for name, content in [("fit", gzip.compress(b"X\n\0\0\0\3")), ("fit.RData", b"BZh91AY\0")]:
            self.refuses(["audit", self.saved(name, content)], "masref_audit()")

    def test_it_takes_no_case(self):
        self.refuses(["audit", EXAMPLES / "Report.sso", "--case", EXAMPLES / "two-areas.json"],
                     "holds its own inputs")

    def test_strict_fails_a_version_that_is_not_known(self):
        words = ["--accept", self.write("known.csv", ACCEPTED)]
        self.masref("audit", self.saved("Report.sso", REPORT), *words, "--strict")
        self.saved("Report.sso", REPORT.replace(b"#V3.30.22", b"#V3.30.99"))
        self.assertIn("PASS in part", self.masref("audit", "Report.sso", *words).stdout)
        self.assertIn("--strict asks for all",
                      self.masref("audit", "Report.sso", *words, "--strict", status=1).stdout)

"""Small inputs on which a judge can go wrong. Origin: analytic, since each file was made right or
wrong on purpose; reports/ rebuilds faults that were reported against other assessment programs."""
import os
import subprocess
from pathlib import Path

from program import SOURCE, ProgramTest

VERDICTS = Path(__file__).parent / "verdicts"
REPORTS = Path(__file__).parent / "reports"
TWO_AREAS, STARTER = VERDICTS / "two-areas.json", VERDICTS / "starter.json"


def roots(verdict):
    return [(finding["check"], finding["cause"]) for finding in verdict["findings"]]


class Verdicts(ProgramTest):
    def audit(self, name, case=None, *options, status):
        return self.verdict("audit", VERDICTS / name, *(["--case", case] if case else []),
                            *options, status=status)

    def test_zeros_and_round_inputs_lend_no_allowance(self):
        for name in ["no-fishing.csv", "no-fishing-without-f.csv"]:
            self.audit(name, TWO_AREAS, status=1)
        with_m, without = (self.audit(name, TWO_AREAS, status=1)
                           for name in ["one-minus-m-with-m.csv", "one-minus-m.csv"])
        self.assertEqual((with_m["failed"], roots(with_m)), (without["failed"], roots(without)))
        for name in ["f-zero.csv", "m-zero.csv"]:
            self.masref("compare", TWO_AREAS, VERDICTS / name, status=1)

    def test_other_names_are_read_or_refused(self):
        for name in ["ssb.csv", "label-case.csv"]:
            self.assertEqual(self.audit(name, TWO_AREAS, status=1)["rows_not_checked"], 0)
        self.refuses(["audit", VERDICTS / "misspelt.csv", "--case", TWO_AREAS], "numbers")

    def test_rows_that_are_not_checked_make_a_pass_in_part(self):
        for name, case in [("foreign-years.csv", TWO_AREAS), ("extra-age.csv", TWO_AREAS),
                           ("no-case.csv", None)]:
            done = self.masref("audit", VERDICTS / name, *(["--case", case] if case else []))
            self.assertTrue(done.stdout.startswith("PASS in part"), done.stdout)
            self.assertIn("not checked", done.stderr)
            self.audit(name, case, "--strict", status=1)

    def test_missing_years_are_said(self):
        self.assertIn("9 of the 12 years", self.masref(
            "audit", VERDICTS / "three-of-12-years.csv", "--case", STARTER).stdout)

    def adapter(self, name):
        return ["--with", f"PATH='{Path(os.environ['MASREF']).parent}':\"$PATH\" "
                f"sh '{VERDICTS / name}' {{case}} {{out}}"]

    def test_an_adapter_that_gives_little_is_no_strict_pass(self):
        stress = ["stress", "--cases", 5, "--features", "all", *self.adapter("one-row.sh")]
        self.assertRegex(self.masref(*stress).stdout, r"PASS in part: 5 of \d+ values compared")
        self.masref(*stress, "--strict", status=1)
        self.masref("verify", SOURCE / "cases", "--tag", "movement", "--strict",
                    *self.adapter("only-f.sh"), status=1)

    def test_accepted_findings_cover_no_impossible_value(self):
        for name, accepted, status in [("catch-all-na.csv", "accept-catch.csv", 1),
                                       ("ssb-negative.csv", "accept-ssb.csv", 1),
                                       ("catch-slightly-off.csv", "accept-catch.csv", 0)]:
            self.audit(name, TWO_AREAS, "--accept", VERDICTS / accepted, status=status)
        self.refuses(["compare", VERDICTS / "typo-base.csv", VERDICTS / "typo-new.csv",
                      "--accept", VERDICTS / "accept-typo.csv"], "faild", "failed")

    def test_a_total_that_is_not_its_parts_fails_and_blames_neither(self):
        for name in ["total-a.csv", "total-b.csv", "total-c.csv"]:
            finding, = self.audit(name, status=1)["findings"]
            self.assertEqual((finding["place"]["want"], finding["place"]["got"]), (30, 99))
            self.assertIn("nothing shows which is right", finding["message"])

    def test_invented_catches_of_the_only_fleet_have_no_cause(self):
        rows = (VERDICTS / "one-fleet.csv").read_text().replace(",all,", ",shelf,")
        path = self.write("got.csv", rows.replace(",1,1\n", ",2011,1\n")
                          .replace(",1,77777", ",2011,77777"))
        self.assertEqual(roots(self.verdict("audit", path, "--case", STARTER, status=1)),
                         [("catch", None)])

    def test_right_results_pass_however_they_were_rounded(self):
        for name in ["float32.csv", "signif2.csv", "thousands.csv", "integers.csv"]:
            self.audit(name, STARTER, "--strict", status=0)
            self.masref("compare", STARTER, VERDICTS / name, "--strict")
        self.audit("one-full-value.csv", TWO_AREAS, "--strict", status=0)
        for one, other in [("rounded.csv", "full.csv"), ("full.csv", "rounded.csv")]:
            self.masref("compare", VERDICTS / one, VERDICTS / other, "--strict")

    def test_values_rounded_in_r_pass_though_written_with_every_digit(self):
        script = ("source(commandArgs(TRUE)[1]); case <- commandArgs(TRUE)[2];"
                  "right <- masref_results(case); right$value <- round(right$value, 2);"
                  "stopifnot(masref_compare(case, right, strict = TRUE)$passed)")
        done = subprocess.run(["Rscript", "-e", script, SOURCE / "r" / "masref-check.R", TWO_AREAS],
                              capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr)


class Reports(ProgramTest):
    def audit(self, folder, name="candidate.csv", status=1):
        case, = (path for path in (REPORTS / folder).iterdir()
                 if path.name in ["case.json", "models.csv"])
        return self.verdict("audit", REPORTS / folder / name, "--case", case, "--strict",
                            status=status)

    def test_each_right_table_passes_and_each_faulty_one_has_a_finding(self):
        folders = [path.name for path in sorted(REPORTS.iterdir())]
        self.assertEqual(len(folders), 11)
        for folder in folders:
            with self.subTest(folder):
                self.audit(folder, "right.csv", status=0)
                finding, = self.audit(folder)["findings"]
                self.assertTrue(finding["equation"])

    def test_a_log_density_is_off_by_a_difference(self):
        """Lower by 3 × log 100!."""
        finding, = self.audit("dm-constant-twice")["findings"]
        self.assertIn("Got minus wanted is -1091.2", finding["explanation"])

    def test_the_pattern_names_the_one_age_that_fails(self):
        finding, = self.audit("plus-group-one-extra-year")["findings"]
        self.assertRegex(finding["explanation"],
                         "Wrong only at age 6; years 2012 to 2016.*always too small")

    def test_a_plus_groups_length_shows_its_z_and_ages(self):
        finding, = self.audit("plus-length-fixed-m")["findings"]
        self.assertEqual([one["value"] for one in finding["inputs"]], [0.49, 6, 25])

    def test_from_totals_the_earlier_failure_leads(self):
        first = self.audit("plus-length-fixed-m", "candidate-totals.csv")["findings"][0]
        self.assertEqual(first["place"]["year"], "2011")

    def test_right_year_labels_are_not_blamed_for_late_recruits(self):
        for finding in self.audit("recruits-late-and-moved", "candidate-totals.csv")["findings"]:
            self.assertNotIn("everywhere", finding["message"])

    def test_a_weight_that_does_not_exist_says_why(self):
        finding, = self.audit("francis-weight-one-sample")["findings"]
        self.assertIn("composition", finding["explanation"])

"""masref compare, against oracle/python and against small tables worked in place."""
import math
import random

from program import EXAMPLES, ProgramTest
from recount import INDICES, recount, wanted

CASE = EXAMPLES / "asymmetric-input.txt"
HEADER = "quantity,population,area,age,item,value\n"


class Compare(ProgramTest):
    def regrained(self, chance, reference, quantity):
        rows = [row for row in reference if row["quantity"] == quantity]
        found = {}
        for row in chance.sample(rows, 12):
            kept = [index for index in INDICES if chance.random() < 0.6
                    or (index == "age" and quantity.endswith("proportion"))]
            key = {"quantity": quantity, **{index: row[index] for index in kept if row[index]}}
            factor = chance.choice([1, 1 + 1e-8, 1 - 1e-5, 1.5, math.nan] + [1] * 5)
            found[str(key)] = {**key, "value": repr(wanted(reference, key) * factor)}
        return list(found.values())

    def test_python_reaches_the_same_verdicts(self):
        quantities = ["numbers", "spawning_biomass", "catch_biomass", "survey_proportion"]
        reference = [row for row in self.table("run", CASE)
                     if row["quantity"] in quantities + ["survey_numbers"]]
        for seed in range(6):
            chance = random.Random(seed)
            candidate = [row for quantity in quantities
                         for row in self.regrained(chance, reference, quantity)]
            rtol, atol = chance.choice([1e-9, 1e-7, 1e-3]), chance.choice([0, 50])
            counts = recount(reference, candidate, rtol, atol)
            failed = sum(count.failed for count in counts.values())
            verdict = self.verdict("compare", CASE, self.write_rows("got.csv", candidate),
                                   "--rtol", rtol, "--atol", atol, status=int(failed > 0))
            self.assertEqual((verdict["compared"], verdict["failed"]), (len(candidate), failed))
            for summary in verdict["quantities"]:
                count = counts[summary["quantity"]]
                error = summary["worst"]["error"]
                self.assertEqual((summary["compared"], summary["failed"]),
                                 (count.compared, count.failed))
                self.assertAlmostEqual(math.inf if error is None else error, count.worst, 12)

    def test_printed_digits_widen_only_the_default_tolerance(self):
        rows = [row for row in self.table("run", CASE)
                if row["quantity"] in ["numbers", "total_mortality", "initial_iterations"]]
        for form in ["{:.6g}".format, "{:.2f}".format, lambda x: f"{float(f'{x:.5g}'):.15g}"]:
            rounded = [{**row, "value": form(float(row["value"]))} for row in rows]
            path = self.write_rows("rounded.csv", rounded)
            self.assertIn("printed few digits", self.masref("compare", CASE, path).stdout)
            self.masref("compare", CASE, path, "--rtol", "1e-9", status=1)
            rounded[-1]["value"] = form(float(rows[-1]["value"]) * 1.001)
            path = self.write_rows("rounded.csv", rounded)
            self.assertEqual(self.verdict("compare", CASE, path, status=1)["failed"], 1)
        rows[-1]["value"] = f"{float(rows[-1]['value']):.4g}"
        self.masref("compare", CASE, self.write_rows("one-short.csv", rows), status=1)

    def small(self, expected, candidate, status=0):
        return self.verdict("compare", self.write("want.csv", HEADER + expected),
                            self.write("got.csv", HEADER + candidate), status=status)

    def test_totals_and_parts_are_not_counted_twice(self):
        expected = "numbers,a,n,,,3\nnumbers,a,s,,,4\nnumbers,a,,,,7\nnumbers,b,n,,,5\n"
        self.small(expected, "numbers,,,,,12\n")
        self.small(expected + "numbers,a,n,,se,1\n", "numbers,,,,,13\n", status=1)

    def test_a_finer_candidate_is_summed(self):
        self.small("numbers,a,,,,7\n", "numbers,a,n,,,3\nnumbers,a,s,,,4\n")
        self.small("numbers,a,,,,7\n", "numbers,a,n,,,3\nnumbers,a,s,,,5\n", status=1)

    def test_a_total_beside_its_parts_is_checked(self):
        parts = "numbers,a,n,,,1\nnumbers,a,s,,,2\n"
        self.assertEqual(self.small(parts + "numbers,a,,,,3\n", parts)["compared"], 3)
        self.small(parts + "numbers,a,,,,4\n", parts, status=1)

    def test_a_total_or_share_is_not_held_against_some_of_its_parts(self):
        one = "catch_numbers,a,n,1,,10\n"
        more = one + "catch_numbers,a,n,2,,30\n"
        for expected, candidate in [(one, more + "catch_proportion,a,n,1,,0.25\n"),
                                    (one, more + "catch_numbers,a,n,,,40\n"),
                                    (more + "catch_numbers,a,n,,,40\n", one)]:
            notes = self.small(expected, candidate)["not_checked"]
            self.assertIn("incomplete", [note["kind"] for note in notes])

    def test_a_ratio_is_of_totals(self):
        self.small("catch_biomass,a,n,,,1\ncatch_biomass,a,s,,,5\nbiomass,a,n,,,4\n"
                   "biomass,a,s,,,8\n", "harvest_rate,a,,,,0.5\n")

    def test_what_was_not_checked_is_listed(self):
        verdict = self.small(
            "numbers,a,n,1,,3\nnumbers,a,n,2,,4\nlength,a,n,1,,9\nlength,a,s,1,,8\n"
            "weight,a,n,1,,2\nweight,a,s,1,,2\nrecruits,a,n,,,3\n",
            "numbers,a,n,1,,3\nnumbers,a,w,1,,3\nlength,a,,1,,9\nweight,a,,1,,2\n"
            "recruiting,,,,,1\n")
        notes = {(note["kind"], note["example"]["quantity"]): note["message"]
                 for note in verdict["not_checked"]}
        self.assertEqual(verdict["compared"], 2)
        self.assertEqual(set(notes), {("unknown_index", "numbers"), ("ambiguous", "length"),
                                      ("unknown_quantity", "recruiting"), ("left_out", "numbers"),
                                      ("absent", "recruits")})
        self.assertIn("did you mean recruits", notes["unknown_quantity", "recruiting"])

    def test_findings_start_with_the_earliest(self):
        rows = self.table("run", CASE)
        for row in rows:
            first = {"total_mortality": 5, "survey_numbers": 3}.get(row["quantity"])
            if first and int(row["year"]) >= first:
                row["value"] = repr(float(row["value"]) * (1 + int(row["year"])))
        verdict = self.verdict("compare", CASE, self.write_rows("got.csv", rows[::-1]), status=1)
        self.assertEqual([(finding["check"], finding["place"]["year"], finding["cause"])
                          for finding in verdict["findings"]],
                         [("survey", "3", None), ("mortality", "5", None)])

    def test_comparing_nothing_is_an_error(self):
        self.refuses(["compare", CASE, self.write("got.csv", HEADER + "other,,,,,1\n")],
                     "nothing to compare")

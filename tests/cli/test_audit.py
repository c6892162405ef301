"""masref audit, and the causes that it and compare name. tests/planted has every cause."""
import math

from program import EXAMPLES, ProgramTest, example, select

CASE = EXAMPLES / "case-study-1.json"


def roots(verdict):
    return [(finding["check"], finding["cause"]) for finding in verdict["findings"]]


def mixed_evenly():
    case = example()
    case["populations"][0]["movement"] = [[0.7, 0.3], [0.3, 0.7]]
    return case


class Audit(ProgramTest):
    def audit(self, rows, *options, status=1):
        return self.verdict("audit", self.write_rows("got.csv", rows), *options, status=status)

    def changed(self, change, quantity, rows=None, **key):
        rows = rows or self.table("run", CASE)
        for row in rows:
            if row["quantity"] == quantity and all(row[name] == key[name] for name in key):
                row["value"] = repr(change(float(row["value"]), row))
        return rows

    def without_movement(self):
        case = example()
        for population in case["populations"]:
            del population["movement"]
        return self.table("run", self.write("still.json", case))

    def test_one_slip_is_one_finding_with_a_worked_value(self):
        rows = self.without_movement()
        path = self.write_rows("got.csv", rows)
        for words in [["audit", path, "--case", CASE], ["compare", CASE, path]]:
            finding, = self.verdict(*words, status=1)["findings"]
            self.assertEqual((finding["check"], finding["cause"], finding["message"]), (
                "survival", "movement_absent", "from year 2, your numbers match when no fish move"))
            given = [one["value"] for one in finding["inputs"]]
            self.assert_close([sum(n * math.exp(-z) * share for n, z, share in
                                   [given[:3], given[3:]])], [finding["place"]["want"]], 1e-14)

    def test_totals_alone_still_give_the_cause(self):
        rows = self.without_movement()
        totals = [dict(quantity="spawning_biomass", area=area, year=year, value=repr(sum(
            select(rows, "spawning_biomass", area=area, year=year))))
            for area in {row["area"] for row in rows} - {""} for year in range(1, 21)]
        self.assertEqual(roots(self.audit(totals, "--case", CASE)),
                         [("survival", "movement_absent")])

    def test_independent_faults_are_each_reported(self):
        rows = self.changed(lambda value, row: value * 1000, "survey_biomass",
                            self.without_movement())
        self.changed(lambda value, row: value * (1 + int(row["age"])), "catch_biomass", rows)
        self.assertEqual(roots(self.audit(rows, "--case", CASE)), [
            ("survey", "constant_factor"), ("survival", "movement_absent"), ("catch", None)])

    def test_an_unknown_fault_gets_its_pattern_and_nothing_that_follows(self):
        rows = self.table("run", self.write("other.json", mixed_evenly()))
        finding, = self.audit(rows, "--case", CASE)["findings"]
        self.assertEqual((finding["check"], finding["cause"]), ("survival", None))
        self.assertIn("from year 2", finding["message"])
        self.assertRegex(finding["explanation"], r"only at population \w+;?.* Got over wanted is")

    def test_a_cause_that_would_spoil_passing_values_is_not_named(self):
        """F a year late is wrong only where F changes, and there it is also the first year's."""
        case = example()
        case["fleets"][0]["f"] = {"by": ["year"], "values": [0.4] * 3 + [0.2] * 17}
        late = example()
        late["fleets"][0]["f"] = {"by": ["year"], "values": [0.4] * 4 + [0.2] * 16}
        rows = self.table("run", self.write("late.json", late))
        self.assertEqual(roots(self.audit(rows, "--case", self.write("case.json", case))),
                         [("mortality", None)])

    def test_one_mistyped_value_is_the_only_one_that_fails(self):
        rows = self.table("run", CASE)
        row = [row for row in rows if (row["quantity"], row["age"], row["year"])
               == ("numbers", "4", "7")][0]
        row["value"] = repr(float(row["value"]) * 1.07)
        verdict = self.audit(rows, "--case", CASE)
        self.assertEqual((verdict["failed"], roots(verdict)), (1, [("survival", None)]))
        self.assertEqual(verdict["findings"][0]["place"]["year"], "7")

    def test_without_a_case_fish_must_be_conserved_and_the_rest_is_listed(self):
        rows = [row for row in self.table("run", CASE)
                if row["quantity"] in ["numbers", "total_mortality", "spawning_biomass"]]
        gaps = {gap["check"]: gap["needs"] for gap in self.audit(rows, status=0)["unchecked"]}
        self.assertIn("the case", gaps["spawning_biomass"])
        self.assertIn("catch_numbers", gaps["catch"])
        self.changed(lambda value, row: value * (1 + int(row["age"]) / 100), "numbers", rows,
                     year="20")
        self.assertEqual(roots(self.audit(rows)), [("survival", None)])

    def test_nan_never_passes_even_without_a_case(self):
        rows = self.changed(lambda value, row: math.nan, "spawning_biomass", year="3")
        for options in [[], ["--case", CASE]]:
            finding, = self.audit(rows, *options)["findings"]
            self.assertIn("Not a finite number: 8", finding["explanation"])

    def test_reference_points_are_held_at_the_candidates_own_f(self):
        for options in [[], ["--f-step", "0.001", "--f-max", "0.6"], ["--refine"]]:
            rows = [row for row in self.table("refpoints", CASE, *options)
                    if row["quantity"].endswith(("msy", "ypr")) and not row["population"]]
            self.assertGreater(self.audit(rows, "--case", CASE, status=0)["compared"], 100)
        self.changed(lambda value, row: value * 1.001, "msy", rows)
        self.assertEqual(self.verdict("compare", CASE, self.write_rows("got.csv", rows),
                                      status=1)["failed"], 3)
        self.changed(lambda value, row: value + 0.02, "f_msy", rows)
        self.assertIn("f_msy", [finding["place"]["quantity"] for finding in
                                self.audit(rows, "--case", CASE)["findings"]])

    def test_a_point_may_be_the_best_of_the_grid_that_is_given(self):
        """Origin: outside program. On a grid of 0.01, case study 1 has its F_MSY at 0.42."""
        path = self.write("got.csv", "quantity,value\nf_msy,0.40\n")
        for options, status in [([], 1), (["--f-step", 0.05], 0), (["--f-step", 0.015], 1)]:
            verdict = self.verdict("audit", path, "--case", CASE, *options, status=status)
            self.assertEqual((verdict["compared"], verdict["failed"]), (1, status))

    def test_compare_names_causes_between_two_tables(self):
        right = self.write_rows("want.csv", self.table("run", CASE))
        rows = [{**row, "year": int(row["year"]) - 1}
                for row in self.table("run", CASE) if row["year"]]
        verdict = self.verdict("compare", right, self.write_rows("got.csv", rows), status=1)
        self.assertEqual([cause for _, cause in roots(verdict)], ["years_shifted"])

    def test_compare_judges_estimates_and_their_standard_errors(self):
        rows = self.table("fit", EXAMPLES / "small-fit.json")
        ours = self.write_rows("ours.csv", rows)
        for row in rows:
            if row["item"] == "se" or row["quantity"].endswith("parameter_se"):
                row["value"] = repr((float(row["value"]) * 1.0009) ** 2)
        verdict = self.verdict("compare", ours, self.write_rows("theirs.csv", rows),
                               "--rtol", "1e-3", status=1)
        self.assertEqual(roots(verdict), [("likelihood", "variance_as_standard_deviation")])
        self.assertIn("variance is given as the standard deviation",
                      verdict["findings"][0]["message"])

    def test_accepted_findings_pass_and_new_ones_do_not(self):
        rows = self.without_movement()
        header = "check,cause,failed,reason\n"
        known = self.write("known.csv", header + "survival,movement_absent,,closed areas\n")
        verdict = self.audit(rows, "--case", CASE, "--accept", known, status=0)
        self.assertEqual(verdict["findings"][0]["accepted"], "closed areas")
        few = self.write("few.csv", header + "survival,movement_absent,10,closed areas\n")
        self.assertIn("line 2: no finding matches", self.masref(
            "compare", CASE, "got.csv", "--accept", few, status=1).stderr)
        self.changed(lambda value, row: value * 2, "survey_biomass", rows)
        self.audit(rows, "--case", CASE, "--accept", known)
        for line, part in [("survivl,,,typo\n", "check"), ("survival,,,\n", "reason")]:
            self.refuses(["audit", "got.csv", "--accept", self.write("bad.csv", header + line)],
                         "bad.csv: line 2", part)
        self.refuses(["audit", "got.csv", "--accept", known, "--json", known], "known.csv")

    def test_labels_that_are_all_foreign_cannot_pass_on_the_equilibria(self):
        rows = self.table("run", CASE)
        right = self.write_rows("right.csv", rows)
        for axis, label in [("year", "2001"), ("fleet", "1001")]:
            path = self.write_rows("got.csv", [
                dict(row, **{axis: row[axis] and label[:2] + row[axis][-1].zfill(2)})
                for row in rows if row["year"] in ["", "1"] and row["fleet"] in ["", "fleet1"]])
            for words in [["audit", path, "--case", CASE], ["compare", right, path]]:
                self.refuses(words, f'none of its {axis} labels, such as "{label}"')

    def test_totals_over_unnamed_fleets_are_not_held_against_zero(self):
        path = self.write("got.csv", "quantity,age,year,value\ncatch_biomass,,1,5\n"
                          "survey_numbers,1,1,5\ncatch_proportion,1,1,0.4\nrecruits,,1,8\n"
                          "numbers,1,1,8\nnumbers,2,1,3\n")
        verdict = self.verdict("audit", path, status=0)
        self.assertEqual(verdict["compared"], 1)
        self.assertNotIn("(null)", str(verdict))

    def test_other_units_are_one_finding(self):
        rows = [row for row in self.table("run", CASE) if row["year"] in ["", "1", "2"]]
        for part, words in [("biomass", "biomasses"), ("", "all values")]:
            finding, = self.audit([
                dict(row, value=repr(float(row["value"]) / 1000)) if part in row["quantity"]
                else row for row in rows if not row["quantity"].endswith("_rate")],
                "--case", CASE)["findings"]
            self.assertIn(f"{words} are taken to be 0.001 times", finding["message"])

    def test_the_plus_groups_length_follows_from_a_wrong_z(self):
        case = example()
        case["years"]["last"] = 3
        case["fleets"][0]["f"] = 0.3
        case["fleets"][1]["area"] = "1"
        path = self.write("case.json", case)
        rows = self.table("run", self.write("one.json", dict(case, fleets=case["fleets"][1:])))
        for quantities in [["numbers"], ["total_mortality", "length"]]:
            self.assertEqual(roots(self.audit(
                [row for row in rows if row["quantity"] in quantities], "--case", path)),
                [("mortality", "one_fleet_in_z")])
        case["populations"][0]["natural_mortality"] = 0.27
        rows = [row for row in self.table("run", self.write("one.json", case))
                if row["quantity"] in ["total_mortality", "length", "initial_numbers"]]
        self.assertEqual(roots(self.audit(rows, "--case", path)), [("mortality", None)])
        verdict = self.verdict("compare", self.write_rows("right.csv", self.table("run", path)),
                               self.write_rows("got.csv", rows), status=1)
        # Two tables alone cannot show that the rest follows.
        self.assertEqual(roots(verdict)[0], ("mortality", None))
        for finding in verdict["findings"][1:]:
            self.assertIn("may follow from the finding on total_mortality", finding["explanation"])

    def test_wrong_first_recruits_are_not_taken_for_an_added_deviation(self):
        rows = [row for row in self.table("run", CASE)
                if row["year"] == "1" and row["quantity"] in ["numbers", "recruits"]]
        for quantity, key in [("recruits", {}), ("numbers", dict(age="0"))]:
            self.changed(lambda value, row: value * (1 + int(row["area"]) / 7), quantity, rows,
                         **key)
        self.assertEqual(roots(self.audit(rows, "--case", CASE)), [("recruitment", None)])

    def test_near_misses_do_not_name_a_cause_beside_an_unknown_fault(self):
        """The first year's values are those of no deaths before spawning, which three digits
        barely tell from the right ones."""
        case = example()
        case["years"]["last"] = 2
        case["fleets"][0]["f"] = 0.3
        for population in case["populations"]:
            population["spawning_time"] = 0.04
        path = self.write("case.json", case)
        rows = [row for row in self.table("run", path) if row["year"] and row["quantity"] in
                ["numbers", "total_mortality", "maturity", "spawning_weight"]]
        spawners = {}
        for row in rows:
            cell = {key: row[key] for key in ["population", "area", "sex", "age", "year"]}
            if row["quantity"] == "numbers" and row["age"] != "0":
                mature, weight = (select(rows, name, **cell)[0]
                                  for name in ["maturity", "spawning_weight"])
                key = tuple(item for item in cell.items() if item[0] != "age")
                spawners[key] = spawners.get(key, 0) + float(row["value"]) * mature * weight * (
                    1 if row["year"] == "1" else int(row["area"]) + 2)
        rows += [dict(key, quantity="spawning_biomass", value=value)
                 for key, value in spawners.items()]
        rows = [dict(row, value=f'{float(row["value"]):.3g}') for row in rows]
        self.assertEqual(roots(self.audit(rows, "--case", path)), [("spawning_biomass", None)])

    def test_an_f_for_a_given_catch_that_is_reported_in_part_is_solved_for(self):
        case = example()
        del case["fleets"][0]["f"]
        case["fleets"][0]["catch"] = 1e7
        path = self.write("case.json", case)
        rows = [row for row in self.table("run", path) if row["quantity"] == "numbers"
                or (row["quantity"], row["population"]) == ("fishing_mortality", "1")]
        self.assertEqual(self.audit(rows, "--case", path, status=0)["compared"], len(rows))

    def test_checking_nothing_is_an_error(self):
        path = self.write("got.csv", "quantity,year,value\nspawning_biomass,1,5\n")
        self.refuses(["audit", path], "nothing could be checked", "needs the case")
        path = self.write("got.csv", "quantity,year,value\nunheard_of,1,5\n")
        self.refuses(["audit", path, "--case", CASE], "as 'masref run -o' writes them",
                     "unheard_of")

    def test_a_large_fault_is_not_filed_under_a_small_one(self):
        rows = self.changed(lambda value, row: value * (1 + int(row["age"]) / 1000), "length")
        self.changed(lambda value, row: value * (2 + int(row["year"])), "spawning_weight", rows)
        rows = [row for row in rows if row["quantity"] in ["length", "spawning_weight"]]
        self.assertEqual({finding["place"]["quantity"]: round(finding["largest_error"], 3)
                          for finding in self.audit(rows, "--case", CASE)["findings"]},
                         {"length": 0.009, "spawning_weight": 21})

    def test_scattered_failures_are_named_one_by_one(self):
        rows = [row for row in self.table("run", EXAMPLES / "two-areas.json")
                if row["quantity"] == "catch_numbers"]
        for age, year in [("1", "2022"), ("3", "2024")]:
            self.changed(lambda value, row: value + int(age), "catch_numbers", rows, age=age,
                         year=year)
        finding, = self.audit(rows, "--case", EXAMPLES / "two-areas.json")["findings"]
        self.assertRegex(finding["explanation"],
                         r"^Wrong only at \([^()]*age 1, year 2022\), \([^()]*age 3, year 2024\)\.")


class Rounding(ProgramTest):
    """Origin: analytic. Each table is made right or wrong from a run of a small case."""

    def results(self, case, *quantities):
        return [row for row in self.table("run", self.write("ran.json", case))
                if row["quantity"] in quantities]

    def test_an_input_that_could_be_rounded_but_was_used_as_printed_is_the_finding(self):
        case = example("two-areas.json")
        rows = self.results(case, "fishing_mortality", "numbers", "catch_numbers")
        case["fleets"][0]["f"]["values"] = [0.202, 0.304, 0.397, 0.352, 0.246]
        finding, = self.verdict("audit", self.write_rows("got.csv", rows), "--case",
                                self.write("case.json", case), status=1)["findings"]
        self.assertEqual((finding["place"]["quantity"], finding["failed"]),
                         ("fishing_mortality", 5))

    def test_totals_of_rounded_numbers_pass(self):
        case = example("starter.json")
        rows = [dict(row, value=round(float(row["value"]), -1))
                for row in self.results(case, "numbers")]
        rows += [dict(quantity="numbers", year=year, value=sum(select(rows, "numbers", year=year)))
                 for year in {row["year"] for row in rows}]
        self.masref("audit", self.write_rows("got.csv", rows), "--case", "ran.json", "--strict")

    def test_coarse_numbers_do_not_hide_a_wrong_catch(self):
        rows = [dict(row, value=f'{float(row["value"]):.2g}' if row["quantity"] == "numbers"
                     else float(row["value"]) * (1.001 if row["year"] == "2023" else 1))
                for row in self.results(example("two-areas.json"), "numbers", "catch_numbers")]
        finding, = self.verdict("audit", self.write_rows("got.csv", rows), "--case", "ran.json",
                                status=1)["findings"]
        self.assertEqual((finding["check"], finding["cause"], finding["failed"]),
                         ("catch", None, 4))

    def test_a_six_digit_case_is_allowed_for_only_if_it_was_rounded(self):
        case = example("two-areas.json")
        case["fleets"][0]["f"]["values"] = [1 / 7, 2 / 7, 3 / 7, 1 / 3, 2 / 9]
        path = self.write_rows("got.csv", self.results(case, "numbers", "catch_numbers"))
        case["fleets"][0]["f"]["values"] = [0.142857, 0.285714, 0.428571, 0.333333, 0.222222]
        rows = self.results(case, "numbers", "catch_numbers")
        rows[-1]["value"] = float(rows[-1]["value"]) * (1 + 1e-7)
        changed = self.write_rows("changed.csv", rows)
        for words in [["audit", "--case", "ran.json"], ["compare", "ran.json"]]:
            self.assertIn("rounded to 6 digits", self.masref(*words, path).stderr)
            self.masref(*words, path, "--rtol", "1e-9", status=1)
            self.assertEqual(self.verdict(*words, changed, status=1)["failed"], 1)

    def test_two_tables_rounded_alike_must_have_the_same_digits(self):
        rows = [dict(row, value=round(float(row["value"]), 1))
                for row in self.results(example("two-areas.json"), "numbers")]
        one = self.write_rows("one.csv", rows)
        rows[-1]["value"] = round(rows[-1]["value"] - 0.1, 1)
        self.masref("compare", one, self.write_rows("other.csv", rows), status=1)

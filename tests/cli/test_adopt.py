"""Modelling choices: each finding's edit of the case, and audit --adopt.

Expected values come from outside programs: tests/trials/textbook/model.R, and own_model.py.
"""
import copy
import json
import shutil
from xml.etree import ElementTree

import jsonschema

import own_model
from program import SOURCE, ProgramTest

TEXTBOOK = SOURCE / "tests" / "trials" / "textbook"
DYNAMICS = ["out/timeseries.csv", "out/N_North.csv", "out/N_South.csv"]
GEARS = ["seine", "hooks", "survey"]


def patched(document, patch):
    """By RFC 6902 to the letter: a parent must exist, and so must what is removed."""
    document = copy.deepcopy(document)
    for operation in patch:
        *parents, key = operation["path"].split("/")[1:]
        holder = document
        for step in parents:
            holder = holder[int(step) if isinstance(holder, list) else step]
        if operation["op"] == "remove":
            del holder[key]
        else:
            holder[key] = operation["value"]
    return document


def causes(verdict):
    return sorted(str(finding["cause"]) for finding in verdict["findings"])


class AdoptTest(ProgramTest):
    def read(self, name):
        return json.loads((self.folder / name).read_text())

    def adopt(self, tables, case, *options, status=1):
        """The verdict against the given case. What was said on the terminal is in `self.said`."""
        self.said = self.masref("audit", *tables, "--case", case, "--adopt", "new.json",
                                "--json", "verdict.json", *options, status=status).stdout
        return self.read("verdict.json")

    def assert_passes_exactly(self, tables, case="new.json"):
        verdict = self.verdict("audit", *tables, "--case", case, "--strict")
        self.assertEqual((verdict["failed"], verdict["case_digits"]), (0, 0))


class Textbook(AdoptTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(TEXTBOOK, self.folder, dirs_exist_ok=True)

    def test_the_first_verdict_names_every_convention_and_nothing_else(self):
        verdict = self.adopt(DYNAMICS, "first-attempt.json", "--strict")
        self.assertEqual(causes(verdict), [
            "female_share", "first_recruits_of_equilibrium", "gear_weight_untimed",
            "one_curve_for_all_areas", "selectivity_rescaled", "slope_rounded"])
        self.assertIn("Against new.json:\n  PASS: all 700 values agree", self.said)
        self.assert_passes_exactly(DYNAMICS)
        case = self.read("new.json")
        gears = case["fleets"] + case["surveys"]
        self.assertEqual([(gear["selectivity"]["a95"], gear["selectivity"].get("rescale"))
                          for gear in gears], [(5, True), (8, True), (4, None)])

    def test_the_patches_apply_alone_and_in_turn_and_are_all_that_changed(self):
        case = first = self.read("first-attempt.json")
        for finding in self.adopt(DYNAMICS, "first-attempt.json")["findings"]:
            self.masref("run", self.write("alone.json", patched(first, finding["case_edit"])))
            case = patched(case, finding["case_edit"])
            self.assertIn(f"\n    {finding['edit_words']}\n", self.said.split("\nWrote ")[1])
        case["populations"][0]["recruitment"]["deviations"]["by"] = ["year"]
        self.assertEqual(self.read("new.json"), case)

    def test_its_whole_folder_passes_once_the_case_has_the_observations(self):
        case = self.read("first-attempt.json")
        case["observations"] = self.read("with-observations.json")["observations"]
        for component in case["observations"]["components"]:
            component.pop("bias_correction", None)
        self.adopt(["out"], self.write("case.json", case))
        self.assert_passes_exactly(["out"])
        self.assertEqual(self.read("new.json")["reference_points"],
                         {"f_pattern": "as_fished", "f_measure": "apical"})

    def test_its_curves_alone_show_how_f_is_stated(self):
        self.assertEqual(causes(self.adopt(["pr.csv"], "with-observations.json")), ["f_pattern"])
        self.assert_passes_exactly(["pr.csv"])

    def test_its_likelihood_passes_from_another_folder(self):
        (self.folder / "later").mkdir()
        verdict = self.verdict("audit", "nll.csv", "--case", "with-observations.json",
                               "--adopt", "later/case.json", status=1)
        self.assertEqual(causes(verdict), ["density_constants", "deviation_years"])
        self.assertEqual(self.read("later/case.json")["observations"]["file"], "../obs.csv")
        self.assert_passes_exactly(["nll.csv"], "later/case.json")


class OwnModel(AdoptTest):
    def audit(self, *options, case=None, status=1, **habits):
        self.write_rows("got.csv", own_model.results(**habits))
        self.write("case.json", case or own_model.first_case(**habits))
        return self.adopt(["got.csv"], "case.json", *options, status=status)

    def assert_adopted(self, named, **habits):
        self.assertEqual(causes(self.audit(**habits)), sorted(named.split()))
        self.assert_passes_exactly(["got.csv"])
        return self.read("new.json")["populations"][0]

    def test_without_a_habit_the_case_is_written_unchanged(self):
        case = own_model.first_case(areas=2)
        case["populations"][0]["natural_mortality"] = 0.25000000000000006
        self.audit(case=case, areas=2, status=0)
        self.assertEqual(self.read("new.json"), case)
        self.assertIn("new.json is the case unchanged", self.said)

    def test_three_areas_whose_fish_move_first(self):
        stock = self.assert_adopted(
            "slope_as_rate movement_before_mortality one_curve_for_all_areas female_share "
            "initial_state_keeps_r0 spawning_weight_untimed deviation_years",
            areas=3, logistic="rate", moves="before", one_curve=True, share=0.45, keeps_r0=True,
            at_start=["spawners"], last_deviation=2006)
        recruitment = stock["recruitment"]
        self.assertEqual((stock["female_share"], recruitment["r0"],
                          recruitment["area_shares"]["values"]),
                         (0.45, own_model.R0, own_model.SHARES[3]))
        self.assertEqual(recruitment["deviation_years"], {"first": 1991, "last": 2006})

    def test_fractions_before_spawning_are_solved_for(self):
        case = own_model.first_case(areas=2)
        del case["populations"][0]["spawning_time"]
        stock = self.assert_adopted(
            "fractions_before_spawning fractions_before_spawning movement_by_wrong_age", case=case,
            areas=2, moves="older", fractions=(0.1, 0.5), at_start=["spawners"], digits=7)
        self.assertEqual((stock["f_before_spawning"], stock["m_before_spawning"]), (0.1, 0.5))

    def test_what_contradicts_a_stated_number_is_named_but_not_adopted(self):
        finding, = self.audit(fractions=(0.3, 0.6))["findings"]
        self.assertEqual((finding["cause"], finding["case_edit"]),
                         ("fractions_before_spawning", None))
        self.assertRegex(finding["explanation"], r"contradicts populations.hake.spawning_time, .* "
                                                 r"set populations.hake.m_before_spawning to 0.6\.")
        for edit, cause in [(lambda case: case["surveys"][0].update(time=0), "survey_time_ignored"),
                            (lambda case: case["populations"][0].update(spawning_time=0),
                             "spawning_time_ignored")]:
            ran = own_model.first_case()
            edit(ran)
            self.write_rows("got.csv", self.table("run", self.write("ran.json", ran)))
            self.assertEqual(causes(self.adopt(["got.csv"], "case.json")), [cause])
            self.assertEqual(self.read("new.json"), own_model.first_case())

    def test_a_wrong_m_is_not_taken_for_a_fraction_of_it(self):
        case = own_model.first_case()
        case["populations"][0]["natural_mortality"] = 0.15
        self.assertEqual(set(causes(self.audit(case=case))) - {"constant_factor"}, {"None"})

    def test_the_first_year_alone_does_not_show_that_bias_correction_is_off(self):
        """Its deviation is 0, so that would fit it too. The later years have a wrong sigma."""
        case = own_model.first_case()
        case["populations"][0]["recruitment"]["sigma"] = 1.2
        self.assertEqual(causes(self.audit(case=case, first_kept=True)),
                         ["constant_factor", "first_recruits_of_equilibrium"])

    def test_rounded_yearly_totals_alone(self):
        self.assert_adopted(
            "slope_as_a95 gear_weight_untimed female_share bias_correction_missing",
            logistic="a95", at_start=GEARS[:2], share=0.5, corrected=False, totals_only=True,
            digits=6)

    def test_a_choice_that_rounding_nearly_hides_is_found_in_a_later_round(self):
        habits = dict(logistic="rate", rescaled=GEARS, at_start=GEARS, corrected=False, digits=5)
        self.assertNotIn("seine.selectivity.rescale", json.dumps(self.audit(**habits)))
        self.assertIn("set fleets.seine.selectivity.rescale to true", self.said)
        self.assert_passes_exactly(["got.csv"])

    def test_rounded_slopes_are_found_from_errors_just_beyond_rounding(self):
        self.audit(logistic="rounded", corrected=False, totals_only=True, digits=5)
        self.assertIn("set fleets.seine.selectivity.a95 to 3.5", self.said)
        self.assert_passes_exactly(["got.csv"])

    def test_patches_that_make_one_block_keep_each_others_fields(self):
        case = own_model.first_case()
        for finding in self.audit(keeps_r0=True, first_kept=True)["findings"]:
            case = patched(case, finding["case_edit"])
        self.assertEqual(case["populations"][0]["initial"],
                         {"keeps_r0": True, "first_recruits": "equilibrium"})

    def test_the_shares_are_the_candidates_only_if_the_case_states_none(self):
        case = own_model.first_case(areas=2)
        recruitment = case["populations"][0]["recruitment"]
        recruitment["r0"] = own_model.R0
        self.audit(case=case, areas=2, one_curve=True)
        self.assert_passes_exactly(["got.csv"])
        recruitment["distribution"] = [[0.7, 0.3]] * 2
        self.audit(case=case, areas=2, one_curve=True)
        self.assertEqual(self.read("new.json"), case)

    def test_a_female_share_other_than_the_cases_is_not_adopted(self):
        case = own_model.first_case()
        case["populations"][0]["female_share"] = 0.5
        case["populations"][0].update(f_before_spawning=0.3, m_before_spawning=0.3)
        self.audit(case=case, share=0.45)
        self.assertEqual(self.read("new.json"), case)

    def test_a_wrong_weight_is_not_taken_for_a_fraction_of_m(self):
        """Both multiply spawning biomass by a constant, which to three digits could be any."""
        case = own_model.first_case()
        case["populations"][0]["weight"]["a"] *= 1.08
        for digits in [3, 8]:
            self.audit(case=case, digits=digits)
            self.assertEqual(self.read("new.json"), case)

    def test_a_slip_among_choices_is_named_and_stays(self):
        verdict = self.audit(areas=2, slip="transposed", logistic="rounded", rescaled=GEARS[:2],
                             one_curve=True)
        self.assertEqual({one["cause"]: one["case_edit"] is None for one in verdict["findings"]},
                         dict(movement_transposed=True, slope_rounded=False,
                              selectivity_rescaled=False, one_curve_for_all_areas=False))
        self.assertRegex(self.said, r"Against new.json:\n  FAIL: .*\n  survival: .* is transposed")
        self.assertEqual(causes(self.verdict("audit", "got.csv", "--case", "new.json", status=1)),
                         ["movement_transposed"])

    def test_a_fault_of_no_known_cause_is_not_made_up_for_by_choices(self):
        for totals_only in [False, True]:
            verdict = self.audit(areas=2, slip="deadlier", totals_only=totals_only, digits=6)
            self.assertEqual(set(causes(verdict)), {"None"})
            self.assertEqual(self.read("new.json"), self.read("case.json"))

    def test_a_choice_that_only_some_rows_follow_has_no_edit(self):
        rows = own_model.results(areas=2, moves="older")
        plain = self.table("run", self.write("case.json", own_model.first_case(areas=2)))
        rows = [row for row in rows if row["quantity"] == "numbers" and row["age"] > 1]
        self.write_rows("got.csv",
                        rows + [row for row in plain if row["quantity"] == "unfished_numbers"])
        verdict = self.adopt(["got.csv"], "case.json")
        finding = next(one for one in verdict["findings"]
                       if one["cause"] == "movement_by_wrong_age")
        self.assertIsNone(finding["case_edit"])
        self.assertIn("unfished_numbers do not follow this choice", finding["explanation"])

    def test_an_estimated_slope_stays_a_slope(self):
        case = dict(own_model.first_case(),
                    estimate=[{"parameter": "fleets.seine.selectivity.slope"}])
        self.audit(case=case, logistic="rate")
        self.assertEqual(self.read("new.json")["fleets"][0]["selectivity"]["slope"], 1 / 1.9)
        self.assert_passes_exactly(["got.csv"])

    def test_every_report_gives_the_edit_and_keeps_names_as_text(self):
        case = own_model.first_case()
        case["populations"][0]["name"] = "<b>*hake*"
        verdict = self.audit("--junit", "v.xml", "--markdown", "v.md", "--html", "v.html",
                             case=case, share=0.5)
        jsonschema.validate(verdict,
                            json.loads((SOURCE / "schemas" / "verdict.schema.json").read_text()))
        finding, = verdict["findings"]
        self.assertEqual(finding["case_edit"],
                         [{"op": "add", "path": "/populations/0/female_share", "value": 0.5}])
        words = ("This is a modelling choice. If you meant it, "
                 "set populations.<b>*hake*.female_share to 0.5.")
        for text in [self.said, ElementTree.parse(self.folder / "v.xml").findtext(".//failure")]:
            self.assertIn(words, text)
            self.assertIn(json.dumps(finding["case_edit"]), text)
        for name in ["v.md", "v.html"]:
            text = (self.folder / name).read_text()
            self.assertRegex(text, r"(?s)modelling choice.*/populations/0/female\\?_share")
            self.assertNotIn("<b>*hake*", text)
        compared = self.verdict("compare", "case.json", "got.csv", status=1)
        self.assertEqual(compared["findings"][0]["case_edit"], finding["case_edit"])

    def test_bad_uses_are_refused_and_cost_no_file(self):
        self.audit(share=0.5)
        before = self.read("case.json")
        self.refuses(["audit", "got.csv", "--adopt", "other.json"], "--adopt needs --case")
        for name in ["case.json", "got.csv"]:
            self.refuses(["audit", "got.csv", "--case", "case.json", "--adopt", name],
                         "would replace an input")
        self.write("models.csv", "model,aic\na,1\nb,2\n")
        self.refuses(["audit", "got.csv", "--case", "models.csv", "--adopt", "other.json"],
                     "table of models")
        done = self.masref("audit", "got.csv", "--case", "case.json", "--adopt", "no/new.json",
                           status=2)
        self.assertIn("no/new.json", done.stderr)
        self.assertEqual(self.read("case.json"), before)
        self.assertFalse((self.folder / "other.json").exists())

    def test_the_case_may_go_to_standard_output(self):
        self.audit(share=0.5)
        done = self.masref("audit", "got.csv", "--case", "case.json", "--adopt", "-", status=1)
        self.assertEqual(json.loads(done.stdout), self.read("new.json"))
        self.assertIn("female_share to 0.5", done.stderr)


class ReferencePoints(AdoptTest):
    def test_the_ages_of_a_mean_f_are_solved_for(self):
        """Against masref's own curves, which tests/oracle holds to the R."""
        for areas, pattern in [(1, {}), (2, {"f_pattern": "as_fished"})]:
            case = own_model.first_case(areas=areas)
            settings = dict(pattern, f_measure="mean", mean_f_ages={"first": 3, "last": 6})
            rows = self.table("refpoints",
                              self.write("ran.json", dict(case, reference_points=settings)),
                              "--f-step", 0.1, "--f-max", 0.8)
            self.write_rows("got.csv", [row for row in rows if row["quantity"] in ("ypr", "spr")
                                        and not row["area"]])
            self.adopt(["got.csv"], self.write("case.json", case))
            self.assertEqual(self.read("new.json").get("reference_points"), settings)

"""Audits of FIMS files that fims_model.py writes. Origin: analytic."""
import gzip
import json
from typing import Any

from fims_model import MISSING, Json, as_text, kinds_of_values, named, output
from program import ProgramTest, example, select

FAULTS = {"plus_group": "fims_unfished_plus_group", "per_recruit": "fims_spawners_per_recruit",
          "cells": "fims_multinomial_cells_zeroed"}


def count_numbers(item: Any) -> int:
    if isinstance(item, (dict, list)):
        return sum(map(count_numbers, item.values() if isinstance(item, dict) else item))
    return isinstance(item, (int, float))


class FimsTest(ProgramTest):
    def audit(self, document: Json, status: int = 0) -> Json:
        self.text = as_text(document)
        verdict: Json = self.verdict("audit", self.write("output.json", self.text), status=status)
        return verdict

    def causes(self, verdict: Json) -> list[str]:
        return sorted(finding["cause"] or "" for finding in verdict["findings"])

    def assert_accounted_for(self, verdict: Json, document: Json) -> None:
        parts = verdict["program"]["parts"]
        self.assertEqual(sum(part["values"] for part in parts), count_numbers(document))
        self.assertEqual(sum(part["values"] for part in parts if part["use"] == "checked"),
                         verdict["rows"])

    def assert_changes_are_caught(self, document: Json, known: list[str], every: int = 1) -> None:
        """The middle one of each list's larger values is made 0.1% larger."""
        for name, cells in list(kinds_of_values(document))[::every]:
            sizes = [abs(holder[key]) * (holder[key] != MISSING) for holder, key in cells]
            cells = [cell for cell, size in zip(cells, sizes) if size > max(sizes) / 10]
            if not cells:
                continue
            holder, key = cells[len(cells) // 2]
            kept = holder[key]
            holder[key] *= 1.001
            with self.subTest(name):
                verdict = self.verdict("audit", self.write("changed.json", document), status=1)
                new = set(self.causes(verdict)) - set(known)
                self.assertTrue(new)
                self.assertLessEqual(new, {"", "constant_factor"})  # as a changed q is
            holder[key] = kept


class RightFiles(FimsTest):
    def test_every_option_passes_with_every_row_checked(self) -> None:
        variants: list[Json] = [{}, {"first_age": 0}, {"first_age": 0.5}, {"log_recruits": True},
                                {"plain": True, "first_age": 1}, {"fleets": 1, "lengths": 0},
                                {"years": 2, "ages": 2, "lengths": 0}]
        for options in variants:
            with self.subTest(options):
                document = output(**options)
                verdict = self.audit(document)
                self.assertEqual(verdict["rows_not_checked"], 0)
                self.assert_accounted_for(verdict, document)

    def test_recruitment_deviations_are_process_error(self) -> None:
        for log_recruits in (False, True):
            [error] = self.audit(output(log_recruits=log_recruits))["program"]["process_errors"]
            self.assertEqual(error["count"], 6)
            self.assertAlmostEqual(error["most"], 1.3440, 3)  # exp(0.45 sin 7)

    def test_a_gzipped_file_on_one_line_passes(self) -> None:
        (self.folder / "fit.gz").write_bytes(gzip.compress(json.dumps(output()).encode()))
        self.masref("audit", "fit.gz")

    def test_the_converted_case_runs_to_the_same_stock(self) -> None:
        for first_age in (1, 3):
            document = output(first_age=first_age, faults=tuple(FAULTS))
            self.masref("convert", self.write("output.json", document), "-o", "case.json")
            self.assert_close(select(self.table("run", "case.json"), "spawning_biomass"),
                              named(document["populations"][0], "spawning_biomass")["value"], 2e-4)

    def test_a_case_with_the_words_of_fims_is_still_a_case(self) -> None:
        case = example()
        case["title"] = '"estimation_framework": CatchAtAge'
        case["populations"][0]["name"] = "CatchAtAge"
        self.masref("run", self.write("case.json", case))


class WrongFiles(FimsTest):
    def test_each_fault_is_one_finding(self) -> None:
        for fault, cause in FAULTS.items():
            self.assertEqual(self.causes(self.audit(output(faults=(fault,)), 1)), [cause])
        verdict = self.audit(output(faults=tuple(FAULTS), log_recruits=True), 1)
        self.assertEqual(self.causes(verdict), sorted(FAULTS.values()))

    def test_the_effect_of_the_plus_group_is_that_on_the_ratio(self) -> None:
        right, wrong = output(), output(faults=("plus_group",))
        before, after = (named(document["populations"][0], "spawning_biomass_ratio")["values"][0]
                         ["estimated_value"] for document in (right, wrong))
        [finding] = self.audit(wrong, 1)["findings"]
        self.assertAlmostEqual(finding["effect"]["spawning_biomass"], after / before - 1, 4)

    def test_lengths_without_ages_fail_the_fit(self) -> None:
        [finding] = self.audit(output(lengths_without_ages=True), 1)["findings"]
        self.assertEqual((finding["cause"], finding["place"]["line"]), ("failed_fit", 3))
        self.assertIn("year 3, fleet acoustic has lengths but no ages", finding["explanation"])

    def test_any_kind_of_value_is_caught_when_it_changes(self) -> None:
        self.assert_changes_are_caught(output(), [])

    def test_a_wrong_value_is_placed_on_its_line_beside_the_known_faults(self) -> None:
        for section, name in [("populations", "expected_recruitment"), ("fleets", "index_weight"),
                              ("fleets", "index_numbers_at_length")]:
            document = output(faults=tuple(FAULTS))
            values = named(document[section][0], name)["value"]
            values[4] *= 1.001
            verdict = self.audit(document, 1)
            self.assertEqual(self.causes(verdict), ["", *sorted(FAULTS.values())])
            [line] = [found["place"]["line"] for found in verdict["findings"] if not found["cause"]]
            self.assertIn(repr(values[4]), self.text.splitlines()[line - 1])

    def test_a_result_that_is_no_number_fails(self) -> None:
        for word in (MISSING, "Infinity", "-Infinity"):
            document = output()
            document["density_components"][0]["density_component"]["value"][3] = word
            self.assertEqual(self.audit(document, 1)["failed"], 1)

    def test_an_input_out_of_all_range_widens_no_allowance(self) -> None:
        document = output()
        lists = dict(kinds_of_values(document))
        for name in ["growth 1 weight_at_age", "populations 1 log_M", "recruitment 1 log_rzero",
                     "fleets 1 log_Fmort", "fleets 3 log_landings_expected", "data 1",
                     "density 1 log_sd_values"]:
            holder, key = lists[name][0]
            kept = holder[key]
            for holder[key] in (MISSING, "Infinity"):
                self.audit(document, 1)
            holder[key] = kept


class UnknownParts(FimsTest):
    def assert_passes_in_part(self, document: Json, words: str) -> Json:
        verdict = self.audit(document)
        self.assertIn(words, json.dumps(verdict["not_checked"]))
        self.assert_accounted_for(verdict, document)
        return verdict

    def test_what_rests_on_an_unknown_module_is_not_checked(self) -> None:
        for section in ["growth", "recruitment", "maturity", "selectivity", "density_components"]:
            with self.subTest(section):
                document = output()
                document[section][0]["module_type"] = "Newer"
                self.assertGreater(self.assert_passes_in_part(document, "Newer")
                                   ["rows_not_checked"], 0)

    def test_unknown_and_absent_quantities_are_named(self) -> None:
        document = output()
        named(document["populations"][0], "mortality_Z")["name"] = "deaths"
        self.assert_passes_in_part(document, "populations: deaths")
        self.assert_passes_in_part(document, "mortality_Z, which the file lacks")

    def test_only_the_first_population_is_checked(self) -> None:
        document = output()
        document["populations"] *= 2
        self.assert_passes_in_part(document, "all but the first of 2")


class DamagedFiles(FimsTest):
    def refused(self, document: Json, *parts: str) -> None:
        self.refuses(["audit", self.write("bad.json", as_text(document))], "bad.json: line ",
                     *parts)

    def test_a_file_that_was_cut_short(self) -> None:
        text = as_text(output())
        for end in (30, len(text) // 2, text.index('"data": ['), len(text) - 1):
            self.refuses(["audit", self.write("cut.json", text[:end])],
                         f"line {text[:end].count(chr(10)) + 1}")

    def test_a_missing_section(self) -> None:
        for section in [key for key, value in output().items() if isinstance(value, list)]:
            document = output()
            del document[section]
            self.refused(document, f'expected the list "{section}"')

    def test_a_list_of_the_wrong_length(self) -> None:
        document = output()
        named(document["populations"][0], "numbers_at_age")["value"].pop()
        self.refused(document, "numbers_at_age: 31 values; expected 32")
        document = output()
        document["data"][0]["value"].pop()
        self.refused(document, "6 values; expected 7")

    def test_a_word_for_a_number(self) -> None:
        document = output()
        named(document["fleets"][1], "index_weight")["value"][2] = "oops"
        text = as_text(document)
        line = text[:text.index("oops")].count("\n") + 1
        self.refused(document, f"line {line}: fleets: index_weight: expected a number")

    def test_sizes_and_links_that_cannot_be(self) -> None:
        for section, key, value, words in [
                ("fleets", "n_years", 1e9, "from 1 to 1000"), ("fleets", "n_ages", 1, "2 to 200"),
                ("populations", "growth_id", 7, 'an entry of "growth"'),
                ("density_components", "observed_data_id", 77, 'an entry of "data"')]:
            document = output()
            document[section][0][key] = value
            self.refused(document, key, words)
        self.refused(output() | {"name": "SurplusProduction"}, "CatchAtAge")

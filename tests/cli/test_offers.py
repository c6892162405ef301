"""Which cases an adapter meets, in which form, and what the report says that it never met."""
import re
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from program import CASES, SOURCE, ProgramTest, example
from test_declarations import KEEP, RIGHT, declaring

ONE_CURVE = "areas movement fleets.f[year,area] recruitment.area_shares!"


def fields_of(item: Any, path: str = "") -> Iterator[tuple[str, list[str] | str]]:
    """Each field's path, with its axes or its text."""
    if isinstance(item, list):
        for entry in item:
            if isinstance(entry, dict):
                yield from fields_of(entry, path)
    elif isinstance(item, dict):
        for key, value in item.items():
            if isinstance(value, dict) and "by" in value:
                yield path + key, value["by"]
            else:
                yield path + key, value if isinstance(value, str) else []
                yield from fields_of(value, path + key + ".")


def new_fields(case: Any) -> list[str]:
    """Those that are new, or have a new axis or choice. A field without choices takes any text."""
    lines = Path(__file__).with_name("first_fields.txt").read_text().splitlines()
    known = {line.split()[0]: set(line.split()[1:]) for line in lines if line[0] != "#"}
    return [path for path, words in fields_of(case)
            if path not in known or (
                not known[path] >= set(words) if isinstance(words, list)
                else known[path] and words not in known[path])]


class Offers(ProgramTest):
    def offered(self, folder: Path, words: str) -> Any:
        """The case as the program got it. The reference must pass on that."""
        self.masref("verify", folder, "--strict", "--with",
                    declaring(words, "cp {case} offered.json; " + RIGHT))
        return example(self.folder / "offered.json")

    def saved(self, case: Any) -> Path:
        folder = shutil.copytree(CASES / "core-6-from-and-to", self.folder / "own",
                                 dirs_exist_ok=True)
        self.masref("run", self.write("own/case.json", case), "-o", "own/expected.csv")
        return folder

    def test_one_curve_is_spelt_either_way(self) -> None:
        case = self.offered(CASES / "core-5-natal-area", ONE_CURVE)
        curve = case["populations"][0]["recruitment"]
        self.assertEqual(curve["area_shares"], {"by": ["area"], "values": [0.15, 0.6, 0.25]})
        self.assertFalse({"natal_area", "distribution"} & set(curve))
        curve["area_shares"] = {"by": ["year", "area"], "values": [
            [0.1 + 0.05 * year, 0.6 - 0.05 * year, 0.3]
            for year in range(case["years"]["last"] - case["years"]["first"] + 1)]}
        natal = self.offered(self.saved(case),
                             "areas recruitment.natal_area! recruitment.distribution[year]")
        self.assertNotIn("area_shares", natal["populations"][0]["recruitment"])
        self.assertEqual(
            self.offered(self.saved(natal), "areas recruitment.area_shares[year,area]!"), case)

    def test_transposed_movement_fails_in_either_spelling(self) -> None:
        self.write("slip.py", "import json, sys\ncase = json.load(open(sys.argv[1]))\n"
                   "stock = case['populations'][0]\n(_, a), (b, _) = stock['movement']\n"
                   "stock['movement'] = [[1 - b, b], [a, 1 - a]]\nprint(json.dumps(case))\n")
        wrong = "python3 -S slip.py {case} | " + RIGHT.replace("{case}", "-")
        for words in [ONE_CURVE, "areas movement recruitment.natal_area! recruitment.distribution"]:
            verdict = self.verdict("verify", CASES / "core-6-from-and-to", "--with",
                                   declaring(words, wrong), status=1)
            self.assertEqual(verdict["failed"], 1)

    def test_no_core_case_is_lost_to_a_spelling(self) -> None:
        def passed(words: str) -> list[str]:
            verdict = self.verdict("verify", CASES, "--tag", "core", "--strict", "--with",
                                   declaring("every " + words))
            return [case["name"] for case in verdict["cases"] if case["verdict"] == "pass"]

        every = passed("")
        for words in ["{0}.a95 -{0}.slope", "{0}.rate -{0}.slope -{0}.a95",
                      "{0}=empirical -{0}.rescale"]:
            curves = " ".join(words.format(curve) for curve in
                              ["maturity", "fleets.selectivity", "surveys.selectivity"])
            self.assertEqual(passed(curves + " -recruitment.natal_area"), every)

    def test_a_logistic_goes_round_its_forms(self) -> None:
        """Origin: analytic; rate = 1 / slope, and a95 = a50 + slope log 19."""
        case = example(CASES / "core-4-female-share" / "case.json")
        case["populations"][0]["maturity"] = {
            "model": "logistic", "a50": {"by": ["sex"], "values": [2, 3]}, "slope": 0.5}
        for key, want in [("a95", [3.4722194895832, 4.4722194895832]), ("rate", [2, 2]),
                          ("slope", [0.5, 0.5])]:
            case = self.offered(self.saved(case), f"every maturity.{key}!")
            self.assert_close(case["populations"][0]["maturity"][key]["values"], want, 1e-12)

    def test_axes_are_put_in_the_declared_order(self) -> None:
        folder = CASES / "core-5-f-by-area"
        own = example(folder / "case.json")["fleets"][0]["f"]["values"]
        self.assertEqual(self.offered(folder, "every fleets.f[year,area]!")["fleets"][0]["f"],
                         {"by": ["year", "area"], "values": [list(row) for row in zip(*own)]})

    def test_a_form_that_means_something_else_is_not_offered(self) -> None:
        """By season, a spawning time makes fish spawn in every season."""
        case = example(CASES / "core-1-spawning-time" / "case.json") | {"seasons": [0.3, 0.7]}
        verdict = self.verdict("verify", self.saved(case), "--with",
                               declaring("every spawning_time[season]!"), status=1)
        self.assertEqual(verdict["not_offered"], 1)

    def test_what_no_case_tested_is_said(self) -> None:
        words = (ONE_CURVE + " spawning_time recruitment=beverton_holt,ricker commands=run,forecast"
                 " movement_timing=after_mortality,after_ageing")
        lacking = ["commands=forecast", "movement_timing=after_ageing", "recruitment=ricker",
                   "spawning_time"]
        areas = ["areas above 1", "fleets.f[area]", "movement", "recruitment.area_shares",
                 "movement_timing=after_mortality"]
        for tag, command, want in [
                ("core-6", RIGHT, lacking),
                ("core-6", "grep -q '\"fleets\"' {case} && exit 77; " + RIGHT,
                 lacking + ["fleets.f[area]", "fleets.f[year]"]),
                ("core-1", RIGHT, lacking[:3] + areas + ["fleets.f[year]"])]:
            verdict = self.verdict("verify", CASES, "--tag", tag, "--with",
                                   declaring(words, command))
            self.assertCountEqual(verdict["untested"], want)
        # The values are only repeated along an axis that was added.
        reports = ["--junit", "v.xml", "--markdown", "v.md", "--html", "v.html"]
        text = self.masref("verify", CASES / "core-3-constant-f", "--with",
                           declaring("movement fleets.f[year]!"), *reports).stdout
        self.assertIn("Declared, but not tested: movement, fleets.f[year]\n1 passed", text)
        for name in reports[1::2]:
            self.assertRegex((self.folder / name).read_text(), r"(?s)not tested.{1,30}movement, ")
        verdict = self.verdict("stress", "--cases", 12, "--with",
                               declaring("movement spawning_time observations.*"))
        self.assertEqual(verdict["untested"], ["observations", "movement"])

    def test_the_manual_has_the_right_defaults(self) -> None:
        self.masref("stress", "--cases", 8, "--with", declaring("surveys", KEEP), status=1)
        drawn = {path for file in self.folder.glob("drawn-*")
                 for path, _ in fields_of(example(file))}
        self.assertEqual({path for path in drawn if path.count(".") == 1 and "surveys" in path},
                         {"surveys.name", "surveys.selectivity"})
        blocks = self.masref("reference", "fields").stdout.replace(".NAME", "").split("\n## ")
        page = (SOURCE / "docs" / "validate.md").read_text().split("| Absent field")[1]
        rows = re.findall(r"^\| (`.*`) \| `(.*?)`", page.split("\n\n")[0], re.MULTILINE)
        self.assertEqual(len(rows), 6)
        for names, default in rows:
            for name in re.findall("`(.*?)`", names):
                block, _, key = name.rpartition(".")
                titles = [block or "The top level", f"populations.{block}".rstrip(".")]
                defaults = [line.split(" | ")[2] for text in blocks
                            if text.split("\n")[0].strip("`") in titles
                            for line in text.split("\n") if line.startswith(f"| `{key}` ")]
                self.assertEqual(defaults, [f"`{default}`"], name)

    def test_a_new_field_reaches_no_adapter_without_a_declaration(self) -> None:
        verdict = self.verdict("verify", CASES, "--with", "exit 77 {case} {out}", status=1)
        offered = {case["name"] for case in verdict["cases"] if case["offered"]}
        new = {path.parent.name: new_fields(example(path)) for path in CASES.glob("*/case.json")}
        self.assertEqual({name: new[name] for name in offered if new.get(name)}, {})
        self.assertGreater(len(offered), 100)
        # A new key, a new choice and a new axis are each noticed.
        self.assertLessEqual({"fleets.retention", "observations.components.likelihood",
                              "populations.recruitment.sigma"},
                             {path for paths in new.values() for path in paths})

"""What an adapter declares, and what verify and stress then offer it."""
import json
import os
import shlex
import shutil

from program import CASES, ProgramTest, example

MASREF = shlex.quote(os.environ["MASREF"])
RIGHT = MASREF + " run {case} -o {out}"
KEEP = "cp {case} $(mktemp drawn-XXXXXX); exit 77 {out}"


def declaring(words, command=RIGHT):
    return f"{command} # masref-takes: {words}"


def misreading(said, read):
    return f"sed 's/{said}/{read}/' {{case}} | {MASREF} run - -o {{out}}"


class Declarations(ProgramTest):
    def suite(self, *names):
        for name in names:
            shutil.copytree(CASES / name, self.folder / "some" / name)
        return "some"

    def drawn(self, words, count=25):
        self.masref("stress", "--cases", count, "--with", declaring(words, KEEP), status=1)
        paths = list(self.folder.glob("drawn-*"))
        cases = [example(path) for path in paths]
        for path in paths:
            path.unlink()
        self.assertEqual(len(cases), count)
        return cases

    def test_the_first_obstacle_is_named(self):
        for name, words, reason in [
            ("core-3-f-by-year", "", None),
            ("core-3-f-by-year", "fleets.f[]", "it needs fleets.f[year]"),
            ("core-3-f-by-year", "fleets.f[year]!", None),
            ("core-3-constant-f", "fleets.f[year]!", None),
            ("core-6-movement-by-age", "every movement[year,age]!",
             "it does not give movement by just the declared axes"),
            ("core-3-two-fleets", "", "it needs fleets above 1"),
            ("core-1-plus-group", "fleets=1", "it does not give fleets"),
            ("core-2-from-age-0", "every ages.first=1", "it needs ages.first below 1"),
            ("core-2-from-age-0", "ages.first=1 every", "it needs ages.first below 1"),
            ("core-2-ricker", "recruitment.deviations[year]", "it needs recruitment=ricker"),
            ("core-2-ricker", "recruitment.*", None),
            ("core-2-deviations", "every -recruitment.deviations",
             "it needs recruitment.deviations"),
            ("core-2-deviations", "every recruitment.bias_correction=false",
             "it does not give recruitment.bias_correction"),
            ("core-1-spawning-time", "spawning_time=0.5", "it needs spawning_time below 0.5"),
            ("core-1-plus-group", "initial.first_recruits=equilibrium",
             "it does not give initial.first_recruits"),
            ("core-1-plus-group", "recruitment.natal_area!", None),
            ("core-5-a-curve-in-each-area", "every recruitment.natal_area!",
             "it does not give recruitment.natal_area"),
            ("two-fleets-share-z", "every sexes=1", "it needs sexes above 1"),
            ("mortality-from-maximum-age", "every natural_mortality=then",
             "it needs natural_mortality=hoenig"),
            ("core-8-msy", "commands=run,forecast", "it needs commands=refpoints"),
            ("model-averaging", "", "it needs options"),
            ("model-averaging", "options", None),
        ]:
            command = declaring(words, "touch started; " + MASREF + " {command} {case} -o {out}")
            case = self.verdict("verify", CASES / name, "--with", command,
                                status=int(reason is not None))["cases"][0]
            self.assertEqual((case["message"], case["offered"]), (reason, reason is None), words)
            self.assertEqual((self.folder / "started").exists(), reason is None)
            (self.folder / "started").unlink(missing_ok=True)

    def test_it_is_found_in_a_script_however_that_is_saved(self):
        text = ("# x\n  // masref-takes: areas = 1:2 movement\n"
                "# masref-takes: fleets.f[year, area]\n")
        for encoding, line_end in [("utf-8-sig", "\r\n"), ("utf-16", "\n")]:
            (self.folder / "my model.R").write_text(text, encoding, newline=line_end)
            for name in ["'my model.R'", "my\\ model.R", '"${HOME}${NONE}"/../none ./*l.R']:
                verdict = self.verdict("verify", CASES / "core-1-plus-group", "--with",
                                       f": {name}; {RIGHT}")
                self.assertEqual(verdict["declaration"], "areas=1:2 movement fleets.f[year,area]")
        self.refuses(["verify", CASES / "core-1-plus-group", "--json", "my model.R", "--with",
                      f": 'my model.R'; {RIGHT}"], "my model.R")
        self.write("other.R", 'print("masref-takes: nonsense") # not masref-takes: nonsense')
        self.assertIsNone(self.verdict("verify", CASES / "core-1-plus-group", "--with",
                                       f": other.R; {RIGHT}")["declaration"])

    def test_a_bad_one_gets_one_message(self):
        for word, part in [
            ("movment", "like movement"), ("sigma", "like recruitment.sigma"),
            ("areas, movement", "spaces, not commas"), ("areas=two", "a range like 1:3"),
            ("areas=3:2", "a range like 1:3"), ("maturity=logit", "logistic,double_logistic"),
            ("fleets.f[age]", "population,area,year,season"), ("fleets.f[year", "[axes]"),
            ("areas[year]", "no axes"), ("movement=1", "no ="), ("-maturity", "can do without"),
            ("-movement[age]", "after a minus"), ("commands=fit", "run,refpoints"),
            ("movement movement[age]", "one word for a field"), ("!", "a field of a case"),
        ]:
            self.write("a.R", f"x <- 1\n# masref-takes: {word}\n")
            for command in ["verify", "stress"]:
                self.refuses([command, "--with", ": a.R {case} {out}"], "a.R: line 2", part)
        self.refuses(["stress", "--with", declaring("areas=9")], "cannot", "areas below 9")
        self.refuses(["stress", "--text", "--with", declaring("")], "--text")

    def test_random_cases_fit_and_vary(self):
        cases = self.drawn("areas=2:3 years.first=1 recruitment=ricker recruitment.area_shares! "
                           "fleets=2 fleets.f[area,year]! maturity.a95 -maturity.slope "
                           "natural_mortality[age] spawning_time=0.25 movement_rates")
        stocks = [stock for case in cases for stock in case["populations"]]
        self.assertEqual(len(stocks), len(cases))
        self.assertEqual({len(case["areas"]) for case in cases}, {2, 3})
        self.assertEqual({(case["ages"]["first"], case["years"]["first"], len(case["sexes"]),
                           len(case["fleets"]), "surveys" in case) for case in cases},
                         {(1, 1, 1, 2, False)})
        self.assertEqual({tuple(fleet["f"]["by"]) for case in cases for fleet in case["fleets"]},
                         {("area", "year")})
        self.assertEqual({(stock["recruitment"]["model"], *sorted(stock["recruitment"]),
                           *sorted(stock["maturity"]), stock["spawning_time"]) for stock in stocks},
                         {("ricker", "area_shares", "model", "r0", "steepness",
                           "a50", "a95", "model", 0.25)})
        self.assertEqual({type(stock["natural_mortality"]) for stock in stocks}, {dict, float})
        self.assertIn("movement_rates", json.dumps(stocks))
        self.assertNotIn('"movement"', json.dumps(stocks))

    def test_a_failure_is_shrunk_within_the_declaration(self):
        wrong = misreading("after_ageing", "after_mortality")
        words = "areas=3 fleets=2 movement[age]! movement_timing=after_ageing"
        self.masref("stress", "--with", declaring(words, wrong), status=1)
        case = example(self.folder / "stress-failure" / "case.json")
        self.assertEqual((len(case["areas"]), len(case["fleets"]), case["sexes"]), (3, 2, ["both"]))
        self.assertEqual(case["years"]["last"], case["years"]["first"])

    def test_shrinking_passes_through_shares_rates_and_spans(self):
        wrong = misreading('"keeps_r0": true', '"keeps_r0": false')
        words = ("areas=2:4 recruitment.area_shares! movement_rates! fleets=1 fleets.initial_f! "
                 "recruitment.deviations[year] recruitment.deviation_years! initial.keeps_r0=true")
        self.masref("stress", "--seed", 3, "--with", declaring(words, wrong), status=1)
        case = example(self.folder / "stress-failure" / "case.json")
        self.assertEqual((len(case["areas"]), case["years"]["last"]), (2, case["years"]["first"]))

    def test_every_report_groups_the_reasons(self):
        some = self.suite("core-1-plus-group", "core-3-f-by-year", "core-3-heavy-fishing",
                          "core-4-female-share", "core-4-females-spawn", "core-4-mortality-by-sex")
        command = declaring("", "echo reading {case}; grep -q trawl {case} && "
                                "echo 'no <fleets>' && exit 77; " + RIGHT)
        reports = ["--json", "v.json", "--junit", "v.xml", "--markdown", "v.md", "--html", "v.html"]
        text = self.masref("verify", some, "--with", command, *reports).stdout
        self.assertIn("Not offered: 3\n    3  it needs sexes above 1 (like core-4-female-share)\n"
                      "Offered, but not supported: 2\n    2  no <fleets> (like core-3-f-by-year)\n"
                      "1 passed, 0 failed, 5 unsupported\n", text)
        verdict = example(self.folder / "v.json")
        self.assertEqual((verdict["not_offered"], [each["cases"] for each in verdict["reasons"]]),
                         (3, [3, 2]))
        for name, part in [("v.xml", "Offered, but not supported: 2: no &#60;fleets&#62;"),
                           ("v.md", "| 3 | Not offered | it needs sexes above 1 |"),
                           ("v.html", "3 of the unsupported cases")]:
            self.assertIn(part, (self.folder / name).read_text())
            self.assertIn("Only cases that fit the declaration", (self.folder / name).read_text())

    def test_stress_groups_them_through_shards(self):
        command = declaring("sexes", "grep -q both {case} && echo pooled && exit 77; " + RIGHT)
        whole = self.masref("stress", "--cases", 12, "--with", command).stdout
        self.assertRegex(whole, r"not supported: (\d+)\n +\1  pooled \(like seed \d+\)\n")
        for shard in [1, 2]:
            self.masref("stress", "--cases", 12, "--with", command, "--shard", f"{shard}/2",
                        "-o", f"{shard}.json")
        self.assertEqual(self.masref("merge", "1.json", "2.json").stdout, whole)

    def test_other_commands_need_the_placeholder(self):
        some = self.suite("core-1-plus-group", "core-7-multinomial", "timing-of-f-alone",
                          "core-9-forecast-at-f", "model-averaging", "cv-to-log-sd")
        for command, passed in [(RIGHT, 2),
                                ("command=run; " + MASREF + " ${command} {case} -o {out}", 2),
                                (MASREF + " {command} {case} -o {out}", 5)]:
            verdict = self.verdict("verify", some, "--with", command)
            self.assertEqual((verdict["passed"], verdict["not_offered"]), (passed, 6 - passed))

    def test_a_cases_command_stays_data(self):
        some = self.suite("model-averaging")
        about = example(CASES / "model-averaging" / "about.json")
        self.write("some/model-averaging/about.json", about | {"command": ["ensemble", "-o", "x"]})
        self.masref("verify", some, "--with", MASREF + " {command} {case}; : {out}", status=1)
        self.assertFalse((self.folder / "x").exists())
        for quote, seen in [("", "ensemble|--weights|cv_score|"),
                            ("'", "ensemble --weights cv_score|"),
                            ('"', "ensemble --weights cv_score|")]:
            verdict = self.verdict(
                "verify", CASES / "model-averaging", "--with",
                "printf '%s|' " + quote + "{command}" + quote + "; exit 77 {case} {out}", status=1)
            self.assertEqual(verdict["cases"][0]["message"], seen)

    def test_an_adapter_that_says_nothing_meets_no_new_field(self):
        some = self.suite("core-1-plus-group", "core-1-decay-with-age")
        about = example(CASES / "core-1-plus-group" / "about.json")
        self.write("some/core-1-plus-group/about.json", about | {"tags": ["extended"]})
        for words, passed in [([some, "--with", RIGHT], 1),
                              ([some, "--with", declaring("every")], 2),
                              ([some, "--tag", "extended", "--with", RIGHT], 1),
                              (["some/core-1-plus-group", "--with", RIGHT], 1)]:
            self.assertEqual(self.verdict("verify", *words)["passed"], passed)
        for features, met in [("all", False), ("every", True), ("all,discards", True)]:
            self.masref("stress", "--features", features, "--cases", 12, "--with",
                        "cat {case} >> " + features + "; exit 77 {out}", status=1)
            self.assertEqual("retention" in (self.folder / features).read_text(), met)

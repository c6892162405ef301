"""masref verify --with and masref stress, on fake adapters."""
import json
import os
import shlex
import shutil
import sys

from program import CASES, ProgramTest, example

RIGHT = shlex.quote(os.environ["MASREF"]) + " run {case} -o {out}"

# The reference, run on a case with no or transposed movement, or without its spawning time.
PLANTED = """
import json, os, sys
case = json.load(open(sys.argv[2]))
if sys.argv[1] == "movement":
    areas = range(len(case["areas"]))
    case["populations"][0]["movement"] = [[int(i == j) for i in areas] for j in areas]
elif sys.argv[1] == "transposed":
    for population in case["populations"]:
        population["movement"] = list(zip(*population["movement"]))
else:
    for population in case["populations"]:
        population.pop("spawning_time", None)
json.dump(case, open(sys.argv[3] + ".json", "w"))
os.execv(os.environ["MASREF"], ["masref", "run", sys.argv[3] + ".json", "-o", sys.argv[3]])
"""


class Adapters(ProgramTest):
    def test_each_way_of_breaking_is_named(self):
        table = "printf 'quantity,area,sex,year,value\\n%s\\n' > {out}"
        for command, outcome, part in [
            ("kill -SEGV $$", "error", "crashed with signal 11"),
            ("echo out of luck; exit 3", "error", "status 3: out of luck"),
            ("sleep 20", "error", "timed out"),
            ("true", "error", "wrote nothing"),
            ("echo rubbish > {out}", "error", "wrote no result table"),
            (table % "recruits,north,female,1,NaN", "fail", "got nan"),
            (table % "recruits,north,female,1,319", "fail", "got no such value"),
            (table % "eggs,north,,1,5", "unsupported", "none of the expected values"),
            ("echo no areas; exit 77", "unsupported", "no areas"),
        ]:
            timeout = 0.2 if "sleep" in command else 60
            verdict = self.verdict("verify", CASES / "recruit-distribution", "--timeout", timeout,
                                   "--with", ": {case} {out}; " + command, status=1)
            self.assertEqual(verdict["cases"][0]["verdict"], outcome, command)
            self.assertIn(part, verdict["cases"][0]["message"])
            if outcome == "fail":
                self.assertIsNone(verdict["cases"][0]["worst_error"], command)

    def test_paths_stay_data(self):
        folder = self.folder / "a b'\"; $(touch made) `touch made` {out}"
        shutil.copytree(CASES / "recruit-distribution", folder)
        for quote in ["", "'", '"']:
            self.masref("verify", folder, "--with",
                        RIGHT.replace("{", quote + "{").replace("}", "}" + quote))
        self.assertFalse((self.folder / "made").exists())

    def test_tags_and_formats(self):
        json_only = "grep -q '\"masref\"' {case} && " + RIGHT
        verdict = self.verdict("verify", CASES, "--tag", "iterate", "--with", json_only)
        self.assertEqual((verdict["passed"], verdict["unsupported"]), (4, 0))
        verdict = self.verdict("verify", CASES, "--tag", "iterate", "--text", "--with",
                               "grep -q NPopulation {case} && " + RIGHT)
        self.assertEqual((verdict["passed"], verdict["unsupported"]), (4, 0))
        self.refuses(["verify", CASES, "--tag", "none"], "no case has the tag")
        self.refuses(["verify", "--with", "true"], "{case} and {out}")

    def test_a_failed_case_names_its_cause(self):
        """The matrix's columns sum to 1 too, so that masref can stand in for the faulty program."""
        case = example(CASES / "text-2018-three-areas" / "case.json")
        for population in case["populations"]:
            population["movement"] = [[0.6, 0.3, 0.1], [0.15, 0.5, 0.35], [0.25, 0.2, 0.55]]
        shutil.copytree(CASES / "text-2018-three-areas", self.folder / "case")
        self.masref("run", self.write("case/case.json", case), "-o", "case/expected.csv")
        script = shlex.join([sys.executable, "-S", str(self.write("planted.py", PLANTED))])
        done = self.masref("verify", "case", "--with", script + " transposed {case} {out}",
                           "--json", "v.json", "--junit", "v.xml", "--markdown", "v.md",
                           "--html", "v.html", status=1)
        self.assertIn("Cause: movement_transposed", done.stdout)
        self.assertEqual(example(self.folder / "v.json")["cases"][0]["cause"],
                         "movement_transposed")
        for name in ["v.xml", "v.md", "v.html"]:
            self.assertRegex((self.folder / name).read_text(), r"movement\\?_transposed")
        self.assertIsNone(self.verdict("verify", "case", "--with", RIGHT)["cases"][0]["cause"])

    def test_a_right_program_survives_stress(self):
        done = self.masref("stress", "--with", RIGHT, "--features", "all", "--cases", 5)
        self.assertEqual(done.stdout, "5 passed, 0 failed, 0 errored, 0 unsupported\n")
        self.masref("stress", "--with", "exit 77 {case} {out}", "--cases", 2, status=1)
        done = self.masref("stress", "--with", "true {case} {out}", status=1)
        self.assertIn("ERROR: wrote nothing", done.stdout)
        self.refuses(["stress", "--with", RIGHT], "stress-failure exists")
        self.refuses(["stress", "--with", RIGHT, "--features", "season"], "'seasons'")

    def test_a_planted_fault_is_shrunk(self):
        script = shlex.join([sys.executable, "-S", str(self.write("planted.py", PLANTED))])
        for fault, features in [("movement", "all"), ("spawning", "seasons,habitat,plus_group")]:
            command = f"{script} {fault} {{case}} {{out}}"
            self.masref("stress", "--with", command, "--features", features, "--save", fault,
                        status=1)
            case = example(self.folder / fault / "case.json")
            self.assertLessEqual(len(case["areas"]), 2, json.dumps(case))
            self.assertLess(case["ages"]["plus"] - case["ages"]["first"], 4)
            self.assertLess(case["years"]["last"] - case["years"]["first"], 3)
            self.masref("verify", fault)
            self.masref("verify", fault, "--with", command, status=1)

"""Each command with one allocation failed, with all after it failed, and interrupted there.

A seeded sample of the allocations is tried. MASREF_SLOW tries one from every place that allocates.
"""
import os
import random
import signal
import subprocess

from other_programs import cpp_config, cpp_data, cpp_output, dumps, r_output
from program import CASES, EXAMPLES, ProgramTest, example

EVERY_PLACE = "MASREF_SLOW" in os.environ
SMALL = CASES / "deviation-penalty" / "case.json"
ADAPTER = f"'{os.environ['MASREF']}' run {{case}} -o {{out}}"
OLD = b"the old output"


class Allocations(ProgramTest):
    def run_with(self, fault, words):
        (self.folder / "out").write_bytes(OLD)
        done = subprocess.run(
            [os.environ["MASREF"], *map(str, words), "out"], cwd=self.folder, capture_output=True,
            text=True, errors="replace", timeout=100,
            env={**os.environ, "LD_PRELOAD": os.environ["MASREF_FAULT_LIBRARY"],
                 "MASREF_FAULT": fault, "OMP_NUM_THREADS": "1", "SOURCE_DATE_EPOCH": "0",
                 "TMPDIR": str(self.folder)})
        return done, (self.folder / "out").read_bytes()

    def problem(self, kind, done, written, whole, status):
        if done.returncode == status and written == whole:
            return "the interrupt was ignored" if kind == "signal" else None
        if kind == "signal":
            clear = done.returncode == -signal.SIGINT and "interrupted" in done.stderr
            return None if clear and written in (OLD, whole) else "no clean interrupt"
        if done.returncode != 2 or "memory" not in "".join(done.stderr.splitlines()[-1:]):
            return "no clean refusal"
        return None if written == OLD else "the old output is gone"

    def survives(self, *words):
        done, whole = self.run_with(f"count {7 if EVERY_PLACE else 0}", words)
        self.assertNotEqual(whole, OLD, done.stderr)
        status = done.returncode
        *places, count = [int(line) for line in done.stderr.splitlines() if line.isdigit()]
        files = set(os.listdir(self.folder))
        draw = random.Random(1)
        problems, refused = [], 0
        for kind in ["fail", "starve", "signal"]:
            # The last allocations are made while the output is being written.
            chosen = places if kind == "fail" else places[::10]
            for number in {count, *chosen, *draw.sample(range(1, count + 1), 2)}:
                done, written = self.run_with(f"{kind} {number}", words)
                refused += done.returncode == 2
                problem = self.problem(kind, done, written, whole, status)
                for name in set(os.listdir(self.folder)) - files:
                    problem = f"{name} was left"
                    subprocess.run(["rm", "-r", "--", name], cwd=self.folder)
                if problem:
                    problems.append(f"{kind} {number} of {count}: {problem}: status "
                                    f"{done.returncode}: {done.stderr.strip()[-200:]}")
        self.assertFalse(len(problems), "\n" + "\n".join(problems[:200]))
        self.assertGreater(refused, 0)

    def test_run(self):
        self.survives("run", SMALL, "-o")

    def test_convert(self):
        self.survives("convert", EXAMPLES / "asymmetric-input.txt", "-o")
        self.survives("convert", EXAMPLES / "case-study-1-r2018.json", "--to", "r2018", "-o")

    def test_refpoints(self):
        self.survives("refpoints", EXAMPLES / "case-study-1.json", "--f-step", "0.5", "--refine",
                      "--surface", "--by-area", "-o")

    def test_forecast(self):
        self.survives("forecast", CASES / "forecast-risk-from-states" / "case.json", "--risk",
                      "--probability", "0.4", "--rebuild", "0.5", "-o")

    def test_simulate(self):
        self.survives("simulate", CASES / "missing-observations" / "case.json", "-o")

    def test_sample(self):
        for method in ["parametric", "nuts --warmup 40 --chains 2"]:
            self.survives("sample", CASES / "sample-normal" / "case.json", "--count", "10",
                          "--method", *method.split(), "-o")

    def test_eval(self):
        self.survives("eval", "model_weights", "criterion=1,2,4", "-o")

    def test_ensemble(self):
        matrix = self.write("matrix.csv", "row,base,dome,low M\n1,9,1,2\n2,1,9,3\n3,2,3,25\n")
        self.survives("ensemble", CASES / "model-averaging" / "models.csv", "--weights",
                      "covariance", "--covariance", matrix, "-o")

    def test_compare(self):
        rows = self.table("run", SMALL)
        rows[-3]["value"] = "12345"
        self.survives("compare", SMALL, self.write_rows("candidate.csv", rows), "--json")

    def test_audit(self):
        self.survives("audit", self.write_rows("candidate.csv", self.table("run", SMALL)), "--json")

    def test_verify(self):
        self.survives("verify", CASES / "model-averaging", "--json")

    def test_verify_with_another_program(self):
        self.survives("verify", CASES / "two-fleets-share-z", "--with", ADAPTER, "--markdown")

    def test_stress(self):
        for options in [[], ["--text"]]:
            self.survives("stress", "--cases", 1, "--with", ADAPTER, *options, "--markdown")

    def test_shards_and_merge(self):
        words = ["sample", CASES / "sample-normal/case.json", "--method", "parametric",
                 "--count", 10, "--shard"]
        for part in (1, 2):
            self.masref(*words, f"{part}/2", "-o", f"{part}.json")
        self.survives(*words, "1/2", "-o")
        self.survives("merge", "1.json", "2.json", "-o")

    def test_the_r_programs_output(self):
        rows = self.table("run", EXAMPLES / "asymmetric-input.txt")
        self.survives("convert", self.write("output.txt", r_output(rows, ages=10, years=3)), "-o")

    def test_the_files_of_cpp_mas(self):
        self.write("a_config.json", dumps(cpp_config()))
        self.write("a_data.json", dumps(cpp_data()))
        self.write("output.json", dumps(cpp_output([])))
        self.masref("convert", "a_config.json", "--estimates", "output.json", "-o", "case.json",
                    "--write-observations", "observed.csv")
        self.write("output.json", dumps(cpp_output(self.table("run", "case.json"))))
        self.survives("audit", "output.json", "--case", "a_config.json", "--json")
        self.survives("compare", "a_config.json", "output.json", "--json")

    def test_a_page(self):
        self.survives("run", SMALL, "--html")

    def estimated(self):
        case = example("small-fit.json")
        case["observations"]["file"] = str(EXAMPLES / "small-fit-observed.csv")
        return self.write("case.json", {**case, "estimate": case["estimate"][:2]})

    def test_fit(self):
        self.survives("fit", self.estimated(), "-o")

    def test_diagnose(self):
        self.survives("diagnose", self.estimated(), "--jitter", "1", "--peels", "1", "-o")

    def test_mse(self):
        self.survives("mse", CASES / "strategies-by-recursion/study.json", "-o")

"""Each limit is passed, under a cap on memory and processor time, and is refused in one line."""
import json
import math
import os
import re
import resource
import subprocess

from other_programs import cpp_config, dumps
from program import CASES, EXAMPLES, SOURCE, ProgramTest

HEADER = (SOURCE / "ref/include/masref/limits.h").read_text()
LIMITS = {name: int(value) for name, value in re.findall(r"MAS_(\w+) = (\d+)", HEADER)}
POPULATION = {"name": "cod", "natural_mortality": 0.2, "spawning_time": 0.3,
              "weight": {"model": "empirical", "at_age": 2},
              "maturity": {"model": "empirical", "at_age": 1},
              "recruitment": {"model": "mean", "r0": 1000}}
FLEET = {"name": "trawl", "f": 0.1, "selectivity": {"model": "empirical", "at_age": 1}}


def model(ages=3, years=2, areas=1, seasons=1, populations=1, **more):
    return {"masref": 1, "ages": {"first": 1, "plus": ages}, "years": {"first": 1, "last": years},
            "areas": [f"a{i}" for i in range(areas)], "seasons": [1 / seasons] * seasons,
            "populations": [{**POPULATION, "name": f"p{i}"} for i in range(populations)],
            "fleets": [FLEET], **more}


class Refusals(ProgramTest):
    def capped(self, *words, mib=200, seconds=5):
        def cap():
            resource.setrlimit(resource.RLIMIT_AS, (mib << 20, mib << 20))
            resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds + 1))
        return subprocess.run([os.environ["MASREF"], *map(str, words)], cwd=self.folder, text=True,
                              capture_output=True, preexec_fn=cap,
                              env={**os.environ, "OMP_NUM_THREADS": "1"})

    def beyond(self, limit, words, part="", **cap):
        with self.subTest(limit, command=words[0]):
            done = self.capped(*words, **cap)
            self.assertEqual((done.returncode, done.stderr.count("\n")), (2, 1), done.stderr)
            self.assertRegex(done.stderr, rf"\b{LIMITS[limit]}\b")
            self.assertIn(part, done.stderr)

    def test_the_manual_states_every_limit(self):
        page = (SOURCE / "docs/limits.md").read_text()
        stated = re.findall(r"\| ([\d,]+) \| `MAS_(\w+)` \|", page)
        self.assertEqual({name: int(value.replace(",", "")) for value, name in stated}, LIMITS)

    def test_files(self):
        with open(self.folder / "large", "wb") as large:
            large.truncate((LIMITS["LARGEST_FILE_MIB"] << 20) + 1)
        self.beyond("LARGEST_FILE_MIB", ["run", "large"], "large: larger than")
        values = LIMITS["MOST_VALUES"]
        for limit, command, text, part in [
            ("DEEPEST_NESTING", "run", '{"masref": ' + "[" * 100000, "line 1, column 111"),
            ("MOST_VALUES", "run", '{"masref": [' + "0," * values + "0]}", "values"),
            ("MOST_COLUMNS", "ensemble", "model" + "," * LIMITS["MOST_COLUMNS"], "columns"),
            ("MOST_MODELS", "ensemble",
             "model\n" + "".join(f"{i}\n" for i in range(LIMITS["MOST_MODELS"] + 1)), "models"),
        ]:
            self.beyond(limit, [command, self.write("input", text)], part)

    def test_dimensions(self):
        for limit, case, part in [
            ("MOST_AGES", model(ages=LIMITS["MOST_AGES"] + 1), "ages"),
            ("OLDEST_AGE", model(plus_group={"first_age": 3, "last_age": 10**9}), "last_age"),
            ("MOST_YEARS", model(years=LIMITS["MOST_YEARS"] + 1), "years"),
            ("MOST_SEASONS", model(seasons=LIMITS["MOST_SEASONS"] + 1), "seasons"),
            ("MOST_AREAS", model(areas=LIMITS["MOST_AREAS"] + 1), "areas"),
            ("MOST_ENTRIES", model(fleets=[{}] * (LIMITS["MOST_ENTRIES"] + 1)), "fleets"),
            ("MOST_STEPS", model(years=10000, seasons=365), "years x seasons"),
            ("MOST_SOURCES", model(areas=100, seasons=365), "areas x seasons"),
            ("MOST_CELLS", model(ages=1000, years=10000, areas=100), "populations x areas"),
            ("LARGEST_RUN_MIB", model(ages=1000, years=10000, populations=10), "memory"),
        ]:
            self.beyond(limit, ["run", self.write("case.json", case)], part)
        text = (EXAMPLES / "asymmetric-input.txt").read_text().replace("NArea\n2", "NArea\n1e9")
        self.beyond("MOST_AREAS", ["run", self.write("input.txt", text)], "NArea")

    def test_dimensions_that_other_programs_files_imply(self):
        rows = "".join(f"numbers,{area},{age},{year},5\n" for area, age, year in
                       [(1, 0, 1), *((area, 999, 9999) for area in range(30))])
        self.beyond("MOST_AUDITED_CELLS",
                    ["audit", self.write("got.csv", "quantity,area,age,year,value\n" + rows)],
                    "got.csv: its ages, years")
        text = dumps(cpp_config()).replace('"years": 3', '"years": 10000').replace(
            '"ages": [1, 2, 3, 4]', f'"ages": {list(range(1, 400))}')
        self.beyond("MOST_CONFIG_VALUES", ["convert", self.write("config.json", text)], "years")

    def test_a_value_at_the_end_of_too_long_a_chain_is_listed(self):
        """Origin: analytic. Unfished, the plus group holds R exp(-2 M) / (1 - exp(-M))."""
        case = self.write("case.json", model(years=10000, sexes=["all"], fleets=[]))
        plus = 1000 * math.exp(-0.4) / -math.expm1(-0.2)
        for year, compared in [(100, 2), (10000, 1)]:
            self.write("got.csv", f"quantity,age,year,value\nnumbers,3,1,{plus}\n"
                                  f"numbers,3,{year},{plus}\n")
            done = self.capped("audit", "got.csv", "--case", case, "--json", "-")
            verdict = json.loads(done.stdout)
            self.assertEqual((done.returncode, verdict["compared"]), (0, compared))
            self.assertEqual([gap["what"] for gap in verdict["unchecked"]].count("numbers (1 row)"),
                             2 - compared)

    def test_work(self):
        iterate = {"method": "iterate", "max_iterations": 2 * 10**9}
        case = self.write("case.json", model(ages=1000, areas=100, equilibrium=iterate))
        self.beyond("MOST_WORK_TRILLIONS", ["run", case], "max_iterations")
        self.beyond("MOST_GRID_POINTS", ["refpoints", EXAMPLES / "case-study-1.json", "--f-step",
                                         "1e-4", "--surface"], "surface")
        case = self.write("case.json", model(ages=100, areas=100))
        self.beyond("MOST_WORK_TRILLIONS", ["refpoints", case, "--f-step", "1e-5"], "--f-step")

    def test_the_work_of_fits_samples_forecasts_and_studies(self):
        fit, study = EXAMPLES / "small-fit.json", EXAMPLES / "mse/study.json"
        for limit, words in [
            ("MOST_DRAWS", ["sample", fit, "--count"]),
            ("MOST_CHAINS", ["sample", fit, "--method", "nuts", "--chains"]),
            ("MOST_REFITS", ["diagnose", fit, "--jitter"]),
            ("MOST_FORECAST_REPLICATES", ["forecast", fit, "--replicates"]),
            ("MOST_STUDY_REPLICATES", ["mse", study, "--replicates"]),
        ]:
            self.beyond(limit, [*words, LIMITS[limit] + 1], words[-1])
        self.beyond("MOST_SHARDS", ["mse", study, "-o", "shard", "--shard", "1/1000000"])

        def estimated(years, **sizes):
            by_year = {"by": ["year"], "values": [0.1] * years}
            component = {"quantity": "catch_biomass", "likelihood": "lognormal", "cv": 0.1}
            return self.write("case.json", model(
                years=years, **sizes, fleets=[{**FLEET, "f": by_year}],
                observations={"file": "observed.csv", "components": [component]},
                estimate=[{"parameter": "fleets.trawl.f"}]))

        self.write("observed.csv", "quantity,year,value\ncatch_biomass,1,50\n")
        self.beyond("MOST_FREE_PARAMETERS", ["fit", estimated(LIMITS["MOST_FREE_PARAMETERS"] + 1)])
        case = estimated(2000, ages=20, areas=4)
        self.write("long.json", {"masref_study": 1, "years": 1000, "replicates": 1000,
                                 "operating_models": [{"name": "a", "case": "large.json"}],
                                 "strategies": [{"name": "s", "rule": {"f": 0.1}}]})
        varying = {**POPULATION, "recruitment": {"model": "mean", "r0": 1000, "sigma": 0.5}}
        self.write("large.json", {**model(ages=600, areas=100), "populations": [varying]})
        for words in [["fit", case], ["diagnose", case, "--jitter", "10000"],
                      ["sample", fit, "--method", "nuts", "--count", "1e6", "--thin", "1e6"],
                      ["forecast", "large.json", "--replicates", "1e7"],
                      ["mse", "long.json"]]:
            self.beyond("MOST_WORK_TRILLIONS", words, "too much work", mib=1000)
        self.write("long.json", {"masref_study": 1, "years": LIMITS["MOST_STUDY_YEARS"] + 1})
        self.beyond("MOST_STUDY_YEARS", ["mse", "long.json"], "years")

    def test_an_iteration_that_cannot_settle_stops(self):
        """With one fish in 10^7 dying or moving, a million iterations are far too few."""
        slow = {**POPULATION, "natural_mortality": 1e-7, "movement": [[1 - 1e-7, 1e-7], [0, 1]]}
        case = model(ages=2, areas=2, sexes=["all"], fleets=[], equilibrium={
            "method": "iterate", "tolerance": 1e-300, "max_iterations": 2 * 10**9})
        done = self.capped("run", self.write("case.json", {**case, "populations": [slow]}),
                           seconds=20)
        self.assertEqual(done.returncode, 1, done.stderr)
        self.assertIn(f"in {LIMITS['MOST_EQUILIBRIUM_ITERATIONS']} iterations", done.stderr)

    def test_a_job_within_the_limits_but_not_the_cap_is_told_so(self):
        done = self.capped("run", self.write("case.json", model(ages=1000, years=2000)))
        self.assertEqual((done.returncode, done.stderr), (2, "masref: out of memory\n"))
        self.assertEqual(self.capped("run", CASES / "deviation-penalty/case.json").returncode, 0)

    def test_rows_and_values_counted_as_they_come(self):
        if "MASREF_SLOW" not in os.environ:
            self.skipTest("takes 3 GiB and several seconds; set MASREF_SLOW")
        cap = {"mib": 3000, "seconds": 60}
        small = CASES / "deviation-penalty/case.json"
        wide = "quantity," + ",".join(map(str, range(1000))) + "\n"
        wide += ("n" + "," * 1000 + "\n") * (LIMITS["MOST_ROWS"] // 1000 + 1)
        self.beyond("MOST_ROWS", ["compare", small, self.write("wide.csv", wide)], "line", **cap)
        self.beyond("MOST_ROWS", ["run", self.write("case.json", model(ages=1000, years=2000)),
                                  "-o", "out.csv"], "the results", **cap)
        text = "# NAge\n2\n# NArea\n" + "1 " * LIMITS["MOST_VALUES"]
        self.beyond("MOST_VALUES", ["run", self.write("input.txt", text)], "line 4", **cap)
        matrix = "row,base,dome,low M\n" + "1,1,1,1\n" * (LIMITS["MOST_VALUES"] // 3 + 1)
        self.beyond("MOST_VALUES", ["ensemble", CASES / "model-averaging/models.csv", "--pointwise",
                                    self.write("matrix.csv", matrix)], "line", **cap)

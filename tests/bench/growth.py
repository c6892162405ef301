"""Processor time and peak memory of each job at the usual size, and at ten times that."""
import json
import os
import sys
import tempfile

USUAL = {"years": 40, "ages": 20, "populations": 2}


def write_case(years, ages, populations):
    logistic = {"model": "logistic", "a50": 3, "slope": 0.5}
    by_year = {"by": ["year"], "values": [0.1 + 0.01 * (year % 7) for year in range(years)]}
    population = {
        "natural_mortality": 0.2, "spawning_time": 0.3, "maturity": logistic,
        "growth": {"model": "von_bertalanffy", "l_inf": 80, "k": 0.2, "a0": -0.5},
        "weight": {"model": "allometric", "a": 1e-5, "b": 3}, "movement": [[0.8, 0.2], [0.3, 0.7]],
        "recruitment": {"model": "beverton_holt", "r0": 1e6, "steepness": 0.7}}
    case = {"masref": 1, "ages": {"first": 1, "plus": ages}, "years": {"first": 1, "last": years},
            "areas": ["a", "b"],
            "populations": [{"name": str(i), **population} for i in range(populations)],
            "fleets": [{"name": "trawl", "f": by_year, "selectivity": logistic}],
            "observations": {"components": [
                {"quantity": "catch_biomass", "likelihood": "lognormal", "cv": 0.1},
                {"quantity": "catch_proportion", "likelihood": "multinomial", "n": 100}]}}
    with open("case.json", "w") as stream:
        json.dump(case, stream)


JOBS = {
    "simulate": "simulate case.json -o observed.csv",
    "run, written": "run case.json --observations observed.csv -o results.csv",
    "run, summary": "run case.json --observations observed.csv",
    "refpoints": "refpoints case.json -o points.csv",
    "compare": "compare results.csv results.csv",
}


def measure(words):
    """GNU time is the parent, because a child starts at its parent's peak of memory."""
    seconds = []
    while len(seconds) < 3 and sum(seconds) < 0.5:
        command = ["time", "-f", "%M", "-o", "peak", os.environ["MASREF"], *words.split()]
        child = os.posix_spawnp("time", command, {**os.environ, "OMP_NUM_THREADS": "1"},
                                file_actions=[(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)])
        _, status, usage = os.wait4(child, 0)
        if status != 0:
            sys.exit(f"masref {words} failed")
        seconds.append(usage.ru_utime + usage.ru_stime)
    with open("peak") as stream:
        return min(seconds), int(stream.read()) / 1024


def measure_jobs(**sizes):
    write_case(**{**USUAL, **sizes})
    return {name: measure(words) for name, words in JOBS.items()}


with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    usual = measure_jobs()
    larger = {size: measure_jobs(**{size: 10 * USUAL[size]}) for size in USUAL}
print("The usual case has", ", ".join(f"{count} {size}" for size, count in USUAL.items()))
print(f"{'':14}{'usual':>20}" + "".join(f"{size + ' x 10':>20}" for size in USUAL))
print(f"{'':14}{'ms':>12}{'MiB':>8}" + f"{'time':>12}{'memory':>8}" * len(USUAL))
for name, (seconds, mib) in usual.items():
    print(f"{name:14}{1000 * seconds:12.1f}{mib:8.1f}" + "".join(
        f"{jobs[name][0] / seconds:11.1f}x{jobs[name][1] / mib:7.1f}x" for jobs in larger.values()))

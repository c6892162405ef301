"""Usage: random_against_r.py GENERATOR JOB COUNT [PLACES]

Runs random cases in R and in C. Every row from R must be in the C, and for most jobs the reverse
too. The jobs are listed below. Cases with more than PLACES populations times areas are skipped.
A case that fails is kept in the present folder. A job also fails if its cases, being too few, lack
a choice that it is there to cover.
"""
import collections
import csv
import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from random import Random

sys.dont_write_bytecode = True
import random_settings as settings  # noqa: E402

# For each job: the command, its options, and the tolerance. A refined maximum is as good as the
# slopes from differences that place it; optim places the best F by area to about 1e-6.
JOBS = {
    "run": ("run", "", "--rtol 1e-10"),
    "objective": ("run", "", "--rtol 1e-10"),
    "forecast": ("forecast", "--years 2 --f 0.35", "--rtol 1e-10"),
    "f_reference": ("forecast", "--years 2", "--rtol 1e-7"),
    "refpoints": ("refpoints", "--f-step 0.2 --f-max 1.6", "--rtol 1e-10"),
    "refine": ("refpoints", "--f-step 0.4 --f-max 1.6 --refine", "--rtol 1e-8"),
    "surface": ("refpoints", "--f-step 0.4 --f-max 0.8 --surface", "--rtol 1e-10"),
    "by_area": ("refpoints", "--f-step 0.8 --f-max 1.6", "--rtol 1e-4 --atol 1e-6"),
}
# The fields and words that must be in some case of a job.
STEP = """a95 rate weighed_at_start spawning_at_start area_shares female_share f_before_spawning
    m_before_spawning after_ageing before_mortality movement_rates retention discard_mortality"""
YEARS = "deviation_years bias_ramp first_recruits keeps_r0 survival age_zero"
MEANING_OF_F = "f_years as_fished apical mean_f_ages"
COVERS = {
    "run": f"{STEP} {YEARS} pulse iterate initial_catch",
    "objective": """log_sigma two_pi log_observed coefficient logistic_normal survival bias_ramp
        deviation_years catch_sex_age_proportion survey_sex_age_proportion catch_biomass_proportion
        survey_biomass_proportion discard_numbers discard_biomass discard_proportion""",
    "forecast": f"{STEP} {YEARS} {MEANING_OF_F}",
    "f_reference": "f_reference share percentage",
    "refpoints": f"{STEP} {MEANING_OF_F}",
    "surface": "as_fished",
}
NOT_IN_R = ["data_checksum"]
# Sums of gains and losses, which may cancel to almost nothing, and what their terms are parts of.
SIGNED = {"growth_biomass": "biomass", "survival_gain_biomass": "biomass",
          "survival_gain": "numbers"}
generator, job, count = sys.argv[1], sys.argv[2], int(sys.argv[3])
count *= int(os.environ.get("MASREF_R_TIMES", 1))  # for a longer campaign
most_places = float(sys.argv[4]) if len(sys.argv) > 4 else float("inf")
command, options, tolerance = JOBS[job]


def masref(*words, check=True):
    done = subprocess.run([os.environ["MASREF"], *words], capture_output=True, text=True)
    if check and done.returncode != 0:
        sys.exit(done.stderr)
    return done


def read_rows(path):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def write_rows(path, rows, more=()):
    with open(path, "w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, ["quantity", *settings.PLACE, "item", "value", *more])
        writer.writeheader()
        writer.writerows(rows)


def options_for(seed):
    by_area = [["--by-area"], ["--keep", "0.35"]][seed % 2] if job == "by_area" else []
    return options.split() + by_area


def places(seed):
    case = json.loads(Path(f"{seed}.json").read_text())
    return len(case["populations"]) * len(case.get("areas", [1]))


def add_forecast(case, random, path):
    """Draws the settings until they suit the job, and any point that they name exists."""
    for _ in range(100):
        case.pop("forecast", None)
        if settings.add_forecast(case, random, 2) == (job == "f_reference"):
            path.write_text(json.dumps(case))
            done = masref(command, path, *options.split(), "-o", "c.csv", check=False)
            if done.returncode == 0:
                return
    sys.exit(done.stderr)


def prepare(seed):
    """Adds the job's settings to a case, and returns its command line for R."""
    path, observed, random = Path(f"{seed}.json"), f"{seed}-observed.csv", Random(seed)
    case = json.loads(path.read_text())
    if command == "refpoints":
        settings.add_reference_points(case, random)
        path.write_text(json.dumps(case))
    if command == "forecast":
        add_forecast(case, random, path)
    if job == "objective":
        masref("run", path, "-o", "c.csv")
        spreads = ["cv", "sd", "n"]
        write_rows(observed, settings.add_observations(case, read_rows("c.csv"), random), spreads)
        settings.add_priors(case, random)
        case["observations"]["file"] = observed
        path.write_text(json.dumps(case))
        masref("simulate", path, "-o", "c.csv")
        write_rows(observed, settings.spoil(read_rows("c.csv"), random), spreads)
    return "\t".join([command, str(path), f"{seed}.csv", *options_for(seed)]) + "\n"


def drop_incomparable(path, from_r):
    rows = read_rows(path)
    # Any F is best in an area without fish. Where R takes nothing, only the yield is compared.
    barren = [row["area"] for row in from_r
              if row["quantity"] == "optimal_yield" and float(row["value"]) == 0]
    dropped = [row for row in rows if row["quantity"] in NOT_IN_R
               or row["quantity"] == "optimal_f" and row["area"] in barren]
    write_rows(path, [row for row in rows if row not in dropped])


def drop_cancelled(paths):
    """Drops the signed sums on which two tables differ by no more than the rounding of the terms:
    1e-14 of the numbers or biomass of that group and step."""
    def group(row, quantity):
        return quantity, *(row[name] for name in settings.PLACE if name != "age")

    tables = [read_rows(path) for path in paths]
    from_c, from_r = collections.Counter(), collections.Counter()
    for sums, rows in zip([from_c, from_r], tables):
        for row in rows:
            sums[group(row, row["quantity"])] += float(row["value"])

    def cancelled(row):
        key = group(row, row["quantity"])
        return (key[0] in SIGNED and key in from_c and key in from_r
                and abs(from_c[key] - from_r[key]) <= 1e-14 * from_c[group(row, SIGNED[key[0]])])

    for path, rows in zip(paths, tables):
        write_rows(path, [row for row in rows if not cancelled(row)])


def judge(seed):
    """The verdict, or None with a message if the two differ."""
    masref(command, f"{seed}.json", "-o", "c.csv", *options_for(seed))
    if job != "run" and command != "forecast":
        from_r = read_rows(f"{seed}.csv")
        for path in ["c.csv", f"{seed}.csv"]:
            drop_incomparable(path, from_r)
    compare = ["compare", "c.csv", f"{seed}.csv", *tolerance.split(), "--json", "-"]
    done = masref(*compare, check=False)
    if done.returncode == 1:
        drop_cancelled(compare[1:3])
        done = masref(*compare, check=False)
    verdict = json.loads(done.stdout) if done.stdout else None
    allowed = ["left_out", "absent"] if command == "forecast" else []
    if done.returncode == 0 and all(note["kind"] in allowed for note in verdict["not_checked"]):
        return verdict, ""
    return None, done.stderr


oracle = Path(os.environ["MASREF_SOURCE"]) / "oracle" / "r" / "masref.R"
home = Path.cwd()
failed, compared, worst = 0, 0, 0
with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    subprocess.run([generator, str(count), command], check=True)
    seeds = [seed for seed in range(count) if places(seed) <= most_places]
    Path("list").write_text("".join(map(prepare, seeds)))
    drawn = "".join(Path(f"{seed}.json").read_text() for seed in seeds)
    lacking = [word for word in COVERS.get(job, "").split() if f'"{word}"' not in drawn]
    subprocess.run(["Rscript", oracle, "batch", "list"], check=True)
    for seed in seeds:
        verdict, message = judge(seed)
        if verdict is None:
            failed += 1
            kept = shutil.copy(f"{seed}.json", home / f"failed-against-r-{seed}.json")
            if job == "objective":
                shutil.copy(f"{seed}-observed.csv", home)
            print(f"Seed {seed}, kept as {kept}\n{message}")
        else:
            compared += verdict["compared"]
            worst = max(worst, *(each["worst"]["error"] for each in verdict["quantities"]))
print(f"{len(seeds) - failed} of {len(seeds)} cases agree: {compared} values, "
      f"worst error {worst:.1e}")
if lacking:
    print("No case has", ", ".join(lacking))
sys.exit(failed > 0 or compared == 0 or len(lacking) > 0)

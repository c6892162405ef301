"""Usage: random_against_r.py GENERATOR run|refpoints|forecast COUNT

Runs random cases in R and in C. Every row from R must be in the C to 1e-10, and for `run` the
reverse too. A case that fails is kept in the present folder.
"""
import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

generator, command, count = sys.argv[1], sys.argv[2], int(sys.argv[3])
grid = {"refpoints": {"--f-step": "0.2", "--f-max": "1.6"},
        "forecast": {"--years": "2", "--f": "0.35"}}.get(command, {})
r_words = [*grid.values()] if command == "refpoints" else [*sum(grid.items(), ())]
allowed = ["left_out", "absent"] if grid else []
oracle = Path(os.environ["MASREF_SOURCE"]) / "oracle" / "r" / "masref.R"
failed, compared, worst = 0, 0, 0
with tempfile.TemporaryDirectory() as folder:
    subprocess.run([generator, str(count), command], cwd=folder, check=True)
    Path(folder, "list").write_text("".join(
        "\t".join([command, f"{n}.json", f"{n}.csv", *r_words]) + "\n" for n in range(count)))
    subprocess.run(["Rscript", oracle, "batch", "list"], cwd=folder, check=True)
    for seed in range(count):
        subprocess.run([os.environ["MASREF"], command, f"{seed}.json", "-o", "c.csv",
                        *map("=".join, grid.items())], cwd=folder, check=True)
        done = subprocess.run([os.environ["MASREF"], "compare", "c.csv", f"{seed}.csv",
                               "--rtol", "1e-10", "--json", "-"],
                              cwd=folder, capture_output=True, text=True)
        verdict = json.loads(done.stdout) if done.stdout else None
        if done.returncode != 0 or any(note["kind"] not in allowed
                                       for note in verdict["not_checked"]):
            failed += 1
            kept = shutil.copy(Path(folder, f"{seed}.json"), f"failed-against-r-{seed}.json")
            print(f"Seed {seed}, kept as {Path(kept).resolve()}\n{done.stderr}")
        else:
            compared += verdict["compared"]
            worst = max(worst, *(each["worst"]["error"] for each in verdict["quantities"]))
print(f"{count - failed} of {count} cases agree: {compared} values, worst error {worst:.1e}")
sys.exit(failed > 0)

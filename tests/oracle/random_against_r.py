"""Usage: random_against_r.py GENERATOR COUNT

Runs random cases in R and in C. Every row of each must be in the other, to 1e-10. A case that
fails is kept in the present folder.
"""
import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

generator, count = sys.argv[1], int(sys.argv[2])
oracle = Path(os.environ["MASREF_SOURCE"]) / "oracle" / "r" / "masref.R"
failed, compared, worst = 0, 0, 0
with tempfile.TemporaryDirectory() as folder:
    subprocess.run([generator, str(count)], cwd=folder, check=True)
    Path(folder, "list").write_text("".join(f"run\t{n}.json\t{n}.csv\n" for n in range(count)))
    subprocess.run(["Rscript", oracle, "batch", "list"], cwd=folder, check=True)
    for seed in range(count):
        done = subprocess.run([os.environ["MASREF"], "compare", f"{seed}.json", f"{seed}.csv",
                               "--rtol", "1e-10", "--json", "-"],
                              cwd=folder, capture_output=True, text=True)
        verdict = json.loads(done.stdout) if done.stdout else None
        if done.returncode != 0 or verdict["not_checked"]:
            failed += 1
            kept = shutil.copy(Path(folder, f"{seed}.json"), f"failed-against-r-{seed}.json")
            print(f"Seed {seed}, kept as {Path(kept).resolve()}\n{done.stderr}")
        else:
            compared += verdict["compared"]
            worst = max(worst, *(each["worst"]["error"] for each in verdict["quantities"]))
print(f"{count - failed} of {count} cases agree: {compared} values, worst error {worst:.1e}")
sys.exit(failed > 0)

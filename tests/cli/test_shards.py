"""--shard and masref merge, on stress. The expected result is always the single run's."""
import os
import shlex
import shutil
import subprocess
import unittest

from program import EXAMPLES, ProgramTest

# Counts its calls, and is right.
RIGHT = "echo >> calls; " + shlex.quote(os.environ["MASREF"]) + " run {case} -o {out}"
STRESS = ["stress", "--with", RIGHT, "--cases", "5"]


class Shards(ProgramTest):
    def shards(self, words, count, folder="shards", statuses=None):
        (self.folder / folder).mkdir()
        for shard in range(1, count + 1):
            self.masref(*words, "--shard", f"{shard}/{count}", "-o", f"{folder}/{shard}.json",
                        status=statuses[shard - 1] if statuses else 0)

    def calls(self):
        return len((self.folder / "calls").read_text())

    def test_a_merge_stops_at_the_first_failure_and_runs_nothing(self):
        # The case with seed 4 is answered wrongly, and that with seed 6 not at all.
        wrong = ("echo >> calls; if grep -q 'title.* 4\\b' {case}; then "
                 "printf 'quantity,value\\nnumbers,-1\\n' > {out}; "
                 "elif ! grep -q 'title.* 6\\b' {case}; then " + RIGHT + "; fi")
        words = ["stress", "--with", wrong, "--cases", 7]
        single = self.masref(*words, status=1)
        self.assertIn("3 passed, 1 failed", single.stdout)
        (self.folder / "stress-failure").rename(self.folder / "single")
        self.shards(words, 3, statuses=[0, 1, 1])
        before = self.calls()
        merged = self.masref("merge", "shards", status=1)
        self.assertEqual((merged.stdout, merged.stderr, self.calls()),
                         (single.stdout, single.stderr, before))
        self.masref("merge", "shards", "--save", "other", status=1)
        for name in ["case.json", "expected.csv", "about.json"]:
            self.assertEqual((self.folder / "other" / name).read_bytes(),
                             (self.folder / "single" / name).read_bytes())

    def test_only_one_whole_run_is_merged(self):
        self.shards(STRESS, 6)
        self.assertEqual(self.masref("merge", "shards").stdout, self.masref(*STRESS).stdout)
        self.refuses(["merge", "shards/2.json", "shards/6.json"], "4 of 6 shards missing: 1,3-5")
        self.refuses(["merge", "shards", "shards/3.json"], "both shard 3 of 6")
        self.refuses(["merge", "shards", "--observations", "a"], "does not go with shards of")
        self.refuses(["merge", "shards", "-o", "shards/1.json"], "would replace an input")
        self.refuses(["merge", EXAMPLES / "case-study-1.json"], "written with --shard")
        self.refuses(["merge", self.write("table.csv", "quantity,value\n")], "not a shard")
        text = (self.folder / "shards/2.json").read_text()
        for old, new, part in [("[1, 0, 0, 0", "[2, 0, 0, 0", "changed or damaged"),
                               ('"masref_shard": 1', '"masref_shard": 2', "expected format 1"),
                               (text[-60:], "", "line")]:
            self.write("shards/2.json", text.replace(old, new))
            self.refuses(["merge", "shards"], "shards/2.json", part)
        for words, part in [(["--shard", "2/6", "--seed", 2], "different inputs, options or seeds"),
                            (["--shard", "2/7"], "one of 7")]:
            self.masref(*STRESS, *words, "-o", "shards/2.json")
            self.refuses(["merge", "shards"], "shards/2.json", part)

    def test_mistakes_are_named(self):
        for shard in ["0/3", "4/3", "2", "2/", "/3", "1/2/3", "-1/3", "1.5/3", "1/100001"]:
            self.refuses([*STRESS, "--shard=" + shard, "-o", "a"], "expected K/N")
        self.refuses([*STRESS, "--shard", "1/2"], "expected -o FILE")
        self.refuses([*STRESS, "--resume"], "expected --shard")
        self.refuses([*STRESS, "-o", "a"], "expected --shard")
        self.refuses([*STRESS, "--shard", "1/2", "-o", "a", "--save", "b"], "'masref merge'")
        self.assertEqual(list(self.folder.iterdir()), [])

    @unittest.skipUnless(shutil.which("parallel"), "needs GNU parallel")
    def test_under_gnu_parallel(self):
        (self.folder / "shards").mkdir()
        subprocess.run(["parallel", "-q", "-j2", os.environ["MASREF"], *STRESS, "--shard", "{}/3",
                        "--resume", "-o", "shards/{}.json", ":::", "1", "2", "3"],
                       cwd=self.folder, check=True, capture_output=True,
                       env={**os.environ, "HOME": str(self.folder)})
        self.assertEqual(self.masref("merge", "shards").stdout, self.masref(*STRESS).stdout)

    def test_an_interrupted_job_array_resumes(self):
        def submit(*tasks):
            for task in tasks:
                subprocess.run([EXAMPLES / "shards.slurm", "3", "my shards", *STRESS],
                               cwd=self.folder, check=True, capture_output=True,
                               env={**os.environ, "SLURM_ARRAY_TASK_ID": str(task)})

        submit(1, 3)
        self.write("my shards/.masref-1-0.tmp", '{"masref_shard": 1, "ver')
        self.refuses(["merge", "my shards"], "missing: 2")
        submit(1, 2, 3)
        self.assertEqual(self.calls(), 5)
        self.assertEqual(self.masref("merge", "my shards").stdout, self.masref(*STRESS).stdout)

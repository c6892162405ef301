"""A full disk and an interrupt: one message, the old output whole, and nothing left behind."""
import json
import os
import resource
import select
import shutil
import signal
import subprocess

from program import CASES, EXAMPLES, ProgramTest

CASE = EXAMPLES / "case-study-1.json"
OBSERVED = CASES / "case-study-1-objective" / "case.json"
WRITERS = [["run", CASE, "-o"], ["refpoints", CASE, "-o"], ["convert", CASE, "-o"],
           ["simulate", OBSERVED, "-o"], ["verify", CASES / "model-averaging", "--json"],
           *[["compare", CASE, "candidate.csv", option]
             for option in ["--json", "--junit", "--markdown"]]]


class Accidents(ProgramTest):
    def start(self, *words, **options):
        options = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, **options}
        environment = {**os.environ, "TMPDIR": str(self.folder)}
        if "preexec_fn" in options:  # A limit on file size would cut gcov's counts short too.
            environment["GCOV_PREFIX"] = os.devnull
        process = subprocess.Popen([os.environ["MASREF"], *map(str, words)], cwd=self.folder,
                                   env=environment, text=True, **options)
        self.addCleanup(process.kill)
        return process

    def assert_ends(self, process, status, message, *files):
        self.assertIn(message, process.communicate(timeout=60)[1])
        self.assertEqual(process.returncode, status)
        self.assertEqual(sorted(os.listdir(self.folder)), sorted(files))

    def test_a_file_that_cannot_grow_leaves_the_old_one(self):
        self.masref("run", CASE, "-o", "candidate.csv")
        for words in WRITERS:
            with self.subTest(words[0]):
                old = self.write("old", "the old output")
                process = self.start(*words, old.name, preexec_fn=lambda: resource.setrlimit(
                    resource.RLIMIT_FSIZE, (64, 64)))
                self.assert_ends(process, 2, "masref: old: cannot write: File too large\n",
                                 "old", "candidate.csv")
                self.assertEqual(old.read_text(), "the old output")

    def test_a_full_disk_is_no_fault_of_another_program(self):
        for words in [["stress"], ["verify", CASES / "asymmetric-r2018"]]:
            with self.subTest(words[0]):
                process = self.start(*words, "--with", ": {case} {out}", preexec_fn=lambda:
                                     resource.setrlimit(resource.RLIMIT_FSIZE, (64, 64)))
                self.assert_ends(process, 2, "case.json: cannot write: File too large\n")

    def test_a_full_device_is_reported(self):
        for words in [["-o", "/dev/full"], ["-o", "-"], []]:
            with self.subTest(words), open("/dev/full", "w") as full:
                self.assert_ends(self.start("run", CASE, *words, stdout=full), 2,
                                 "No space left on device\n")

    def test_an_interrupt_ends_the_outside_programs(self):
        """They hold a pipe open, so its end shows that they are gone, and their children too."""
        os.mkfifo(self.folder / "pipe")
        command = "exec 3> pipe; sleep 100 & echo >&3; wait # {case} {out}"
        for number, words in [(signal.SIGINT, ["verify", "--jobs", "3", "--json", "old", CASES]),
                              (signal.SIGTERM, ["verify", "--jobs", "1", "--json", "old", CASES]),
                              (signal.SIGHUP, ["stress"])]:
            with self.subTest(number.name):
                old = self.write("old", "the old output")
                process = self.start(*words, "--with", command,
                                     preexec_fn=lambda: signal.signal(number, signal.SIG_DFL))
                with open(self.folder / "pipe", "rb", buffering=0) as pipe:
                    pipe.read(1)
                    process.send_signal(number)
                    self.assert_ends(process, -number, "masref: interrupted", "old", "pipe")
                    while select.select([pipe], [], [], 20)[0] or self.fail("one still runs"):
                        if not pipe.read(1):
                            break
                self.assertEqual(old.read_text(), "the old output")

    def test_a_case_may_not_write_a_file(self):
        case = shutil.copytree(CASES / "model-averaging", self.folder / "case")
        about = json.loads((case / "about.json").read_text())
        for words in [["-o", "written.csv"], ["-o=written.csv"], ["-o", "-"]]:
            self.write("case/about.json", {**about, "command": about["command"] + words})
            self.assertIn("about.json: command: -o: expected no option that writes a file",
                          self.masref("verify", case, status=1).stdout)
            self.assertEqual(os.listdir(self.folder), ["case"])

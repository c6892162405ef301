"""Running a built tree's tests with some objects replaced. The source is never written to."""
import json
import os
import resource
import shlex
import shutil
import signal
import subprocess
from dataclasses import dataclass
from pathlib import Path

from mutants import digest

# These and the cases run under AddressSanitizer, as in CI, since a loop that runs over may change
# no result.
SANITIZED = ("unit",)
LONGEST_WAIT = 1800


@dataclass(frozen=True)
class Test:
    name: str
    program: str  # the target that it runs
    command: list[str]
    environment: dict[str, str]
    sanitized: bool
    version: str  # changes with the program, the test or its cases


class Workshop:
    def __init__(self, root: Path, build: Path) -> None:
        self.root, self.build, self.scratch = root, build, build / "scratch"
        self.scratch.mkdir(exist_ok=True)
        self.compilations = {
            os.path.relpath(entry["file"], root): shlex.split(entry["command"])
            for entry in json.loads((build / "compile_commands.json").read_text())}
        self.links: dict[str, list[str]] = {}

    def output(self, *command: str) -> str:
        return subprocess.run(command, cwd=self.build, check=True, stdout=subprocess.PIPE,
                              text=True).stdout

    def suites(self) -> list[Test]:
        """The cases of each command as one test, so that a mutant that dies early costs little."""
        masref, links = self.build / "masref", self.build / "suites"
        shutil.rmtree(links, ignore_errors=True)
        for about in (self.root / "cases").glob("*/about.json"):
            folder = links / json.loads(about.read_text()).get("command", ["run"])[0]
            folder.mkdir(parents=True, exist_ok=True)
            (folder / about.parent.name).symlink_to(about.parent)
        return [Test(f"cases/{folder.name}", "masref", [str(masref), "verify", str(folder)], {},
                     True, digest(*map(Path.read_bytes, [masref, *sorted(folder.glob("*/*.*"))])))
                for folder in sorted(links.iterdir())]

    def tests(self, labels: list[str]) -> list[Test]:
        """The case suite, and CTest's tests that have these labels."""
        masref, found = self.build / "masref", self.suites()
        for test in json.loads(self.output("ctest", "--show-only=json-v1"))["tests"]:
            about = {entry["name"]: entry["value"] for entry in test["properties"]}
            label, command = about.get("LABELS", [""])[0], test.get("command", [])
            if label not in labels or not command:
                continue
            own = [Path(word) for word in command if word.startswith(f"{self.build}/")]
            program = own[0] if own else masref
            scripts = (self.root / "tests").glob("/test_".join(test["name"].rsplit("/", 1)) + ".*")
            found.append(Test(
                test["name"], str(program.relative_to(self.build)), command,
                dict(setting.split("=", 1) for setting in about.get("ENVIRONMENT", [])),
                label in SANITIZED,
                digest(test["name"], *(path.read_bytes() for path in [program, *scripts]))))
        return found

    def compile(self, file: str, source: str, name: str, *flags: str) -> Path | None:
        """The object of `source` in place of `file`, or None if it does not compile."""
        words = self.compilations[file]
        made, copy = self.scratch / f"{name}.o", self.scratch / name / Path(file).name
        copy.parent.mkdir(exist_ok=True)
        copy.write_text(source)
        done = subprocess.run(
            [*words[:words.index("-o")], *flags, "-w", f"-I{(self.root / file).parent}",
             "-o", str(made), "-c", str(copy)], cwd=self.build, capture_output=True)
        return made if done.returncode == 0 else None

    def link(self, program: str, objects: list[Path], *flags: str) -> Path:
        """The objects come before the libraries, whose own copies are then never taken."""
        if program not in self.links:
            line = self.output("ninja", "-t", "commands", "-s", program)
            self.links[program] = shlex.split(next(part for part in line.split(" && ")
                                                   if " -o " in part))
        words = self.links[program].copy()
        made = self.scratch / Path(program).name
        words[words.index("-o") + 1] = str(made)
        self.output(words[0], "-fuse-ld=gold", *flags, *map(str, objects), *words[1:])
        return made

    def run(self, test: Test, program: Path, seconds: float) -> tuple[int, float]:
        """The exit status and the processor time. The limit is on each process's processor time, so
        that a busy machine kills no mutant."""
        def limit() -> None:
            resource.setrlimit(resource.RLIMIT_CPU, (int(seconds) + 1,) * 2)
            resource.setrlimit(resource.RLIMIT_FSIZE, (1 << 30,) * 2)
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_DATA, (-1 if test.sanitized else 2 << 30,) * 2)

        def swapped(word: str) -> str:
            return str(program) if word == str(self.build / test.program) else word

        environment = {
            **os.environ, **{name: swapped(value) for name, value in test.environment.items()},
            "OMP_NUM_THREADS": "1", "OMP_WAIT_POLICY": "passive",
            "ASAN_OPTIONS": "symbolize=0:hard_rss_limit_mb=2000:exitcode=99"}
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        with subprocess.Popen(list(map(swapped, test.command)), cwd=self.scratch, env=environment,
                              stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                              stderr=subprocess.DEVNULL, preexec_fn=limit,
                              process_group=0) as process:
            try:
                status = process.wait(LONGEST_WAIT)
            except BaseException:
                os.killpg(process.pid, signal.SIGKILL)
                raise
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        return status, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime

"""Changes ref/ in small wrong ways, and reports the changes that no test notices."""
import argparse
import csv
import json
import multiprocessing
import re
import sys
from collections import Counter
from collections.abc import Iterator
from multiprocessing.pool import Pool
from pathlib import Path
from typing import TypedDict

from mutants import Mutant, digest, shuffled
from survey import Reach, reaches, survey
from workshop import Test, Workshop

ROOT = Path(__file__).resolve().parents[2]
HELD_ROOMS = ["curves", "population", "refpoints", "objective", "ensemble"]
OTHER_ROOMS = ["base", "case", "fitting", "advice"]
LEAST_SCORE = 95.0
OWN_TESTS = (rf"^cases/(run|eval|refpoints|ensemble)$|^unit/(densities|{'|'.join(HELD_ROOMS)})/"
             r"|^cli/(eval|objective|ensemble|\w+_edges)$")


class Record(TypedDict):
    key: str  # of the mutant and its file's text
    outcome: str  # killed, survived, equivalent or invalid
    killer: str
    passed: list[str]  # the versions of the tests that it has passed


def allowed_seconds(reach: Reach) -> float:
    """A mutant that takes this much longer than the test does at -O0 is taken to loop."""
    return 0.5 + 5.0 * reach["seconds"]


class Trials:
    """Each trial goes into a journal, so that a later run repeats none."""

    def __init__(self, shop: Workshop, tests: list[tuple[Test, Reach]]) -> None:
        self.shop, self.tests = shop, tests
        self.journal = shop.build / "journal.jsonl"
        self.journal.touch()
        records = map(json.loads, self.journal.read_text().split("\n")[:-1])
        self.records: dict[str, Record] = {record["key"]: record for record in records}

    def is_same_code(self, file: str, *sources: str) -> bool:
        made = (self.shop.compile(file, source, "plain") for source in sources)
        return len({path and path.read_bytes() for path in made}) == 1

    def fails(self, test: Test, reach: Reach, program: Path) -> bool:
        """A test of the whole program may wait by the clock, so it must fail twice."""
        return all(self.shop.run(test, program, allowed_seconds(reach))[0] != 0
                   for _ in range(2 if test.name.startswith("cli/") else 1))

    def attempt(self, mutant: Mutant, source: str, tests: list[tuple[Test, Reach]],
                record: Record) -> str:
        shop, text = self.shop, mutant.applied_to(source)
        sanitized = shop.compile(mutant.file, text, "sanitized", "-O0",
                                 "-fsanitize=address,bounds", "-fsanitize-undefined-trap-on-error")
        if sanitized is None:
            return "invalid"
        plain = None
        linked: dict[str, bool] = {}
        for test, reach in tests:
            if plain is None and not test.sanitized:
                plain = shop.compile(mutant.file, text, "plain")
            if linked.get(test.program) != test.sanitized:
                linked[test.program] = test.sanitized
                if test.sanitized or plain is None:
                    shop.link(test.program, [sanitized], "-fsanitize=address")
                else:
                    shop.link(test.program, [plain])
            program = shop.scratch / Path(test.program).name
            if self.fails(test, reach, program):
                record["killer"] = test.name
                return "killed"
            record["passed"].append(test.version)
        return "equivalent" if self.is_same_code(mutant.file, source, text) else "survived"

    def check_control(self) -> None:
        """Linked and run as a mutant is, the unchanged code must pass."""
        file = "ref/base/pool.c"
        unchanged = self.shop.compile(file, (ROOT / file).read_text(), "control",
                                      "-fsanitize=address")
        for test, reach in self.tests:
            flags = ["-fsanitize=address"] if test.sanitized else []
            passed = self.shop.scratch / f"control-{test.version}"
            if passed.exists():
                continue
            program = self.shop.link(test.program, [unchanged] if flags and unchanged else [],
                                     *flags)
            if self.shop.run(test, program, allowed_seconds(reach))[0] != 0:
                raise SystemExit(f"ci/mutate: {test.name} fails with no mutant")
            passed.touch()

    def outcome(self, mutant: Mutant) -> str:
        source = (ROOT / mutant.file).read_text()
        key = digest(mutant.name, source)
        record = self.records.get(key, Record(key=key, outcome="", killer="", passed=[]))
        due = [(test, reach) for test, reach in self.tests
               if test.version not in record["passed"] and reaches(reach, mutant)]
        if record["outcome"] == "" or (record["outcome"] == "survived" and due):
            record["outcome"] = self.attempt(mutant, source, due, record)
            with self.journal.open("a") as journal:
                print(json.dumps(record), file=journal)
        return record["outcome"]


own_trials: list[Trials] = []  # one, in each process of the pool


def equivalents() -> set[str]:
    with open(Path(__file__).with_name("equivalent.csv"), newline="") as stream:
        return {row["mutant"] for row in csv.DictReader(stream) if row["reason"].strip()}


def work_alone(trials: Trials) -> None:
    """Gives a process of the pool its own folder."""
    own_trials.append(trials)
    trials.shop.scratch /= multiprocessing.current_process().name
    trials.shop.scratch.mkdir(exist_ok=True)


def outcome_of(mutant: Mutant) -> str:
    return own_trials[0].outcome(mutant)


def sample(pool: Pool, mutants: list[Mutant], count: int) -> Iterator[tuple[Mutant, str]]:
    """The first `count` that compile, with their outcomes."""
    while count > 0 and mutants:
        batch, mutants = mutants[:count], mutants[count:]
        for mutant, outcome in zip(batch, pool.imap(outcome_of, batch)):
            if outcome != "invalid":
                count -= 1
                yield mutant, outcome


def try_room(pool: Pool, mutants: list[Mutant], count: int) -> Iterator[str]:
    """Those listed as equivalent are tried too, so that a wrong entry shows."""
    listed = equivalents()
    for mutant, outcome in sample(pool, mutants, count):
        if mutant.name in listed and outcome == "killed":
            print(f"{mutant.name} is listed as equivalent, but a test kills it")
        elif mutant.name in listed and outcome == "survived":
            outcome = "equivalent"
        if outcome == "survived":
            print(f"Survived: {mutant.name} {mutant.file}:{mutant.line} {mutant.function} "
                  f"({mutant.kind})\n  - {mutant.text.strip()}\n  + {mutant.changed_line.strip()}",
                  flush=True)
        yield outcome


def print_scores(counts: dict[str, Counter[str]]) -> bool:
    """Whether every room that is held to the score reaches it."""
    print(f"\n{'room':<12}{'killed':>8}{'survived':>10}{'equivalent':>12}{'score':>9}")
    passed = True
    for room, count in {**counts, "all": sum(counts.values(), Counter[str]())}.items():
        score = 100.0 * count["killed"] / max(count["killed"] + count["survived"], 1)
        low = room in HELD_ROOMS and score < LEAST_SCORE
        passed = passed and not low
        print(f"{room:<12}{count['killed']:>8}{count['survived']:>10}{count['equivalent']:>12}"
              f"{score:>8.1f}%" + (f"  below {LEAST_SCORE:g}%" if low else ""))
    return passed


def main() -> int:
    parser = argparse.ArgumentParser(prog="ci/mutate", description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=60,
                        help="mutants in each room that is held to 95%%; the others get a quarter")
    parser.add_argument("--all", action="store_true",
                        help="every mutant of those rooms, against their own quick tests")
    parser.add_argument("--rooms", nargs="+", choices=HELD_ROOMS + OTHER_ROOMS,
                        default=HELD_ROOMS + OTHER_ROOMS, metavar="ROOM")
    parser.add_argument("--labels", nargs="*", default=["unit", "property", "cli"],
                        metavar="LABEL", help="the tests to run after the case suite")
    parser.add_argument("--only", default="", metavar="PATTERN",
                        help="only tests whose names hold this regular expression")
    parser.add_argument("--slowest", type=float, default=5.0, metavar="SECONDS",
                        help="leave out tests that take more processor time than this at -O0")
    parser.add_argument("--jobs", type=int, help="mutants at a time; by default one a processor")
    if parser.parse_args().all:
        parser.set_defaults(count=sys.maxsize, rooms=HELD_ROOMS, only=OWN_TESTS)
    options = parser.parse_args()
    shop = Workshop(ROOT, ROOT / "build-mutate")
    tests = [test for test in shop.tests(options.labels) if re.search(options.only, test.name)]
    trials = Trials(shop, survey(shop, tests, options.slowest))
    trials.check_control()
    with Pool(options.jobs, work_alone, (trials,)) as pool:
        counts = {room: Counter(try_room(pool, shuffled(ROOT, room, options.seed),
                                         options.count // (1 if room in HELD_ROOMS else 4)))
                  for room in options.rooms}
    return 0 if print_scores(counts) else 1


if __name__ == "__main__":
    sys.exit(main())

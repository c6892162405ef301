"""Which lines each test reaches, and what it costs: a mutant meets only tests that can see it."""
import json
from bisect import bisect_right
from pathlib import Path
from typing import TypedDict

from mutants import Mutant, digest
from workshop import Test, Workshop

FIRST = ("cases/eval", "cases/run", "cases/refpoints", "cases/ensemble")


class Reach(TypedDict):
    status: int
    seconds: float
    lines: dict[str, list[list[int]]]  # by file: each line that has code, and its count


def reaches(reach: Reach, mutant: Mutant) -> bool:
    """A statement that is spread over lines may be counted on the line before or after."""
    lines = reach["lines"].get(mutant.file, [])
    after = bisect_right(lines, mutant.line, key=lambda line: line[0])
    return any(count > 0 for _, count in lines[max(after - 2, 0):after + 1])


def counting_objects(shop: Workshop) -> dict[str, Path]:
    """Every file of ref/, compiled for gcov."""
    headers = digest(*(path.read_bytes() for pattern in ("*.h", "*.inc")
                       for path in sorted((shop.root / "ref").rglob(pattern))))
    objects = {}
    for file in (file for file in shop.compilations if file.startswith("ref/")):
        source = (shop.root / file).read_text()
        name = "counting-" + digest(file, source, headers)
        objects[file] = shop.scratch / f"{name}.o"
        if not objects[file].exists() and not shop.compile(file, source, name, "-O0", "--coverage"):
            raise SystemExit(f"ci/mutate: {file} does not compile")
    return objects


def measure(shop: Workshop, test: Test, objects: dict[str, Path], slowest: float) -> Reach:
    for old in shop.scratch.glob("*.gcda"):
        old.unlink()
    program = shop.link(test.program, list(objects.values()), "--coverage")
    status, seconds = shop.run(test, program, slowest)
    files = {str(path.with_suffix(".gcda")): file for file, path in objects.items()}
    counted = [path for path in files if Path(path).exists()]
    lines = {}
    for text in shop.output("gcov", "--json-format", "--stdout", *counted).splitlines() \
            if counted else []:
        report = json.loads(text)
        lines[files[report["data_file"]]] = sorted(
            [line["line_number"], line["count"]] for file in report["files"]
            if file["file"].endswith(".c") for line in file["lines"])
    return {"status": status, "seconds": seconds, "lines": lines}


def survey(shop: Workshop, tests: list[Test], slowest: float) -> list[tuple[Test, Reach]]:
    """The tests that pass in time, the likeliest to kill first and then the quickest."""
    objects = counting_objects(shop)
    usable = []
    for test in tests:
        kept = shop.scratch / f"reach-{digest(test.version, slowest)}.json"
        if not kept.exists():
            partial = kept.with_suffix(".part")
            partial.write_text(json.dumps(measure(shop, test, objects, slowest)))
            partial.replace(kept)
        reach: Reach = json.loads(kept.read_text())
        if reach["status"] == 0 and reach["seconds"] <= slowest:
            usable.append((test, reach))
        elif test.name.startswith("cases/") and reach["seconds"] < slowest:
            raise SystemExit(f"ci/mutate: {test.name} fails with no mutant")
        else:
            why = "slow" if reach["seconds"] >= slowest else f"exit status {reach['status']}"
            print(f"Left out: {test.name} ({why})", flush=True)
    return sorted(usable, key=lambda pair: (pair[0].name not in FIRST, pair[1]["seconds"]))

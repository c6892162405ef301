"""Small wrong changes to C source, and a seeded sample of them."""
import hashlib
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

# clang-format puts spaces round binary operators and none after unary ones, and a function's braces
# in the first column. So patterns are enough, and no C parser is needed.
NOT_CODE = re.compile(r"""/\*.*?\*/|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|^\#[^\n]*""", re.S | re.M)
TOKEN = re.compile(r"""(?<=\ )(?P<binary>[-+*/<>=!]=|&&|\|\||[-+*/<>])(?=\ |$)
                     | (?<![\w.])(?P<constant>\d+(?:\.\d+)?(?:e[-+]?\d+)?)(?![\w.])
                     | (?<=[\ (\[{])(?P<unary>[-!])(?=[\w(*])
                     | \b(?P<function>fmin|fmax)(?=\()""", re.X)
OPPOSITE = {"+": "-", "-": "+", "*": "/", "/": "*", "+=": "-=", "-=": "+=", "*=": "/=", "/=": "*=",
            "==": "!=", "!=": "==", "<": ">=", "<=": ">", ">": "<=", ">=": "<", "&&": "||",
            "||": "&&", "fmin": "fmax", "fmax": "fmin"}
OFF_BY_ONE = {"<": ["<=", "+ 1 <"], "<=": ["<"], ">": [">="], ">=": [">"]}

# What is scored together, and its folders in ref/.
FOLDERS = {"curves": ["model/curves"], "population": ["model/population"],
           "refpoints": ["model/refpoints", "grids"], "objective": ["model/densities", "objective"],
           "ensemble": ["model/ensemble"], "base": ["base"], "case": ["case"],
           "fitting": ["fitting"], "advice": ["advice"]}

# Files that only another room's tests exercise, and that are scored with it.
SCORED_WITH = {"model/curves/harvest_rule.c": "advice", "model/refpoints/totals.c": "advice",
               "objective/simulate.c": "advice", "model/densities/fit_statistics.c": "fitting",
               "objective/observation_files.c": "case", "model/population/parameter.c": "base",
               "model/population/dimensions.c": "base", "model/population/row_writer.c": "base"}


@dataclass(frozen=True)
class Mutant:
    file: str
    function: str
    line: int
    column: int
    kind: str
    old: str
    new: str
    text: str
    repeat: int  # how many lines like this one come before it in the function

    @property
    def name(self) -> str:
        """It stays the same while the line does, wherever the line moves."""
        column = self.column - (len(self.text) - len(self.text.lstrip()))
        return digest(self.file, self.function, self.text.strip(), self.repeat, column, self.new)

    @property
    def changed_line(self) -> str:
        return self.text[:self.column] + self.new + self.text[self.column + len(self.old):]

    def applied_to(self, source: str) -> str:
        lines = source.split("\n")
        lines[self.line - 1] = self.changed_line
        return "\n".join(lines)


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:10]


def changes(code: str) -> Iterator[tuple[int, str, str, str]]:
    """The column, kind, old and new text of each change to a line."""
    is_loop = code.lstrip().startswith(("for (", "while ("))
    for token in TOKEN.finditer(code):
        old, column = token.group(), token.start()
        if token.lastgroup == "constant":
            new = str(int(old) + 1) if old.isdigit() else repr(float(old) + 1.0)
            if float(new) != float(old):
                yield column, "loop bound" if is_loop else "constant", old, new
        elif token.lastgroup == "unary":
            yield column, "sign" if old == "-" else "operator", old, ""
        elif is_loop and old in OFF_BY_ONE:
            yield from ((column, "loop bound", old, new) for new in OFF_BY_ONE[old])
        else:
            yield column, "operator", old, OPPOSITE[old]


def mutants_of(file: str, source: str) -> Iterator[Mutant]:
    """Every change within the functions of a file."""
    blanked = NOT_CODE.sub(lambda found: re.sub(r"[^\n]", " ", found.group()), source)
    function, inside = "", False
    seen: Counter[tuple[str, str]] = Counter()
    for number, (code, text) in enumerate(zip(blanked.split("\n"), source.split("\n")), 1):
        if code in ("{", "}"):
            inside = code == "{"
        elif not inside and (head := re.match(r"(?=\w).*?(\w+)\(", code)):
            function = head.group(1)
        elif inside:
            for column, kind, old, new in changes(code):
                yield Mutant(file, function, number, column, kind, old, new, text,
                             seen[function, text.strip()])
            seen[function, text.strip()] += 1


def shuffled(root: Path, room: str, seed: int) -> list[Mutant]:
    """A room's mutants in a seeded order, which a change to other lines does not disturb."""
    paths = [path for own, folders in FOLDERS.items() for folder in folders
             for path in sorted((root / "ref" / folder).rglob("*.c"))
             if SCORED_WITH.get(path.relative_to(root / "ref").as_posix(), own) == room]
    found = [mutant for path in paths
             for mutant in mutants_of(str(path.relative_to(root)), path.read_text())]
    return sorted(found, key=lambda mutant: digest(seed, mutant.name))

"""Writes data as ADMB2R does, and changes one number of such a file."""
import re
from collections.abc import Iterable, Sequence
from typing import Any

HEADER = "### This file written with ADMB2R version 1.15\n"


class Named(dict[str, float]):
    """A named vector, where a plain dict is a list."""


def number(value: float | None) -> str:
    if value is None:
        return "NA"
    return str(value) if isinstance(value, int) else f"{value:.6e}"


def quoted(names: Iterable[object]) -> str:
    return "c(" + ", ".join(f'"{name}"' for name in names) + ")"


def matrix(rows: Sequence[Sequence[float]], labels: Iterable[int] | None = None) -> str:
    cells = ", ".join(number(cell) for column in zip(*rows) for cell in column)
    names = "" if labels is None else f", .Dimnames = list({quoted(labels)}, NULL)"
    return f"structure(c(\n{cells}),\n.Dim = c({len(rows)},{len(rows[0])}){names})"


def expression(value: Any) -> str:
    """A list of lists is a matrix by rows; a pair is one with its rows' labels."""
    if isinstance(value, Named):
        return f"structure({expression(list(value.values()))},\n.Names = {quoted(value)})"
    if isinstance(value, dict):
        items = ",\n".join(f"{name} = {expression(item)}" for name, item in value.items())
        return f"structure(list(\n{items}),\n.Names = {quoted(value)})"
    if isinstance(value, tuple):
        return matrix(*value)
    if isinstance(value, list):
        return (matrix(value) if isinstance(value[0], list)
                else "c(" + ", ".join(map(number, value)) + ")")
    return f'"{value}"' if isinstance(value, str) else number(value)


def rdat(data: dict[str, Any]) -> str:
    return HEADER + expression(data) + "\n"


def changed(text: str, path: str, factor: float = 1.001) -> str:
    """Multiplies the middle one of an element's numbers that are not near 0. A path is like
    SR.parms$SR.alpha, or like$3 for the fourth number of a vector."""
    start = 0
    *_, last = names = path.split("$")
    for name in names[:-1] if last.isdigit() else names:
        start += next(re.finditer(rf"(?m)^(, )?{re.escape(name)} = ", text[start:])).end()
    end = start + next(re.finditer(r"\)|,\s*[A-Za-z][\w.]* = ", text[start:])).start()
    found = list(re.finditer(r"-?\d\.\d{6}e[-+]\d+", text[start:end]))
    large = [one for one in found if abs(float(one[0])) > 1e-12]
    one = found[int(last)] if last.isdigit() else large[len(large) // 2]
    return text[:start + one.start()] + number(factor * float(one[0])) + text[start + one.end():]

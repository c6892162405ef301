"""Fits of programs in R, in the form in which the R package writes them."""
import copy
import itertools
import math
import subprocess
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from program import SOURCE, ProgramTest

Fit = dict[str, Any]


class Array:
    """An R array, from a function of its indices, which count from 0."""

    def __init__(self, dim: Iterable[int], value: Callable[..., float | None]) -> None:
        self.dim = tuple(dim)
        self.values = [value(*reversed(index))
                       for index in itertools.product(*map(range, reversed(self.dim)))]


class Named:
    """An R vector in which each name has several values, as in TMB's reports."""

    def __init__(self, parts: dict[str, list[float]]) -> None:
        self.names = [name for name, values in parts.items() for _ in values]
        self.values = [value for values in parts.values() for value in values]


def expression(value: Any) -> str:
    """A dict or a tuple is a list, a list is a vector, and None is NA."""
    if isinstance(value, dict):
        return "list(" + ",\n".join(f"{key} = {expression(one)}"
                                    for key, one in value.items()) + ")"
    if isinstance(value, tuple):
        return "list(" + ",\n".join(map(expression, value)) + ")"
    if isinstance(value, Array):
        return f"structure({expression(value.values)}, .Dim = {expression(list(value.dim))})"
    if isinstance(value, Named):
        return f"structure({expression(value.values)}, .Names = {expression(value.names)})"
    if isinstance(value, list):
        return "c(" + ",".join(map(expression, value)) + ")"
    if isinstance(value, str):
        return f'"{value}"'
    return "NA" if value is None else "NaN" if math.isnan(value) else repr(value)


def written_by_r(fits: dict[Path, Path]) -> None:
    """Has the package's own code, without installing it, write each saved fit to its path."""
    script = ('for (file in list.files("R", full.names = TRUE)) source(file);'
              "paths <- matrix(commandArgs(TRUE), 2);"
              "x <- Map(masref_write_fit, paths[1, ], paths[2, ])")
    subprocess.run(["Rscript", "-e", script, *itertools.chain(*fits.items())], cwd=SOURCE / "r",
                   check=True)


def with_slip(fit: Fit, path: str, position: int) -> Fit:
    """A copy in which one number of an element, like rep$SSB, is 0.1% smaller."""
    fit = copy.deepcopy(fit)
    section, name = path.split("$")
    element = fit[section][name]
    if isinstance(element, float):
        fit[section][name] *= 0.999
    else:
        (element if isinstance(element, list) else element.values)[position] *= 0.999
    return fit


class FitTest(ProgramTest):
    def save(self, fit: Fit) -> Path:
        return Path(self.write("fit", expression(fit)))

    def audit(self, fit: Fit, *words: str, status: int = 0) -> Any:
        return self.verdict("audit", self.save(fit), *words, status=status)

    def causes(self, fit: Fit) -> list[str | None]:
        return [finding["cause"] for finding in self.audit(fit, status=1)["findings"]]

    def assert_slips_caught(self, fit: Fit, slips: Iterable[tuple[str, int]]) -> None:
        """A wrong parameter may put values off by one factor, and a wrong share may lose fish."""
        for path, position in slips:
            with self.subTest(path=path, position=position):
                self.assertLessEqual(set(self.causes(with_slip(fit, path, position))),
                                     {None, "constant_factor", "fish_vanish"})

    def run_of_case(self, fit: Fit) -> Any:
        self.masref("convert", self.save(fit), "-o", "case.json")
        return self.table("run", "case.json")

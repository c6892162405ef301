"""Fits as the R package writes them, with each vector on a line, and edits of their text."""
import re
import subprocess
import tempfile
from pathlib import Path

from program import SOURCE


def written_by(*words):
    """The texts, by name, that Rscript writes into the folder that is its last argument."""
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["Rscript", *words, folder], cwd=SOURCE / "r", check=True)
        return {path.name: path.read_text() for path in Path(folder).iterdir()}


def place_of(text, name):
    """Of the last element of that name, which for data is the one that ran."""
    *_, found = re.finditer(rf"^{name} = (?:structure\()?(?:c\()?([^)\n]*[^),\n])", text, re.M)
    return found.span(1)


def numbers(text, name):
    start, end = place_of(text, name)
    return [float(word) for word in text[start:end].split(",")]


def changed(text, **elements):
    """With other numbers, or without an element for None."""
    for name, values in elements.items():
        if values is None:
            text = text.replace(f"\n{name} = ", f"\nother_{name} = ")
        else:
            start, end = place_of(text, name)
            text = text[:start] + ",".join(map(str, values)) + text[end:]
    return text


def a_thousandth_off(text, name, which=-1):
    """In one of the values that are not 0."""
    values = numbers(text, name)
    values[[i for i, value in enumerate(values) if value != 0][which]] *= 1.001
    return changed(text, **{name: values})

"""Reads a page of the manual and finds what is wrong with it. CONTRIBUTING.md has the rules."""
import functools
import os
import re
import shutil
import subprocess
from pathlib import Path

SOURCE = Path(os.environ["MASREF_SOURCE"])
MASREF = Path(os.environ["MASREF"])
BLOCK = re.compile(r"^( *)```(.*)\n((?:.*\n)*?)\1```$", re.MULTILINE)
FOLDERS = "cases|ci|cli|docs|examples|oracle|ref|reports|schemas|tests"


def prose(page):
    return BLOCK.sub("", page.read_text())


def links(page):
    """Each link within the project: its text, its file and its anchor."""
    for target in re.findall(r'(?:\]\(|<img src=")([^)"]*)', re.sub("`[^`]*`", "", prose(page))):
        if not re.match("https?:", target):
            name, _, anchor = target.partition("#")
            yield target, (page.parent / name if name else page).resolve(), anchor


def anchors(page):
    """As GitHub makes them from headings."""
    return [re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")
            for heading in re.findall("^#+ (.*)", prose(page), re.MULTILINE)]


def broken_links(page):
    return [target for target, file, anchor in links(page)
            if not file.exists() or anchor and anchor not in anchors(file)]


def missing_paths(page):
    paths = re.findall(rf"`((?:{FOLDERS})/[\w./*-]*)[` ]", prose(page))
    # cli/accidents is the test in tests/cli/test_accidents.py.
    return [path for path in paths if not any(SOURCE.glob(path.rstrip("/")))
            and not (SOURCE / "tests" / (path.replace("/", "/test_") + ".py")).exists()]


@functools.cache
def options_of(command):
    done = subprocess.run([MASREF, command, "--help"], capture_output=True, text=True)
    listed = re.findall(r"^  (--[\w-]+)", done.stdout, re.MULTILINE)
    return {"--help", *listed} if done.returncode == 0 else None


def unknown_options(page):
    """Of the command lines in synopses and sentences too."""
    text = page.read_text()
    unknown = []
    for command, rest in re.findall(r"(?:^|`)masref ([a-z]+)\b([^`'\n]*)", "\n".join(
            [block[3] for block in BLOCK.finditer(text)] + re.findall("`masref [^`]*`", text)),
            re.MULTILINE):
        known = options_of(command)
        unknown += [command] if known is None else [
            f"{command} {option}" for option in re.findall(r"--[\w-]+", rest)
            if option not in known]
    return unknown


def shows(shown, printed):
    pattern = "".join(r"(?:.*\n)*" if line == "...\n" else re.escape(line)
                      for line in shown.splitlines(keepends=True))
    return re.fullmatch(pattern, printed) is not None


def workflow_jobs():
    return re.findall(r"\bci/\w+(?=[,\]])", (SOURCE / ".github/workflows/test.yml").read_text())


def lay_out(folder):
    """As a checkout after ci/verify."""
    shutil.copytree(SOURCE / "examples", folder / "examples")
    for entry in SOURCE.iterdir():
        if not entry.name.startswith(("build", ".", "examples")) and (
                entry.is_dir() or entry.name == "CMakeLists.txt" or entry.suffix == ".md"):
            (folder / entry.name).symlink_to(entry)
    (folder / "build").mkdir()
    shutil.copy(MASREF, folder / "build")


def commands(kind, text):
    """Each one's words and exit status."""
    if kind == "r":
        return [(["Rscript", "-e", text], 0)]
    return [(["bash", "-e", "-o", "pipefail", "-c", line],
             int((re.findall(r"# exits (\d)", line) or [0])[0]))
            for line in text.replace("\\\n", "").splitlines()
            if line.split("#")[0].strip() not in ["", *workflow_jobs()]]


def run_page(page, folder, slow=False):
    """Runs the blocks in order in an empty folder, and says what first went wrong, if anything."""
    # Idle threads would only spin.
    environment = {**os.environ, "HOME": str(folder), "OMP_WAIT_POLICY": "passive",
                   "R_LIBS": str(folder),  # where a page installs the R package
                   "PATH": f"{MASREF.parent}{os.pathsep}{os.environ['PATH']}"}
    printed = ""
    for block in BLOCK.finditer(page.read_text()):
        kind, _, detail = block[2].partition(" ")
        if kind == "output" and printed is not None and not shows(block[3], printed):
            return f"the page shows\n{block[3]}but the command printed\n{printed}"
        if detail == "slow" and not slow:
            printed = None
        elif "." in detail:
            (folder / detail).write_text(block[3])
        elif kind in ["sh", "r"]:
            if not (folder / "examples").exists():
                lay_out(folder)
            for words, status in commands(kind, block[3]):
                done = subprocess.run(words, cwd=folder, env=environment, capture_output=True,
                                      stdin=subprocess.DEVNULL, encoding="utf-8")
                printed = done.stdout
                if done.returncode != status:
                    return (f"{words[-1]}\nexited {done.returncode}, not {status}\n"
                            f"{done.stdout[-2000:]}{done.stderr[-2000:]}")
    return None

"""The shape of the source: ci/layers, and the header that gathers the others."""
import os
import re
import subprocess
from pathlib import Path

from program import SOURCE, ProgramTest

HEADERS = ["ref/include/masref/case.h", "ref/case/fields.h", "oracle/include/masoracle/verdict.h",
           "reports/include/masreports/page.h", "cli/cli.h", "tests/support/support.h"]

# A file, its third line, and what is said of it; None if it is allowed.
LINES = [
    ("ref/base/a.c", '#include "masoracle/verdict.h"', "from oracle, against the direction"),
    ("oracle/audit/a.h", "#include <masreports/page.h>", "from reports, against the direction"),
    ("reports/a.c", '# include "../cli/cli.h"', "from cli, against the direction"),
    ("cli/a.c", '#include "tests/support/support.h"', "from tests, against the direction"),
    ("cli/b.c", '#include "case/fields.h"', "private to ref"),
    ("ref/include/masref/a.h", '#include "case/fields.h"', "private to ref"),
    ("ref/advice/b.c", '#include "case/fields.h"', None),
    ("ref/base/b.c", '#include "case/fields.h"', "from ref/case, against the direction"),
    ("ref/model/curves/b.c", "#pragma omp parallel for", "threads, an optimiser or a sampler"),
    ("reports/b.c", '#include "masref/case.h"', None),
    ("ref/model/curves/a.c", 'FILE *file = fopen (path, "r");', "fopen touches files"),
    ("reports/html/a.c", "return stat(path, &about);", "stat touches files"),
    ("ref/base/d.c", 'FILE *file = fopen(path, "r");', None),
    ("ref/base/e.c", "system(command);", "system starts a program"),
    ("ref/base/f.c", """char quote = '"'; printf("%c", quote);""", "printf prints to the terminal"),
    ("oracle/suite/a.c", 'fputs("wrong", stderr);', "stderr prints to the terminal"),
    ("reports/c.c", 'fputs("right", stdout);', "stdout writes to standard output"),
    ("ref/base/a.inc", "exit(1);", "exit ends the process"),
    ("ref/base/c.c", 'fprintf(to, "exit(1) \\" stderr"); file->open(); /* abort() */', None),
    ("cli/c.c", 'puts("right"); exit(1);', None)]


def layers(*folder):
    return subprocess.run([SOURCE / "ci" / "layers", *folder], capture_output=True, text=True)


class Layers(ProgramTest):
    def test_the_project_keeps_its_rules(self):
        done = layers(SOURCE, Path(os.environ["MASREF"]).parent)
        self.assertEqual((done.returncode, done.stdout + done.stderr), (0, ""))

    def test_each_rule_fires_with_the_file_and_line(self):
        self.assertEqual(layers(self.folder).returncode, 2)
        for name, line, _ in [(name, "", None) for name in HEADERS] + LINES:
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            self.write(name, f"/* A comment\n */\n{line}\n")
        done = layers(self.folder)
        self.assertEqual(done.returncode, 1)
        said = dict(line.split(":3: ") for line in done.stdout.splitlines())
        wanted = {name: words for name, _, words in LINES if words}
        self.assertEqual(said.keys(), wanted.keys())
        for name, words in wanted.items():
            self.assertIn(words, said[name])

    def test_an_object_may_not_use_a_later_rooms_symbol(self):
        for name, code in [("ref/base/a.c", "int b(void); int a(void) { return b(); }"),
                           ("ref/case/b.c", "int a(void); int b(void) { return a(); }")]:
            made = self.folder / "build" / "CMakeFiles" / "library.dir" / (name + ".o")
            for path in [self.folder / name, made]:
                path.parent.mkdir(parents=True, exist_ok=True)
            subprocess.run(["cc", "-c", self.write(name, code), "-o", made], check=True)
        done = layers(self.folder, self.folder / "build")
        self.assertEqual((done.returncode, done.stdout),
                         (1, "ref/base/a.c: uses b from ref/case, against the direction\n"))

    def test_masref_h_has_every_public_header(self):
        folder = SOURCE / "ref" / "include" / "masref"
        listed = re.findall(r'^#include "masref/(.*)"', (folder / "masref.h").read_text(), re.M)
        self.assertEqual(sorted(listed + ["masref.h"]),
                         sorted(path.name for path in folder.iterdir()))

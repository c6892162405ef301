"""What the tests of the masref program share."""
import csv
import io
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(os.environ["MASREF_SOURCE"])
EXAMPLES = SOURCE / "examples"
CASES = SOURCE / "cases"
INDICES = ["population", "area", "fleet", "sex", "age", "year", "season", "item"]


def example(name="case-study-1.json"):
    return json.loads((EXAMPLES / name).read_text())


def select(rows, quantity, **key):
    """The values of a quantity's rows that have these indices."""
    return [float(row["value"]) for row in rows if row["quantity"] == quantity
            and all(row[index] == str(label) for index, label in key.items())]


class ProgramTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def masref(self, *words, status=0, stdin=None):
        done = subprocess.run([os.environ["MASREF"], *map(str, words)], cwd=self.folder,
                              capture_output=True, text=True, stdin=stdin)
        self.assertEqual(done.returncode, status, done.stdout[-2000:] + done.stderr)
        return done

    def refuses(self, words, *parts, status=2):
        """One message, holding every part, and no other output."""
        done = self.masref(*words, status=status)
        self.assertEqual((done.stdout, done.stderr.count("\n")), ("", 1), done.stderr)
        for part in parts:
            self.assertIn(part, done.stderr)

    def write(self, name, content):
        path = self.folder / name
        path.write_text(content if isinstance(content, str) else json.dumps(content))
        return path

    def write_rows(self, name, rows):
        with open(self.folder / name, "w", newline="") as stream:
            writer = csv.DictWriter(stream, ["quantity", *INDICES, "value"])
            writer.writeheader()
            writer.writerows(rows)
        return self.folder / name

    def table(self, *words):
        return list(csv.DictReader(io.StringIO(self.masref(*words, "-o", "-").stdout)))

    def verdict(self, *words, status=0):
        return json.loads(self.masref(*words, "--json", "-", status=status).stdout)

    def assert_close(self, got, want, rtol):
        self.assertEqual(len(got), len(want))
        self.assertTrue(got)
        for one, other in zip(got, want):
            self.assertLessEqual(abs(one - other), rtol * abs(other), (one, other))

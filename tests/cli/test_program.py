"""Help, usage, and the pages that the program prints."""
import re

from program import EXAMPLES, SOURCE, ProgramTest


class Usage(ProgramTest):
    def test_every_command_has_help_with_examples(self):
        overview = self.masref("--help").stdout
        commands = re.findall(r"^  (\w+) ", overview.split("Examples:")[0], re.MULTILINE)
        self.assertLessEqual({"run", "convert", "compare", "verify"}, set(commands))
        for command in commands:
            text = self.masref(command, "--help").stdout
            self.assertIn(f"Examples:\n  masref {command}", text)
            self.assertEqual(text, self.masref("help", command).stdout)
        self.assertRegex(self.masref("--version").stdout, r"^masref \d+\.\d+\.\d+\n$")

    def test_mistakes_are_named(self):
        self.refuses(["comprae"], "did you mean 'compare'")
        self.refuses(["compare", "a", "b", "--rtoll=1"], "did you mean '--rtol'")
        self.refuses(["compare", "a", "b", "--rtol", "-1"], "--rtol: expected a number")
        self.refuses(["run", "a", "-o"], "-o needs a value")
        self.refuses(["run", "a", "-o", "b", "-o", "c"], "twice")
        self.refuses(["simulate", "a", "-o", "b", "--deviations", "b"], "both write to b")
        self.refuses(["run"], "usage: masref run CASE", "masref run --help")
        self.refuses(["run", "a", "b"], "unexpected 'b'", "masref run --help")
        self.refuses(["run", "absent.json"], "absent.json")

    def test_an_input_is_not_replaced(self):
        text = (EXAMPLES / "case-study-1.json").read_text()
        path = self.write("case.json", text)
        self.refuses(["run", path, "-o", "case.json"], "would replace an input")
        with open(path) as stream:
            self.masref("run", "-", "-o", path, status=2, stdin=stream)
        self.assertEqual(path.read_text(), text)

    def test_the_reference_pages_are_current(self):
        for page in ["fields", "quantities", "traceability"]:
            self.assertEqual(self.masref("reference", page).stdout,
                             (SOURCE / "docs" / f"{page}.md").read_text())

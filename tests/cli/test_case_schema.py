"""The JSON Schema of a case, judged by python-jsonschema and held against the program's reader."""
import json

import jsonschema
from program import CASES, EXAMPLES, ProgramTest, example

GONE = object()
STOCK = ("populations", 0)
INDEX = {"quantity": "survey_biomass", "likelihood": "lognormal", "cv": 0.2}
REFUSED = [
    (("masref",), 2), (("ages",), GONE), (("ages", "first"), 0.5), (("yaers",), {}),
    (("populations",), []), (("areas",), ["a", "a"]), (("areas",), [" "]), (("title",), 3),
    (("conventions",), "r2019"), (("seasons",), [0, 1]),
    ((*STOCK, "natural_mortality"), -0.1), ((*STOCK, "natural_mortality"), [0.2]),
    ((*STOCK, "natural_mortality"), {"model": "guess"}),
    ((*STOCK, "natural_mortality", "by"), ["fleet"]), ((*STOCK, "natural_mortality", "by"), GONE),
    ((*STOCK, "natural_mortality", "values", 0), "0.2"),
    ((*STOCK, "natural_mortality", "file"), "m.csv"),
    ((*STOCK, "natural_mortality", "column"), "m"),
    ((*STOCK, "natural_mortality"), {"file": "m.csv"}),
    ((*STOCK, "natural_mortality"), {"by": "sex", "file": "m.csv", "where": {"run": [1]}}),
    ((*STOCK, "growth", "model"), GONE), ((*STOCK, "growth", "l_inf"), GONE),
    ((*STOCK, "growth", "l_min"), 20), ((*STOCK, "movement"), 1),
    ((*STOCK, "recruitment", "bias_correction"), "yes"),
    (("observations",), {"components": [{**INDEX, "n": 100}]}),
    (("estimate",), [{"parameter": "fleets.trawl.f", "phase": 0}])]
ACCEPTED = [
    ((*STOCK, "natural_mortality"),
     {"by": "sex", "file": "m.csv", "column": "m", "where": {"run": 1}}),
    ((*STOCK, "movement"), {"file": "movement.csv"}), (("seasons",), 1),
    ((*STOCK, "natural_mortality", "by"), "age"), (("areas",), "shelf"),
    ((*STOCK, "movement"), [[1]]), (("fleets", 0, "initial_f"), 0), (("links",), []),
    (("observations",), {"components": [INDEX]}),
    (("estimate",), [{"parameter": "fleets.trawl.f", "phase": 2}])]


def changed(path, value):
    case = holder = example("starter.json")
    for key in path[:-1]:
        holder = holder[key]
    if value is GONE:
        del holder[path[-1]]
    else:
        holder[path[-1]] = value
    return case


class CaseSchema(ProgramTest):
    def setUp(self):
        super().setUp()
        self.schema = json.loads(self.masref("reference", "schema").stdout)
        self.validator = jsonschema.Draft202012Validator(self.schema)

    def test_it_is_a_schema(self):
        self.validator.check_schema(self.schema)

    def test_every_example_and_case_is_valid(self):
        files = [*EXAMPLES.glob("*.json"), *CASES.glob("*/case.json")]
        self.assertGreater(len(files), 40)
        for path in files:
            with self.subTest(path):
                self.validator.validate(json.loads(path.read_text()))
        for path in EXAMPLES.glob("*-input.txt"):
            with self.subTest(path):
                self.validator.validate(json.loads(self.masref("convert", path).stdout))

    def test_it_agrees_with_the_reader(self):
        self.write("m.csv", "run,sex,m\n1,F,0.2\n1,M,0.3\n")
        self.write("movement.csv", "from,shelf\nshelf,1\n")
        for changes, status in ((ACCEPTED, 0), (REFUSED, 2)):
            for path, value in changes:
                with self.subTest(path=path, value=value):
                    case = changed(path, value)
                    self.masref("convert", self.write("case.json", case), status=status)
                    self.assertEqual(self.validator.is_valid(case), status == 0)

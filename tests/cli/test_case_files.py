"""A case's arrays in CSV files. The right values are those of the same case with lists in it."""
import json
import shutil

from program import EXAMPLES, ProgramTest, example

YEARS = range(2021, 2026)
F = [[0.2, 0.01], [0.3, 0.02], [0.4, 0.03], [0.35, 0.04], [0.25, 0.05]]
ROWS = [(year, *row) for year, row in zip(YEARS, F)]
BY = ["year", "area"]


def lines(header, form, rows=ROWS):
    return header + "\n" + "".join(form.format(*row) + "\n" for row in rows)


MATRIX = lines('"","inshore","offshore"', '"{}",{},{}')
LONG = lines("year,area,fleet,f", "{0},inshore,trawl,{1}\n{0},offshore,trawl,{2}")
ACROSS = "inshore,0.2,0.3,0.4,0.35,0.25\noffshore,0.01,0.02,0.03,0.04,0.05\n"
SAVED = {
    "write.csv": (MATRIX, {}),
    "write.table": (lines('"inshore" "offshore"', '"{}" {} {}'), {}),
    "another order": (lines("Offshore,Year,Inshore", "{2},{0}.0,{1}", ROWS[::-1]), {}),
    "remarks": (lines("year,inshore,offshore,remarks", "{},{},{},as in 2020"), {}),
    "row numbers": (lines(",Yr,inshore,offshore", "7,{},{},{}"), {}),
    "transposed": (",2021,2022,2023,2024,2025\n" + ACROSS, {}),
    "through read.csv": ("X,X2021,X2022,X2023,X2024,X2025\n" + ACROSS, {}),
    "a spreadsheet": ("\ufeffFishing mortality;;\r\n;;\r\n" + lines(
        "Year \\ Area;inshore;offshore", "{};{};{}").replace(".", ",") + ";;\n", {}),
    "a title and a source": (",Area,\n" + MATRIX + "\nSource: final run\n", {}),
    "long": (LONG, {"column": "F"}),
    "long with value": (LONG.replace(",f\n", ",value\n"), {}),
    "several fleets": (LONG + "2021,inshore,line,9\n", {"where": {"fleet": "trawl"}})}
REFUSED = [
    (MATRIX.replace('"2023",0.4,0.03\n', ""), {}, "lines 1 to 5: no value for year 2023, area in"),
    (MATRIX.replace("2023", "2022"), {}, "line 4: a second value for year 2022, area inshore"),
    (MATRIX.replace("2023", "2033"), {}, "line 4: column 1: expected the case's year (2021 to"),
    (MATRIX.replace("0.03", "NA"), {}, 'line 4: year 2023, area offshore: expected a number, fo'),
    (MATRIX.replace(",0.03", ""), {}, "line 4"),
    (MATRIX.replace("0.03", "-1"), {}, 'line 4: year 2023, area offshore: expected 0 or more'),
    (MATRIX.replace("0.03", "0,03"), {}, "line 4: 4 fields"),
    (lines("year,inshore,offshore,total", "{},{},{},1"), {}, 'number in the column "total"'),
    (lines("year,inshore", "{},{}"), {}, 'line 1: expected a column "area"'),
    (lines("inshore,offshore", "{1},{2}"), {}, "line 2: column 1"),
    (lines("age,inshore,offshore", "{},{},{}"), {}, 'line 1: expected a column "year"'),
    (lines("", "{1},{2}"), {}, "expected a header line"),
    (LONG, {}, '"column" to choose among: fleet, f'),
    (LONG, {"column": "z"}, '"column" names "z"; expected one of the columns: fleet, f'),
    (LONG + "2021,inshore,line,9\n", {"column": "f"}, "line 12: a second value"),
    (LONG, {"where": {"fleet": "line"}}, "found none"),
    ("", {}, "empty")]


class CaseFiles(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.folder / "in").mkdir()
        self.case = example("two-areas.json")
        self.stock, self.fleet = self.case["populations"][0], self.case["fleets"][0]

    def named(self, text, **keys):
        self.write("in/a.csv", text)
        return {"file": "a.csv", **keys}

    def saved(self):
        return self.write("in/case.json", self.case).relative_to(self.folder)

    def converted(self):
        return json.loads(self.masref("convert", self.saved()).stdout)

    def test_forms(self):
        for name, (text, keys) in SAVED.items():
            with self.subTest(name):
                self.fleet["f"] = self.named(text, by=BY, **keys)
                self.assertEqual(self.converted()["fleets"][0]["f"], {"by": BY, "values": F})

    def test_a_run_is_that_of_the_lists(self):
        self.fleet["f"] = {"by": BY, "values": F}
        listed = self.table("run", self.saved())
        self.fleet["f"] = self.named(MATRIX, by=BY[::-1])
        self.assertEqual(self.table("run", self.saved()), listed)

    def test_refusals(self):
        for text, keys, words in REFUSED:
            with self.subTest(words):
                self.fleet["f"] = self.named(text, by=BY, **keys)
                self.refuses(["run", self.saved()], "case.json: fleets.trawl.f: in/a.csv: ", words)

    def test_bad_references(self):
        for reference, words in [
                ({"file": "a.csv"}, '"by" is missing'), ({"by": [], "file": "a.csv"}, "the axes"),
                ({"by": BY, "file": "absent.csv"}, "in/absent.csv"),
                ({"by": BY, "file": 3}, "a CSV file's name"),
                ({"by": BY, "file": "a.csv", "values": F}, "found both"),
                ({"by": BY, "column": "f", "values": F}, "found both"),
                ({"by": BY, "file": "a.csv", "where": "trawl"}, "columns and labels")]:
            with self.subTest(words):
                self.fleet["f"] = reference
                self.refuses(["run", self.saved()], "fleets.trawl.f: ", words)

    def test_one_axis(self):
        for text, keys in [('"","x"\n"1",0.5\n"2",0.4\n"3",0.3\n"4",0.2\n', {}),
                           ("a1,A2,a3,4plus\n0.5,0.4,0.3,0.2\n", {}),
                           ("Age 1,age_2,X3,4+\n0.5,0.4,0.3,0.2\n", {}),
                           ("age,w,M\n4+,9,0.2\n3,8,0.3\n2,7,0.4\n1,6,0.5\n", {"column": "M"})]:
            with self.subTest(text):
                self.stock["natural_mortality"] = self.named(text, by="age", **keys)
                read = self.converted()["populations"][0]["natural_mortality"]
                self.assertEqual(read["values"], [0.5, 0.4, 0.3, 0.2])

    def test_row_numbers_are_not_taken_for_ages_that_another_column_may_hold(self):
        text = ",a,M\n1,4,0.2\n2,3,0.3\n3,2,0.4\n4,1,0.5\n"
        self.stock["natural_mortality"] = self.named(text, by="age", column="M")
        self.refuses(["run", self.saved()], 'line 1: expected a column "age"')

    def test_a_square_matrix_must_say_which_way_it_runs(self):
        self.case["years"], self.fleet["f"] = {"first": 1, "last": 4}, 0.1
        body = ",1,2,3,4\n" + "".join(f"{row},{row},5,6,7\n" for row in range(1, 5))
        self.stock["natural_mortality"] = self.named(body, by=["year", "age"])
        self.refuses(["run", self.saved()], "could be by year or by age")
        for corner, first_year in [("year", [1, 5, 6, 7]), ("age", [1, 2, 3, 4])]:
            self.named(corner + body)
            read = self.converted()["populations"][0]["natural_mortality"]
            self.assertEqual(read["values"][0], first_year)

    def test_movement(self):
        for text in [",offshore,inshore\ninshore,0.3,0.7\noffshore,0.9,0.1\n",
                     "to/from,inshore,offshore\ninshore,0.7,0.1\noffshore,0.3,0.9\n",
                     "to,from,p\ninshore,inshore,0.7\ninshore,offshore,0.1\n"
                     "offshore,inshore,0.3\noffshore,offshore,0.9\n"]:
            with self.subTest(text):
                self.stock["movement"] = self.named(text)
                self.assertEqual(self.converted()["populations"][0]["movement"],
                                 [[0.7, 0.3], [0.1, 0.9]])

    def test_too_many_values(self):
        self.case["years"]["last"], self.case["ages"]["plus"] = 12020, 1000
        self.stock["natural_mortality"] = self.named("", by=["year", "age", "area"])
        self.refuses(["run", self.saved()], "the limit is 10000000")

    def test_no_output_replaces_the_file(self):
        self.fleet["f"] = self.named(MATRIX, by=BY)
        case, results = self.saved(), EXAMPLES / "my-results.csv"
        for words in [["run", case, "-o"], ["run", case, "--html"], ["refpoints", case, "-o"],
                      ["convert", case, "-o"], ["simulate", case, "--deviations"],
                      ["fit", case, "--fitted"], ["forecast", case, "-o"],
                      ["compare", case, results, "--junit"],
                      ["audit", results, "--case", case, "--adopt"]]:
            with self.subTest(words):
                self.refuses([*words, "./in/a.csv"], "would replace an input")
                self.assertEqual((self.folder / "in/a.csv").read_text(), MATRIX)

    def test_an_adopted_case_goes_on_naming_the_file(self):
        self.fleet["f"] = self.named(MATRIX, by=BY)
        self.masref("run", self.saved(), "-o", "results.csv")
        self.stock["female_share"] = 0.5
        self.masref("audit", "results.csv", "--case", self.saved(), "--adopt", "new.json", status=1)
        adopted = json.loads((self.folder / "new.json").read_text())
        self.assertEqual(adopted["fleets"][0]["f"], {"by": BY, "file": "in/a.csv"})
        self.masref("audit", "results.csv", "--case", "new.json")

    def test_an_adapter_gets_the_values(self):
        self.fleet["f"] = self.named(MATRIX, by=BY)
        self.masref("run", self.saved(), "-o", "in/expected.csv")
        shutil.copy(EXAMPLES.parent / "cases/two-fleets-share-z/about.json", self.folder / "in")
        adapter = self.write("adapter.sh", '! grep -q a.csv "$1" && "$MASREF" run "$1" -o "$2"\n')
        self.masref("verify", "in", "--with", f"sh {adapter} {{case}} {{out}}")
        self.refuses(["verify", "in", "--json", "in/a.csv"], "would replace an input")

    def with_m_in_a_file(self, name):
        self.case = example(name)
        ages = range(self.case["ages"]["first"], self.case["ages"]["plus"] + 1)
        self.case["populations"][0]["natural_mortality"] = self.named(
            "age,m\n" + "".join(f"{age},0.25\n" for age in ages), by=["age"])
        return self.saved()

    def assert_shards_know_the_file(self, *words):
        self.masref(*words, "--shard", "1/1", "-o", "shard.json")
        self.masref("merge", "shard.json", "-o", "merged.csv")
        self.named((self.folder / "in/a.csv").read_text().replace("0.25", "0.26", 1))
        self.refuses(["merge", "shard.json"], "the inputs have changed")

    def test_fits_and_their_shards(self):
        case = self.with_m_in_a_file("small-fit.json")
        shutil.copy(EXAMPLES / "small-fit-observed.csv", self.folder / "in")
        self.masref("fit", case, "--fitted", "fitted.json")
        self.assert_shards_know_the_file("sample", case, "--method", "parametric", "--count", 10)
        (self.folder / "in/a.csv").unlink()
        self.masref("run", "fitted.json")

    def test_a_study_and_its_shards(self):
        self.with_m_in_a_file("mse/operating-model.json")
        (self.folder / "in/case.json").rename(self.folder / "in/operating-model.json")
        shutil.copy(EXAMPLES / "mse/study.json", self.folder / "in")
        self.refuses(["mse", "in/study.json", "-o", "in/a.csv"], "would replace an input")
        self.assert_shards_know_the_file("mse", "in/study.json", "--replicates", 2)

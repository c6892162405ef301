"""--html: what a page says, read back from its markup."""
import hashlib
import os
import re
from html.parser import HTMLParser
from unittest import mock

from program import CASES, EXAMPLES, ProgramTest, example, select

CASE = EXAMPLES / "case-study-1.json"
MARKUP = "<script>alert(1)</script></svg>\"'&amp;%s%n"


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.source, self.words, self.open = source, [], []
        self.tags, self.attributes = set(), set()
        self.feed(source)
        assert not self.open, self.open
        self.text = "\n".join(self.words)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes |= {name for name, _ in attributes}
        self.open += [tag] if tag != "meta" else []

    def handle_endtag(self, tag):
        assert self.open.pop() == tag

    def handle_data(self, data):
        self.words += [data] if self.open and self.open[-1] != "style" else []

    def row(self, first):
        cells = re.search(f"<tr><td>{re.escape(first)}</td>(.*?)</tr>", self.source)[1]
        return [float(cell.replace(",", "")) for cell in re.findall(">([^<]+)</td>", cells)]

    def lines(self, title):
        """A plot's lines as a reader would measure them against its ticks, and one pixel."""
        figure = self.source.split(f"<figcaption>{title}</figcaption>")[1].split("</figure>")[0]
        ticks = re.findall(r' ([\d.]+)H\d+" stroke="#e4e8ec"/><text[^>]*>([^<]*)', figure)
        (start, low), (end, high) = [map(float, tick) for tick in (ticks[0], ticks[-1])]
        unit = 1e6 if "millions" in figure else 1e3 if "thousands" in figure else 1
        pixel = unit * (high - low) / (start - end)
        paths = re.findall(r'fill="none"[^>]* d="([^"]*)', figure.split('"legend"')[0])
        return [[unit * low + pixel * (start - float(y))
                 for y in re.findall(r"[ML][\d.]+ ([\d.]+)", path)] for path in paths], pixel


class HtmlTest(ProgramTest):
    def page(self, *words, status=0):
        return Page(self.masref(*words, "--html", "-", status=status).stdout)

    def assert_drawn(self, page, title, position, want):
        lines, pixel = page.lines(title)
        self.assertEqual(len(lines[position]), len(want))
        self.assertLess(max(abs(a - b) for a, b in zip(lines[position], want)), 0.2 * pixel)

    def test_a_run_draws_its_own_results(self):
        page, rows = self.page("run", CASE), self.table("run", CASE)

        def by_year(quantity, **key):
            part = [row for row in rows if row["quantity"] == quantity]
            return [sum(select(part, quantity, year=year, **key)) for year in range(1, 21)]

        spawners = by_year("spawning_biomass", population=1, area=2, sex="female")
        self.assert_drawn(page, "Spawning biomass (female)", 1, spawners)
        self.assert_drawn(page, "Recruits", 2, by_year("recruits", population=2, area=1))
        self.assert_drawn(page, "Catch by fleet", 1, by_year("catch_biomass", fleet="fleet2"))
        self.assert_drawn(page, "Survey index", 0, by_year("survey_biomass", fleet="survey1"))
        self.assert_drawn(page, "Maturity", 1,
                          select(rows, "maturity", population=2, area=1, sex="female", year=20))
        self.assert_drawn(page, "Share that leaves its area each year", 0, [0.1] * 10)
        self.assert_close(page.row("1, 2")[2:], spawners[-1:], 1e-7)

    def test_many_places_are_summed_by_population_and_by_area(self):
        case = example()
        case["populations"] = [dict(case["populations"][0], name=f"stock{i}",
                                    natural_mortality=0.2 + 0.05 * i) for i in range(5)]
        case.update(surveys=[], years={"first": 1, "last": 2})
        case["fleets"][0]["f"] = 0.3
        path = self.write("case.json", case)
        page, rows = self.page("run", path), self.table("run", path)
        for title, position, key in (("population", 3, "stock3"), ("area", 1, 2)):
            self.assert_drawn(page, f"Recruits, by {title}", position, [
                sum(select(rows, "recruits", year=year, **{title: key})) for year in (1, 2)])
        self.assert_close(page.row("all, 2")[:1], [
            sum(select(rows, "unfished_spawning_biomass", area=2, sex="female"))], 1e-7)

    def test_the_ledger_on_the_page_adds_up(self):
        case = example()
        for population in case["populations"]:  # so that recruits have weight
            population["weight"] = {"model": "empirical",
                                    "at_age": {"by": ["age"], "values": list(range(1, 11))}}
            population["survival"] = {"deviations": -0.1}
        for fleet in case["fleets"]:
            fleet["retention"] = {"model": "logistic", "a50": 3, "a95": 5}
        page = self.page("run", self.write("case.json", case))
        page.source = page.source.split("<h2>The ledger</h2>")[1]
        for place in ("1, 2", "2, 1", "all, all"):
            *flows, end = page.row(place)
            self.assertNotIn(0, flows)
            self.assert_close([sum(flows)], [end], 1e-6)

    def test_fits_are_the_observations_and_their_predictions(self):
        case = CASES / "case-study-1-objective" / "case.json"
        page, rows = self.page("run", case), self.table("run", case)
        name = "survey_biomass.survey1"
        observed = case.parent / "observed.csv"
        values = [float(line.split(",")[9]) for line in observed.read_text().splitlines()
                  if line.startswith("survey_biomass,,,survey1")]
        self.assert_drawn(page, f"{name}: fit", 1, values)
        self.assert_drawn(page, f"{name}: fit", 2, select(rows, "predicted", item=name))
        self.assert_drawn(page, f"{name}: residuals", 0, select(rows, "residual", item=name))
        self.assertIn(hashlib.sha256(observed.read_bytes()).hexdigest(), page.text)

    def test_reference_points_have_their_curves_surface_and_kobe_plot(self):
        words = ["refpoints", CASE, "--f-step", 0.25, "--refine"]
        page, rows = self.page(*words), self.table(*words)
        whole = {"population": "", "area": ""}
        self.assert_drawn(page, "Equilibrium yield", 0, select(rows, "equilibrium_yield", **whole))
        self.assert_drawn(page, "Kobe plot: the whole system", 0,
                          select(rows, "relative_f", **whole))
        self.assert_close(page.row("F_MSY")[:2],
                          select(rows, "f_msy", **whole) + select(rows, "msy", **whole), 2e-4)
        self.assertIn("Total equilibrium yield", page.text)

    def test_the_surface_has_each_area_on_its_own_axis(self):
        case = example()
        case["populations"][1]["natural_mortality"] = 0.6
        for population in case["populations"]:
            population["movement"] = [[1, 0], [0.5, 0.5]]
        words = ["refpoints", self.write("case.json", case), "--surface", "--f-step", 0.25]
        best = max((row for row in self.table(*words) if row["quantity"] == "surface_yield"),
                   key=lambda row: float(row["value"]))
        want = [float(f) for f in best["item"].split()]
        self.assertNotEqual(*want)
        figure = self.page(*words).source.split("Total equilibrium yield</figcaption>")[1]
        left, top, width, height = map(float, re.search(
            r'<svg x="(\d+)" y="(\d+)" width="(\d+)" height="(\d+)"', figure).groups())
        x, y = map(float, re.search(r"M([\d.]+) ([\d.]+)l5 5", figure).groups())
        shares = [(x - left) / width, 1 - (y + 5 - top) / height]
        self.assertEqual([0.25 * int(13 * share) for share in shares], want)

    def test_a_verdict_comes_first_and_its_sections_follow_in_order(self):
        rows = self.table("run", CASE)
        right = [dict(row) for row in rows]
        self.assertIn("PASS", self.page("compare", CASE, self.write_rows("good.csv", rows)).words)
        wrong = next(row for row in rows
                     if (row["quantity"], row["age"]) == ("catch_numbers", "5"))
        want, wrong["value"] = float(wrong["value"]), "12345.678"
        [row for row in rows if row["quantity"] == "recruits"][7]["value"] = "2e6"
        bad = self.write_rows("bad.csv", rows)
        page = self.page("compare", CASE, bad, "--rtol", 1e-7, status=1)
        order = [page.words.index(words) for words in (
            "FAIL", "Findings, root causes first", f"{want:.15g}", "12345.678",
            "Digits of agreement", "Through time", "Error by age and year", "Not checked",
            "Provenance")]
        self.assertEqual(order, sorted(order))
        self.assertIn("rtol 1e-07 and atol 0", page.text)
        for line, side in (0, right), (1, rows):
            part = [row for row in side if row["quantity"] == "recruits"]
            self.assert_drawn(page, "Recruits", line, [
                sum(select(part, "recruits", population=1, area=1, year=year))
                for year in range(1, 21)])

    def test_markup_in_titles_and_names_stays_text(self):
        case = example()
        case["title"] = "title" + MARKUP
        case["populations"][0]["name"] = "population" + MARKUP
        case["fleets"][0]["name"] = "fleet" + MARKUP
        case["areas"][0] = "area" + MARKUP
        for gear in case["fleets"][0], case["surveys"][0]:
            gear["area"] = case["areas"][0]
        path = self.write("<b>.json", case)
        rows = self.table("run", path)
        rows = [dict(row, value="1.000000001") for row in rows if row["quantity"] == "recruits"]
        candidate = self.write_rows("<b>.csv", rows + [dict(rows[0], quantity="quantity" + MARKUP)])
        for page, names in (
                (self.page("run", path), ["title", "population", "area", "fleet"]),
                (self.page("refpoints", path, "--f-step", 0.25), ["title", "population", "area"]),
                (self.page("compare", path, candidate, status=1), ["population", "quantity"])):
            for name in names:
                self.assertIn(name + MARKUP, page.text)
            self.assertFalse(page.tags & {"script", "b", "link", "img", "a"})
            self.assertFalse(page.attributes & {"src", "href", "style"})

    def test_the_same_input_gives_the_same_bytes(self):
        results = self.folder / "results.csv"
        self.masref("run", EXAMPLES / "case-study-1-r2018.json", "-o", results)
        for words, status in ((["run", CASE], 0), (["compare", CASE, results], 1),
                              (["refpoints", CASE, "--surface", "--f-step", 0.25], 0)):
            for name, threads, zone in ("a.html", "1", "UTC"), ("b.html", "3", "JST-9"):
                with mock.patch.dict(os.environ, SOURCE_DATE_EPOCH="1234567890",
                                     OMP_NUM_THREADS=threads, TZ=zone):
                    self.masref(*words, "--html", name, status=status)
            first, second = ((self.folder / name).read_text() for name in ("a.html", "b.html"))
            self.assertEqual(first, second)
            self.assertIn("2009-02-13 23:31:30 UTC", first)

    def test_provenance_has_the_command_and_checksums_of_any_length(self):
        text = (CASES / "pooled-sexes" / "case.json").read_text()
        for remainder in (0, 55, 56, 63):
            path = self.write("it's.json", text + " " * ((remainder - len(text)) % 64))
            page = self.page("run", path.name)
            self.assertIn(hashlib.sha256(path.read_bytes()).hexdigest(), page.text)
        self.assertIn("masref run 'it'\\''s.json'", page.words)
        with open(path) as stream:
            piped = self.masref("run", "-", "--html", "-", stdin=stream).stdout
        self.assertIn("no checksum", piped)

    def test_a_file_that_only_the_case_names_has_a_checksum_and_is_never_replaced(self):
        for name in "case.json", "observed.csv":
            self.write(name, (CASES / "case-study-1-objective" / name).read_text())
        rows = [row for row in self.table("run", "case.json") if row["quantity"] == "objective"]
        self.write_rows("results.csv", rows)
        self.write("known.csv", "check,cause,reason\n")
        sums = {path.name: hashlib.sha256(path.read_bytes()).hexdigest()
                for path in self.folder.iterdir()}
        for words in ["compare", "case.json"], ["audit", "--case", "case.json"]:
            words += ["results.csv", "--accept", "known.csv"]
            listed = re.findall(r"(\S+)\nSHA-256 (\w+)", self.page(*words).text)
            self.assertEqual(sorted(listed), sorted(sums.items()))
            self.refuses([*words, "--json", "observed.csv"], "would replace an input")

    def test_only_long_tables_of_parameters_are_folded(self):
        case = example("small-fit.json")
        case["observations"]["file"] = str(EXAMPLES / case["observations"]["file"])
        page = self.page("fit", self.write("case.json", case))
        count = page.source.count("<td>log</td>") + page.source.count("<td>linear</td>")
        self.assertIn(f"<summary>All {count} parameters; at a bound or not identified: 0<",
                      page.source)
        page = self.page("sample", "case.json", "--method", "metropolis", "--count", 10,
                         "--warmup", 0, "--thin", 1, status=1)
        self.assertIn(f"<summary>All {count} parameters<", page.source)
        self.assertIn(f"<summary>Each of {count} parameters; failing: {count}<", page.source)
        case["estimate"] = case["estimate"][:1]
        page = self.page("fit", self.write("case.json", case))
        self.assertIn('<h2>Parameters</h2>\n<div class="table">', page.source)

    def test_a_failure_leaves_the_old_page(self):
        old = self.write("old.html", "old")
        with mock.patch.dict(os.environ, SOURCE_DATE_EPOCH="yesterday"):
            self.refuses(["run", CASE, "--html", old], "SOURCE_DATE_EPOCH", "yesterday")
        self.refuses(["run", CASE, "--html", "absent/page.html"], "cannot write")
        self.refuses(["run", old, "--html", old], "would replace an input")
        self.assertEqual([path.read_text() for path in self.folder.iterdir()], ["old"])

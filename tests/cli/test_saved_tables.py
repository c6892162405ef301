"""Tables as scientists save them. Each is made from a run's long table, whose rows are the answer
(pinned: these tests are of the reading, not of the model)."""
import json
import math
import os
import shlex
from typing import Any

from program import INDICES, ProgramTest, select
from small_stock import at_age, by, cod, curve, equilibrium_yield, per_recruit, stock, trawl

YEARS = range(1991, 1996)
AGES = [1, 2, 3]
Rows = list[list[Any]]


def text_of(rows: Rows, delimiter: str = ",") -> str:
    return "".join(delimiter.join(map(str, row)) + "\n" for row in rows)


def quoted(names: Any) -> list[str]:
    return [f'"{name}"' for name in names]


class Saved(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        (self.folder / "out").mkdir()
        recruitment = curve(0.7, distribution=[[0.8, 0.2], [0.4, 0.6]])
        self.use(stock(cod(movement=[[0.7, 0.3], [0.1, 0.9]], recruitment=recruitment),
                       areas=["North", "South"], years={"first": 1991, "last": 1995},
                       fleets=[trawl(f=by("year", [0.1, 0.3, 0.2, 0.45, 0.15])),
                               trawl(name="Long line", area="South")],
                       surveys=[{"name": "acoustic", "time": 0.4, "catchability": 0.3,
                                 "selectivity": at_age(0.5, 0.9, 1)}]))

    def use(self, case: dict[str, Any]) -> None:
        self.case = case
        self.write("case.json", case)
        self.rows = self.table("run", "case.json")

    def total(self, quantity: str, **key: Any) -> float:
        values = select(self.rows, quantity, **key)
        self.assertTrue(values)
        return sum(values)

    def series(self, **columns: Any) -> Rows:
        """Each column is a quantity, or a quantity and its labels."""
        pairs = [one if isinstance(one, tuple) else (one, {}) for one in columns.values()]
        return [["Year", *columns]] + [
            [year, *(self.total(name, year=year, **key) for name, key in pairs)] for year in YEARS]

    def matrix(self, quantity: str = "numbers", years: Any = YEARS, **key: Any) -> Rows:
        return [[year, *(self.total(quantity, year=year, age=age, **key) for age in AGES)]
                for year in years]

    def audit(self, *words: str, status: int = 0) -> Any:
        return self.verdict("audit", *words, "--case", "case.json", "--strict", status=status)

    def refused(self, words: list[str], *parts: str) -> None:
        self.refuses(["audit", *words, "--case", "case.json"], *parts)

    def converted(self, *words: str) -> dict[tuple[str, ...], float]:
        return {(row["quantity"], *(row[index] for index in INDICES if row[index])):
                float(row["value"]) for row in self.table("convert", *words, "--case", "case.json")}

    def advice(self, message: str) -> list[str]:
        """The first --read in a message, as a shell would take it."""
        start = message.index("--read '")
        return shlex.split(message[start:message.index("'", start + 8) + 1])

    def readings(self, verdict: Any) -> dict[str, str]:
        return {one["column"] or one["file"]: one["read_as"] for one in verdict["readings"]}


class Columns(Saved):
    def test_usual_names_are_read_and_stated(self) -> None:
        self.write("t.csv", text_of(self.series(
            SSB=("spawning_biomass", {"sex": "female"}), Rec="recruits", Catch="catch_biomass",
            Index="survey_biomass", N_South=("numbers", {"area": "South"}),
            **{"Catch.Long.line": ("catch_biomass", {"fleet": "Long line"}),
               "Biomass (t)": "biomass"})))
        verdict = self.audit("t.csv")
        self.assertEqual((verdict["compared"], verdict["rows_missing"] > 0), (35, True))
        said = self.readings(verdict)
        self.assertEqual(said["SSB"], "spawning_biomass, sex female")
        self.assertEqual(said["Catch"], "catch_biomass (its usual meaning)")
        self.assertIn("fleet acoustic (the case's only survey)", said["Index"])
        self.assertIn("unit is taken to be the case's", said["Biomass (t)"])
        self.assertEqual(self.verdict("compare", "case.json", "t.csv", "--strict")["rows"], 35)

    def test_ssb_is_the_females_unless_the_males_stand_beside_it(self) -> None:
        self.write("t.csv", text_of(self.series(SSB=("spawning_biomass", {"sex": "female"}))))
        self.assertEqual(self.audit("t.csv")["rows_missing"], 0)
        self.write("t.csv", text_of(self.series(
            SSB="spawning_biomass", SSB_male=("spawning_biomass", {"sex": "male"}))))
        self.audit("t.csv")

    def test_a_wrong_usual_meaning_fails_with_the_way_out(self) -> None:
        for name, quantity in [("Catch", "catch_numbers"), ("Index", "survey_numbers"),
                               ("SSB", "spawning_biomass"), ("B", "spawning_biomass")]:
            self.write("t.csv", text_of(self.series(**{name: quantity})))
            message = self.audit("t.csv", status=1)["findings"][0]["message"]
            self.audit("t.csv", *self.advice(message))

    def test_another_unit_fails_with_its_factor(self) -> None:
        rows = [[year, value / 1000] for year, value in self.series(Yield="catch_biomass")[1:]]
        self.write("t.csv", text_of([["Year", "Yield (kt)"], *rows]))
        advice = self.advice(self.audit("t.csv", status=1)["findings"][0]["message"])
        self.assertEqual(advice, ["--read", "Yield (kt)=times=1000"])
        self.audit("t.csv", *advice)

    def test_masrefs_own_names_keep_their_meaning(self) -> None:
        self.write_rows("t.csv", [*self.rows, {"quantity": "log_likelihood", "value": 2},
                                  {"quantity": "parameter_se", "item": "q", "value": 3}])
        wanted = self.converted("t.csv")
        self.write("t.csv", (self.folder / "t.csv").read_text().replace("quantity", "variable"))
        self.assertEqual(self.converted("t.csv"), wanted)

    def test_an_ambiguous_name_gets_the_choices(self) -> None:
        rows = [["Year", "F"], *zip(YEARS, [0.1, 0.3, 0.2, 0.45, 0.15])]
        self.write("t.csv", text_of([list(row) for row in rows]))
        self.refused(["t.csv"], "--read 'F=fleet=trawl' or --read 'F=fleet=Long line'")
        self.audit("t.csv", "--read", "F=fleet=trawl")
        self.write("u.csv", "Year,U\n1991,0.1\n")
        self.refused(["u.csv"], "U=harvest_rate", "U=exploitation_rate")
        self.use({**self.case, "fleets": self.case["fleets"][:1]})
        self.assertIn("the case's only fleet", self.readings(self.audit("t.csv"))["F"])
        self.use({**self.case, "areas": ["N", "S"]})
        self.write("t.csv", "Year,Catch_N\n1991,1\n")
        self.refused(["t.csv"], "Catch_N=catch_numbers", "area=N")

    def test_what_is_not_understood_is_never_a_full_pass(self) -> None:
        for name in ["Profit", "Rec_obs", "log_Rec", "Rec_East", "Catch1", "SPR", "F40", "B1+"]:
            self.write("t.csv", text_of(self.series(Rec="recruits", **{name: "numbers"})))
            verdict = self.audit("t.csv", status=1)
            self.assertEqual((verdict["rows_not_checked"], verdict["failed"]), (5, 0), name)
            self.assertIn("not checked", self.readings(verdict)[name])
            self.assertIn("1 part of the files was not read",
                          self.audit("t.csv", "--read", name + "=skip")["headline"])

    def test_a_gap_fails_unless_it_is_declared(self) -> None:
        rows = self.series(Rec="recruits", Index="survey_biomass")
        rows[2][2] = "NA"
        self.write("t.csv", text_of(rows))
        message = self.audit("t.csv", status=1)["findings"][0]["message"]
        verdict = self.audit("t.csv", *self.advice(message))
        self.assertEqual(verdict["compared"], 9)
        self.assertIn("1 gap passed over", self.readings(verdict)["Index"])

    def test_a_factor_keeps_the_rounding_that_was_printed(self) -> None:
        pound = 0.45359237
        rows = [[year, round(value / pound, 1)] for year, value in self.series(B="biomass")[1:]]
        self.write("t.csv", text_of([["Year", "Biomass"], *rows]))
        self.audit("t.csv", "--read", f"Biomass=times={pound}")
        rows[3][1] = round(rows[3][1] + 0.2, 1)
        self.write("t.csv", text_of([["Year", "Biomass"], *rows]))
        place = self.audit("t.csv", "--read", f"Biomass=times={pound}", status=1)["findings"][0]
        self.assertIn('"line": 5', json.dumps(place))

    def test_rows_and_columns_that_meet_must_agree(self) -> None:
        self.write("t.csv", text_of(self.series(Catch="catch_numbers", Yield="catch_biomass")))
        self.refused(["t.csv"], '"Catch" and "Yield" are both read as catch_biomass')
        self.write("t.csv", text_of([["Jahr", "Rec"], *self.series(R="recruits")[1:]]))
        self.refuses(["convert", "t.csv"], "line 2 and line 3", "--read 'Jahr=year'")
        self.assertEqual(self.table("convert", "t.csv", "--read", "Jahr=year")[4]["year"], "1995")
        self.assertEqual(self.readings(self.audit("t.csv"))["Jahr"], "year")

    def test_numbers_that_are_passed_over_are_counted(self) -> None:
        table = text_of(self.series(Rec="recruits"))
        self.write("t.csv", "Foo,Bar\n5,7\n\n" + table)
        self.assertIn("5 of 7 values checked", self.audit("t.csv", status=1)["headline"])
        self.write("t.csv", table + "1996 12\n")
        self.audit("t.csv", status=1)

    def test_other_layouts_give_the_same_rows(self) -> None:
        rows = self.series(Rec="recruits", Yield="catch_biomass")
        self.write("t.csv", text_of(rows))
        wanted = self.converted("t.csv")
        self.assertEqual(wanted["recruits", "1993"], self.total("recruits", year=1993))
        numbered = [[f'"{number}"', *row] for number, row in enumerate(rows[1:], 1)]
        for text in [
                text_of([['""', *quoted(rows[0])], *numbered]),
                text_of([quoted(rows[0]), *numbered], " "),
                text_of([["", "Rec", "Yield"], *rows[1:]]),
                text_of([["", "Rec", "Yield"], *([n, *row[1:]] for n, row in enumerate(rows[1:]))]),
                text_of([list(column) for column in zip(*rows)]),
                text_of([["year", "variable", "value"]]
                        + [[row[0], rows[0][i], row[i]] for row in rows[1:] for i in (1, 2)]),
                "Table 3; the base run;\n;;\n" + text_of(rows, ";").replace(".", ",")
                + "Source: our model;;\n",
                "# " + text_of(rows), text_of([["", *row] for row in rows], "\t")]:
            self.write("t.csv", text)
            self.assertEqual(self.converted("t.csv"), wanted, text)

    def test_bad_tables_are_refused(self) -> None:
        for text, words in [("Year,Rec\n1991,12,5\n", "line 2: 3 fields"),
                            ("Year,Rec\n1991,12\n,13\n", "line 3: column Year"),
                            ("Year,Rec\n1991,12\n1992,#DIV/0!\n", "line 3: Rec: expected a number"),
                            ("MSY,Fmsy\n#DIV/0!,0.2\n", "line 2: MSY: expected a number"),
                            ("Year,Rec\n", "expected rows"), ("Year,Yr,Rec\n1,1,2\n", "same index"),
                            ("Fmsy,0.2\nMSY,300\n", "expected a header line"),
                            ("Year,Foo\n1991,2\n", "--read 'Foo=QUANTITY'"),
                            ("Year,Rec,Recriuts\n1991,2,3\n", 'did you mean "recruits"'),
                            ("Year,Rec\n1,12\n2,13\n", "none of its year labels")]:
            self.write("t.csv", text)
            self.refused(["t.csv"], "t.csv", words)

    def test_bad_rules_are_refused(self) -> None:
        self.write("t.csv", text_of(self.series(Rec="recruits")))
        for rule, words in [("Rec", '"="'), ("Rec=recrutis", 'did you mean "recruits"'),
                            ("Rec=times=0", "other than 0"), ("Rec=colour=red", "colour"),
                            ("Rex=skip", 'no file or column "Rex"'), ("Rec=N,SSB", "one quantity"),
                            ("u.csv:Rec=skip", "no file or column"), ("t.csv=rows=3", "rows:")]:
            self.refused(["t.csv", "--read", rule], "--read " + rule, words)


class Matrices(Saved):
    def test_every_way_of_saving_gives_the_same_rows(self) -> None:
        rows = self.matrix(area="North")
        named = [[f'"{row[0]}"', *row[1:]] for row in rows]
        turned = [[age, *column] for age, column in zip(AGES, list(zip(*rows))[1:])]
        wanted = {("numbers", "North", str(age), str(row[0])): row[age]
                  for row in rows for age in AGES}
        for text in [
                text_of([quoted(["", *AGES]), *named]), text_of([quoted(AGES), *named], " "),
                text_of([quoted(AGES), *named]), text_of([AGES, *rows]),
                text_of([AGES, *rows], "\t"),
                text_of([quoted(["", *AGES]), *named], ";").replace(".", ","),
                text_of([["X", "X1", "X2", "X3."], *rows]),
                text_of([["year", 1.0, 2.0, 3.0], *rows]),
                text_of([["Year\\Age", "age1", "Age 2", "3+"], *rows]),
                text_of([["Numbers at age", "", "", ""], ["", "Age", "", ""],
                         ["Year", *AGES], *rows]),
                text_of([["Age", *AGES], *rows]),
                text_of([["age", *AGES], ["year", "", "", ""], *rows]),
                text_of([["Year", "N1", "N2", "N3"], *rows]), text_of([["", *YEARS], *turned]),
                text_of([["Age", *(f"X{year}" for year in YEARS)],
                         *turned[:2], ["3+", *turned[2][1:]]]),
                text_of([["Var1", "Var2", "Freq"],
                         *([row[0], age, row[age]] for row in rows for age in AGES)]),
                text_of([["", "V1", "V2", "V3"],
                         *([n, *row[1:]] for n, row in enumerate(rows, 1))])]:
            self.write("N_North.csv", text)
            self.assertEqual(self.converted("N_North.csv"), wanted, text)

    def test_columns_or_rows_may_be_the_cases_labels(self) -> None:
        self.write("Rec.csv", text_of(self.series(
            north=("recruits", {"area": "North"}), South=("recruits", {"area": "South"}),
            Total="recruits")))
        self.write("sel.csv", ",1,2,3\ntrawl,0.3,1,1\nacoustic,0.5,0.9,1\n")
        self.write("catch_trawl.csv",
                   text_of([["", *AGES], *self.matrix("catch_numbers", fleet="trawl")]))
        self.assertEqual(self.audit("Rec.csv", "sel.csv", "catch_trawl.csv")["compared"], 36)

    def test_f_by_age_is_all_fleets(self) -> None:
        """Analytic: F times selectivity, with the long line's 0.1 in the South."""
        for area, more in [("North", 0), ("South", 0.1)]:
            text = text_of([["", *AGES], [1992, *((0.3 + more) * one for one in (0.3, 1, 1))]])
            self.assertEqual(self.audit(self.write(f"F_{area}.csv", text).name)["compared"], 3)
        self.assertEqual(self.audit(self.write("FAA_North.csv", text).name, status=1)["failed"], 3)
        self.write("F_trawl_South.csv", text)
        self.refused(["F_trawl_South.csv"], "only for all fleets together")

    def test_a_name_that_is_not_clear_is_not_guessed_at(self) -> None:
        text = text_of([["", *AGES], *self.matrix(area="North")])
        for name in ["N_Nroth.csv", "N_1.csv", "N_North_South.csv", "it's=here.csv"]:
            self.write(name, text)
            done = self.masref("audit", name, "--case", "case.json", status=2)
            rule = self.advice(done.stderr)[1].split("=")[0] + "=numbers,area=North"
            self.assertEqual(self.audit(name, "--read", rule)["compared"], 15)

    def test_sides_that_could_be_either_are_left_to_the_user(self) -> None:
        self.use({**self.case, "years": {"first": 1, "last": 3}, "fleets": [trawl()]})
        self.write("N.csv", text_of([["", *AGES], *self.matrix(years=[1, 2, 3])]))
        self.refused(["N.csv"], "rows=age,columns=year", "rows=year,columns=age")
        self.audit("N.csv", "--read", "N.csv=rows=year")
        self.audit("N.csv", "--read", "N.csv=rows=age", status=1)

    def test_wrong_labels_are_not_excused(self) -> None:
        self.write("N.csv", text_of([["", 0, 1, 2], *self.matrix()]))
        self.refused(["N.csv"], "ages start at 1", "N.csv=in_order", "N.csv=as_labelled")
        self.assertGreater(
            self.audit("N.csv", "--read", "N.csv=as_labelled", status=1)["failed"], 0)
        self.assertEqual(self.audit("N.csv", "--read", "N.csv=in_order")["compared"], 15)
        self.write("N.csv", text_of([["", 1, "2+"], *(row[:3] for row in self.matrix())]))
        self.refused(["N.csv"], '"2+" is a plus group')
        self.write("N.csv", text_of([AGES, *(row[1:] for row in self.matrix())]))
        self.refused(["N.csv"], "line 2 and line 3")


class Points(Saved):
    def setUp(self) -> None:
        super().setUp()
        self.use(stock(cod(recruitment=curve(0.7))))

    def test_f_is_the_item_of_curves(self) -> None:
        """Analytic, by small_stock."""
        rows = [[f, *per_recruit(f), per_recruit(f)[1] / per_recruit(0)[1],
                 equilibrium_yield(f, 0.7)] for f in (0.1, 0.1 + 0.05, 0.4)]
        self.write("t.csv", text_of([["F", "Y/R", "SSBPR", "SPR", "Yield"], *rows]))
        self.assertEqual(self.audit("t.csv")["compared"], 12)
        self.assertIn(("equilibrium_yield", "0.15"), self.converted("t.csv"))

    def test_points_in_a_row_or_a_list(self) -> None:
        wanted = {("unfished_spawning_biomass", "female"): 7.5, ("f_spr", "40"): 0.2,
                  ("f_0_1",): 0.15, ("msy",): 3}
        names, values = ["SSB0", "F40%", "F0.1", "msy"], list(wanted.values())
        pairs = [list(pair) for pair in zip(names, values)]
        for rows in [[names, values], [["", *names], [1, *values]], [["", "x"], *pairs],
                     [["Parameter", "Estimate"], *pairs], [["Quantity", "Value"], *pairs]]:
            self.write("t.csv", text_of(rows))
            self.assertEqual(self.converted("t.csv"), wanted, rows)

    def test_parts_of_the_objective_by_their_usual_names(self) -> None:
        self.write("obs.csv", "quantity,fleet,year,value\ncatch_biomass,trawl,1992,500\n")
        self.case["populations"][0]["recruitment"].update(
            sigma=0.5, deviations=by("year", [0.1, -0.2, 0.4]))
        part = {"quantity": "catch_biomass", "likelihood": "lognormal", "cv": 0.1}
        self.use({**self.case, "observations": {"file": "obs.csv", "components": [part]}})
        parts = {"catch": self.total("objective", item="catch_biomass"),
                 "rec": 3 * math.log(0.5) + (0.01 + 0.04 + 0.16) / 0.5,
                 "total": self.total("objective", item="")}
        pairs = [list(pair) for pair in parts.items()]
        for name, rows in [("t.csv", [["component", "nll"], *pairs]),
                           ("nll.csv", [["", "x"], *pairs]),
                           ("nll.csv", [list(parts), list(parts.values())]),
                           ("t.csv", [["nll_" + one for one in parts], list(parts.values())])]:
            self.write(name, text_of(rows))
            self.assertEqual(self.audit(name)["compared"], 3, rows)


class Several(Saved):
    def setUp(self) -> None:
        super().setUp()
        for area in self.case["areas"]:
            self.write(f"out/N_{area}.csv", text_of([["", *AGES], *self.matrix(area=area)]))
        self.yearly = self.series(Rec="recruits", Yield="catch_biomass")
        self.write("out/series.csv", text_of(self.yearly))

    def test_a_finding_names_its_file_and_line(self) -> None:
        self.yearly[3][2] *= 1.1
        self.write("out/series.csv", text_of(self.yearly))
        for words in [["audit", "out", "--case", "case.json"], ["compare", "case.json", "out/"]]:
            self.assertIn("line 4 of out/series.csv", self.masref(*words, status=1).stdout)

    def test_what_is_no_result_is_left_out_and_listed(self) -> None:
        self.write("out/seen.csv", "quantity,fleet,year,value\ncatch_biomass,trawl,1992,500\n")
        part = {"quantity": "catch_biomass", "likelihood": "lognormal", "cv": 0.1}
        self.write("out/case.txt",
                   {**self.case, "observations": {"file": "seen.csv", "components": [part]}})
        self.write("out/known.csv", "check,cause,reason\n")
        self.write("out/model.R", "x <- 1\n")
        (self.folder / "out" / "plots").mkdir()
        os.mkfifo(self.folder / "out" / "pipe.csv")
        words = ["audit", "out", "--case", "out/case.txt", "--strict", "--html", "out/v.html"]
        self.write("out/log.txt", self.masref(*words, "--json", "out/v.json").stdout)
        verdict = self.verdict(*words)
        self.assertEqual(verdict["rows"], 40)
        self.assertNotIn("not read", verdict["headline"])
        self.assertEqual(sum("left out" in words for words in self.readings(verdict).values()), 8)
        self.write("out/book.xlsx", "PK")
        self.write("out/notes.txt", "Made in a hurry.\n")
        self.assertIn("2 parts of the files were not read",
                      self.verdict(*words, status=1)["headline"])
        self.write("out/broken.csv", "1,5,2\n")
        self.refuses(words, "out/broken.csv", "--read 'broken.csv=skip'")
        self.masref(*words, "--read", "broken.csv=skip", "--read", "*.xlsx=skip")
        self.assertIn("--read broken.csv=skip --read", (self.folder / "out/v.html").read_text())
        self.refused(["out/plots"], "no table")

    def test_files_may_overlap_only_where_they_agree(self) -> None:
        rounded = [[year, round(catch, 1)] for year, _, catch in self.yearly[1:]]
        self.write("out/a_summary.csv", text_of([["Year", "Yield"], *rounded]))
        self.assertEqual(self.audit("out")["rows"], 40)
        self.assertEqual(self.converted("out")["catch_biomass", "1991"], self.yearly[1][2])
        rounded[1][1] = round(rounded[1][1] + 0.2, 1)
        self.write("out/a_summary.csv", text_of([["Year", "Yield"], *rounded]))
        self.refused(["out"], "out/a_summary.csv: line 3 and out/series.csv: line 3")

    def test_each_file_has_its_own_rounding(self) -> None:
        """Two rows are too few to show their rounding among the other area's exact ones."""
        rows = [[year, round(self.total("numbers", area="South", year=year, age=2), 1)]
                for year in (1993, 1994)]
        self.write("out/N_South.csv", text_of([["Year", "age 2"], *rows]))
        self.audit("out")
        exact = self.matrix(area="North")
        exact[2][2] += 0.01
        self.write("out/N_North.csv", text_of([["", *AGES], *exact]))
        self.audit("out", status=1)

    def test_either_side_of_a_comparison_and_convert(self) -> None:
        self.masref("convert", "out", "--case", "case.json", "-o", "long.csv")
        self.assertEqual(self.verdict("compare", "long.csv", "out", "--strict")["compared"], 40)
        self.verdict("compare", "long.csv", "out", "--read", "*=times=2", status=1)
        rules = [word for area in self.case["areas"]
                 for word in ("--read", f"N_{area}.csv=numbers,area={area}")]
        self.assertEqual(self.verdict("compare", "out", "long.csv", *rules)["compared"], 40)
        self.refuses(["convert", "out", "--case", "case.json", "-o", "out/series.csv"],
                     "would replace an input")

    def test_a_long_table_takes_only_the_names_that_have_one_meaning(self) -> None:
        rows = [{"quantity": name, "year": year, "value": self.total(quantity, year=year)}
                for name, quantity in [("Rec", "recruits"), ("Catch", "catch_numbers")]
                for year in YEARS]
        self.write_rows("North.csv", rows)
        verdict = self.audit("North.csv", status=1)
        self.assertEqual((verdict["compared"], verdict["failed"]), (5, 0))
        self.audit("North.csv", *self.advice(self.readings(verdict)["Catch"]))
        self.write_rows("long.csv", [{**row, "quantity": "recruits"} for row in rows[:5]]
                        + [{**row, "quantity": "R"} for row in rows[5:]])
        self.assertEqual(self.audit("long.csv", status=1)["rows_not_checked"], 5)

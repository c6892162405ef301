"""Saved tables with unread numbers, labels at odds, or awkward headers. Each is made from a run's
long table (pinned: these tests are of the reading, not of the model)."""
from test_saved_tables import AGES, YEARS, Saved, text_of


class Unread(Saved):
    def test_unread_numbers_are_not_checked_until_they_are_skipped(self) -> None:
        rows = self.series(Rec="recruits")
        table = text_of(rows)
        (self.folder / "out" / "more").mkdir()
        beside = [[*row, cell] for row, cell in zip(rows, ["Foo", "-", 1, 2, 3, 4])]
        block = [[*rows[0], "", "", ""], [*rows[1], "", "Fmsy", 9.9], *rows[2:]]
        for name, text, count in [
                ("t.csv", text_of(beside), 4), ("t.csv", text_of(block), 1),
                ("t.csv", table + "\nFmsy = 9.9\n", 1), ("t.csv", "MSY 1705 t\n" + table, 1),
                ("CAA.txt", "1.5 7\n2.5 9\n", 4), ("more/CAA.csv", table, 1)]:
            self.write("out/t.csv", table)
            path = self.write("out/" + name, text)
            verdict = self.audit("out", status=1)
            self.assertEqual((verdict["compared"], verdict["rows_not_checked"]), (5, count), text)
            self.assertIn("PASS in part", self.masref("audit", "out", "--case", "case.json").stdout)
            self.audit("out", *self.advice(" ".join(self.readings(verdict).values())))
            path.unlink()

    def test_a_number_in_a_sentence_is_no_value(self) -> None:
        self.write("t.csv", "Table 3. Recruits\n" + text_of(self.series(Rec="recruits"))
                   + "Source: the 2024 assessment\n")
        self.assertEqual(self.audit("t.csv")["rows"], 5)

    def test_a_column_that_fails_is_not_told_to_be_skipped(self) -> None:
        self.write("t.csv", "Year,F_trawl\n1991,0.712\n1992,0.534\n1993,0.956\n")
        message = self.audit("t.csv", status=1)["findings"][0]["message"]
        self.assertEqual(self.advice(message), ["--read", "F_trawl=QUANTITY"])

    def test_a_folder_for_each_area(self) -> None:
        for area in self.case["areas"]:
            (self.folder / "out" / area).mkdir()
            text = text_of([["", *AGES], *self.matrix(area=area)])
            self.write(f"out/{area}/N.csv", text)
        self.assertEqual(self.audit("out")["compared"], 30)
        self.write("out/North/N_South.csv", text)
        self.refused(["out"], "its folder's says North")

    def test_a_matrix_without_a_header_is_named(self) -> None:
        self.write("out/N.txt", text_of([row[1:] for row in self.matrix()], " "))
        self.refused(["out"], "out/N.txt", "row names")


class Labels(Saved):
    def test_labels_that_contradict_each_other_are_refused(self) -> None:
        rows = [["Year", "area", "Rec"],
                *([year, "North", self.total("recruits", year=year, area="North")]
                  for year in YEARS)]
        self.audit(self.write("Rec_North.csv", text_of(rows)).name)
        self.refused([self.write("Rec_South.csv", text_of(rows)).name], "its name says area South")
        self.write("t.csv", text_of(rows))
        for rule in ["t.csv=area=South", "Rec=area=South"]:
            self.refused(["t.csv", "--read", rule], "line 2: the row is for area North")
        self.write("t.csv", text_of(rows).replace("Rec", "Rec_South"))
        self.refused(["t.csv"], "line 2: the row is for area North")
        self.write("N_North.csv", "Numbers at age: south\n"
                   + text_of([["", *AGES], *self.matrix(area="North")]))
        self.refused(["N_North.csv"], "its title says area South")

    def test_a_letter_that_may_be_a_sex_is_asked_about(self) -> None:
        self.write("SSB_M.csv", text_of(self.series(SSB=("spawning_biomass", {"sex": "female"}))))
        self.refused(["SSB_M.csv"], "--read 'SSB_M.csv=sex=male'")
        self.write("N_North_F.csv",
                   text_of([["", *AGES], *self.matrix(area="North", sex="female")]))
        done = self.masref("audit", "N_North_F.csv", "--case", "case.json", status=2)
        self.assertEqual(self.audit("N_North_F.csv", *self.advice(done.stderr))["compared"], 15)
        self.write("logN.csv", text_of([["", *AGES], *self.matrix()]))
        self.refused(["logN.csv"], '"log" in the name is not understood')

    def test_a_transposed_data_frame_has_its_years_in_a_row(self) -> None:
        header = ["", "V1", "V2", "V3", "V4", "V5"]
        years, values = (list(row) for row in zip(*self.series(Rec="recruits")))
        self.write("t.csv", text_of([header, years, values]))
        self.assertEqual(self.audit("t.csv")["compared"], 5)
        self.write("t.csv", text_of([header, ["Year", *range(1992, 1997)], values]))
        self.assertGreater(self.audit("t.csv", status=1)["failed"], 0)
        self.write("t.csv", text_of([header, values, years]))
        self.refused(["t.csv"], "line 3", "make it the first row")

    def test_the_corner_settles_a_square_matrix(self) -> None:
        self.use({**self.case, "years": {"first": 1, "last": 3},
                  "fleets": self.case["fleets"][1:]})
        rows = self.matrix(years=[1, 2, 3])
        self.audit(self.write("N.csv", text_of([["Year/Age", *AGES], *rows])).name)
        self.audit(self.write("N.csv", text_of([["Age/Year", *AGES], *rows])).name, status=1)
        self.audit(self.write("N.csv", ",N,N,N\nage,1,2,3\nyear,,,\n" + text_of(rows)).name)
        recruits = [self.total("recruits", year=year) for year in (1, 2, 3)]
        self.audit(self.write("t.csv", text_of([["Year", 1, 2, 3], ["Rec", *recruits]])).name)
        self.write("N.csv", text_of([["", *AGES], *rows, ["Mean", 1.5, 2.5, 3.5]]))
        verdict = self.audit("N.csv", "--read", "N.csv=rows=year", status=1)
        self.assertEqual((verdict["compared"], verdict["failed"]), (9, 0))


class Headers(Saved):
    def test_units_and_a_row_of_totals(self) -> None:
        rows = self.series(Yield="catch_biomass", Rec="recruits")[1:]
        total = round(sum(row[2] for row in rows))
        for header in ["Year,Yield,Recruits (n)\n", "Year,Yield,Recruitment (age 1)\n",
                       "Year,Yield,Rec\n,t,n\n"]:
            self.write("t.csv", header + text_of([*rows, ["Total", "", total]]))
            self.assertEqual(self.audit("t.csv")["compared"], 11, header)
        self.write("t.csv", header + text_of([*rows, ["Total", "", total + 2]]))
        self.assertEqual(self.audit("t.csv", status=1)["failed"], 1)
        self.write("t.csv", "Rec,Year\nn,\n" + text_of([[row[2], row[0]] for row in rows]))
        self.assertEqual(self.audit("t.csv")["compared"], 5)
        self.write("t.csv", "Year,Yield,Recruitment (age 2)\n" + text_of(rows))
        self.assertEqual(self.audit("t.csv", status=1)["rows_not_checked"], 5)

    def test_spr_in_per_cent(self) -> None:
        self.write("t.csv", "F,%SPR\n0,100\n0.2,50\n")
        self.assertEqual(self.converted("t.csv"), {("spr", "0"): 1, ("spr", "0.2"): 0.5})

    def test_other_headers_of_a_matrix(self) -> None:
        rows = self.matrix()
        flr = [[age, row[0], "unique", "all", "unique", 1, row[age]]
               for row in rows for age in AGES]
        for text, count in [
                ("Year,1,2,+gp\n" + text_of(rows), 15), ("Year,a1,a2,+gp\n" + text_of(rows), 15),
                (",1,2,3,Sum\n" + text_of([[*row, sum(row[1:])] for row in rows]), 20),
                (",N,N,N\nage,1,2,3\nyear,,,\n" + text_of(rows), 15),
                ("age,year,unit,season,area,iter,data\n" + text_of(flr), 15)]:
            self.assertEqual(self.audit(self.write("N.csv", text).name)["compared"], count, text)

    def test_what_cannot_be_read_is_told_how_to_be_saved(self) -> None:
        for text, words in [
                (",SSB,,Catch,\nYear,North,South,North,South\n1991,1.5,2,3,4\n", "join them"),
                ('  "age" "1" "2" "3"\n"year"\n"1991"  1.5 2.5 3.5\n', "as.data.frame"),
                ("Area,Year,N\nNorth,1991,1\n,1992,2\nSouth,1991,3\n,1992,4\n", "merged cells"),
                (",F,Yield\nMSY,0.4,17\nFmax,0.7,15\n", "give each value one name")]:
            self.refused([self.write("N.csv", text).name], words)

"""The .rdat files of ASAP and BAM, written by the small models beside this file.

Origin: analytic. Those models share no code with masref."""
import gzip
import re
from math import exp
from typing import Any

import asap_model
import bam_model
from program import ProgramTest, select
from rdat_files import changed, rdat

ASAP = rdat(asap_model.assessment())
BAM = rdat(bam_model.assessment())


class RdatTest(ProgramTest):
    def audit(self, text: str, status: int = 0) -> Any:
        self.write("fit.rdat", text)
        return self.verdict("audit", "fit.rdat", status=status)

    def causes(self, text: str) -> list[str | None]:
        return [finding.get("cause") for finding in self.audit(text, 1)["findings"]]

    def unread(self, text: str) -> str:
        """What a file that passes says that it did not check."""
        printed: str = self.masref("audit", self.write("fit.rdat", text)).stdout
        return printed.partition("Not checked")[2]

    def assert_only_in_part(self, data: dict[str, Any], *words: str) -> None:
        unread = self.unread(rdat(data))
        for some in words:
            self.assertIn(some, unread)
        self.verdict("audit", "fit.rdat", "--strict", status=1)

    def assert_caught(self, text: str, paths: str) -> None:
        """One parameter can put a whole series off by a constant; any other cause is false."""
        for path in paths.split():
            with self.subTest(path):
                self.assertLessEqual(set(self.causes(changed(text, path))),
                                     {None, "constant_factor", "constant_added"})

    def assert_converts(self, text: str, spawners: list[float]) -> None:
        self.masref("convert", self.write("fit.rdat", text), "-o", "case.json")
        rows = self.table("run", "case.json")
        self.assert_close(select(rows, "spawning_biomass"), spawners, 3e-6)


class Asap(RdatTest):
    def test_a_right_file_passes_whole(self) -> None:
        self.assertIn("PASS:", self.masref("audit", self.write("fit.rdat", ASAP)).stdout)

    def test_each_kind_of_value_is_held_to_its_digits(self) -> None:
        self.assert_caught(ASAP, """M.age maturity fecundity N.age Z.age F.age SSB tot.jan1.B
            F.report fleet.Fmult sel.m.fleet2 prop.release.fleet1 release.mort FAA.directed.fleet2
            FAA.discarded.fleet1 WAA.ssb WAA.jan1 WAA.catch.fleet2 WAA.discard.fleet1 frac.yr.spawn
            index.WAA.ind02 catch.obs catch.pred discard.pred catch.fleet2.pr discard.fleet1.pr
            catch.fleet1.ob q.indices index.month index.pred$ind02 index.obs$ind01 index.cv$ind02
            ind02.pr index.Neff.est SR.alpha SR.beta SR.SPR0 R.no.devs logR.dev recruits F30 F01
            Fmax lk.total lk.Recruit.devs lk.discard.total lk.index.age.comp lambda.ind""")

    def test_the_case_runs_as_asap_did(self) -> None:
        self.assert_converts(ASAP, asap_model.assessment()["SSB"])

    def test_surveys_outside_the_year_are_flagged(self) -> None:
        for months, cause in ((0.4, 0.75), "survey_before_year"), ((5, 14), "survey_after_year"):
            self.assertEqual(self.causes(rdat(asap_model.assessment(months=months))), [cause])

    def test_an_fmax_that_does_not_exist_is_flagged(self) -> None:
        """Where the youngest fish weigh the most, yield rises with F for ever."""
        data = asap_model.assessment()
        data["WAA.mats"]["WAA.catch.all"][-1] = [9.0, 1.0, 1.0, 1.0]
        data["Fref"] = {"Fmax": 9.99999 * data["F.report"][-1]
                        / sum(data["fleet.FAA"][f"FAA.directed.fleet{k}"][-1][-1] for k in (1, 2))}
        self.assertEqual(self.causes(rdat(data)), ["point_on_grid_edge"])

    def test_a_failed_fit_is_flagged(self) -> None:
        for spelling in "NaN", "-nan(ind)", "-1.#IND00e+000", "1.#INF00e+000":
            text = re.sub(r"(fleet.Fmult = \S+\n)[^,]+", rf"\g<1>{spelling}", ASAP)
            self.assertIn("failed_fit", self.causes(re.sub(r"(lk.total = )[^)]+", r"\1NaN", text)))

    def test_unknown_options_are_named_and_not_failed(self) -> None:
        data = asap_model.assessment()
        data["control.parms"]["phases"]["phase.q.devs"] = 3
        data["control.parms"]["directed.fleet"] = [1, 0]
        data["Fref"]["F30"] = 0.1
        for name in "index.obs", "index.pred":
            data[name]["ind01"][2] *= 1.2
        data["like"]["lk.index.fit.total"] += asap_model.LAMBDA * 0.1823215568
        data["like"]["lk.total"] += asap_model.LAMBDA * 0.1823215568
        data["proj.catch"] = [1.5, 2.5]
        unread = self.unread(rdat(data))
        for words in "random walk of q", "not directed", "proj.catch":
            self.assertIn(words, unread)

    def test_one_lost_q_is_named_and_the_rest_is_checked(self) -> None:
        data = asap_model.assessment()
        data["q.indices"][1] = float("nan")
        (finding,) = self.audit(rdat(data), 1)["findings"]
        self.assertIn("q.indices is nan", finding["message"])
        self.assertEqual(len(self.causes(changed(rdat(data), "SSB"))), 2)

    def test_an_impossible_observation_is_refused(self) -> None:
        for path in "catch.obs", "discard.obs", "index.obs$ind01":
            for factor in -1.0, float("nan"):
                self.refuses(["audit", self.write("fit.rdat", changed(ASAP, path, factor))],
                             path, "0 or more")

    def test_it_goes_on_without_what_is_optional(self) -> None:
        for name in ("like", "fecundity", "SR.resids", "index.comp.mats", "catch.comp.mats",
                     "fleet.FAA", "F.age", "F.report"):
            with self.subTest(name):
                data = asap_model.assessment()
                del data[name]
                self.assert_only_in_part(data, f"what needs {name}, which the file lacks")
                self.audit(changed(rdat(data), "SSB"), 1)
                self.assert_converts(rdat(data), data["SSB"])

    def test_the_unfished_stock_of_a_case_is_stated(self) -> None:
        said = self.masref("convert", self.write("fit.rdat", ASAP), "-o", "case.json").stderr
        (stated,) = re.findall(r"for a converted case, it is (\S+)\.", said)
        self.assert_close(select(self.table("run", "case.json"), "unfished_spawning_biomass"),
                          [float(stated)], 1e-5)

    def test_damage_is_refused_with_its_line(self) -> None:
        line = ASAP[:ASAP.index("M.age =")].count("\n") + 1
        for text, *words in (
                (ASAP[:ASAP.index("M.age =")], f"line {line - 1}:", "cut short"),
                (ASAP.replace("M.age = structure(c(\n", "M.age = structure(c(\n1, "),
                 f"line {line + 2}:", "dimensions"),
                (ASAP.replace("M.age = structure(c(\n", "M.age = structure(c(\n-"),
                 f"line {line + 1}: M.age", "0 or more"),
                (ASAP.replace("M.age = structure(c(\n4.2", "M.age = structure(c(\n4.2x"),
                 f"line {line + 1}:", "expected a number"),
                (ASAP.replace("nages = 4", "nages = 5"), "N.age", "5 by 4", "expected 5 by 5"),
                (ASAP.replace("nages = 4", "nages = 4000"), "parms$nages", "2 to 200"),
                (ASAP.replace("Z.age", "z.age"), "Z.age is missing")):
            self.refuses(["audit", self.write("fit.rdat", text)], "fit.rdat", *words)


class Bam(RdatTest):
    def test_a_right_file_passes_whole(self) -> None:
        printed = self.masref("audit", self.write("fit.rdat", BAM)).stdout
        self.assertIn("PASS:", printed)
        self.assertIn("The index CVT is of biomass at spawning", printed)

    def test_each_kind_of_value_is_held_to_its_digits(self) -> None:
        self.assert_caught(BAM, """spawn.time q.CVT BH.biascorr BH.Phi0 BH.R0 BH.steep Fmsy msy.mt
            SSBmsy F40 like$0 like$1 N.age N.age.spawn F.age Z.age sel.m.cH sel.v.HB.D sel.v.CVT
            sel.v.wgted.L sel.v.wgted.tot acomp.cH.pr F.cH F.HB.D logR.dev SSB U.CVT.ob U.CVT.pr
            cv.U.CVT L.HB.pr wgt.mt reprod M Ln.cH Dn.HB error.mat spr.eq R.eq SSB.eq
            L.eq.wholemt SPR""")

    def test_the_case_runs_as_bam_did(self) -> None:
        self.assert_converts(BAM, bam_model.assessment()["t.series"]["SSB"])

    def test_the_case_has_the_files_spawners_per_recruit(self) -> None:
        data = bam_model.assessment(step=0.1)
        self.masref("convert", self.write("fit.rdat", rdat(data)), "-o", "case.json")
        self.masref("refpoints", "case.json", "-o", "points.csv")
        rows = (self.folder / "points.csv").read_text()
        (found,) = re.findall(r"(?m)^sbpr,+0\.2,(\S+)", rows)
        self.assert_close([float(found)], [data["pr.series"]["spr"][2]], 3e-6)

    def test_another_z_before_the_first_spawning_is_named(self) -> None:
        right, wrong = bam_model.assessment(), bam_model.assessment(initial_f=0.1)
        (finding,) = self.audit(rdat(wrong), 1)["findings"]
        self.assertEqual(finding["cause"], "bam_first_year_z")
        self.assert_close([finding["effect"]["spawning_biomass"]],
                          [wrong["t.series"]["SSB"][0] / right["t.series"]["SSB"][0] - 1], 1e-4)

    def test_points_at_the_top_of_the_grid_are_flagged(self) -> None:
        self.assertEqual(self.causes(rdat(bam_model.assessment(step=0.01))),
                         ["point_on_grid_edge"] * 2)

    def test_a_large_gradient_is_a_failed_fit(self) -> None:
        self.assertEqual(self.causes(changed(BAM, "like$3", 1e4)), ["failed_fit"])

    def test_an_index_of_another_form_is_counted_as_not_checked(self) -> None:
        data = bam_model.assessment()
        data["t.series"]["q.CVT"] = [bam_model.Q / (1.01 + 0.002 * y) for y in range(6)]
        self.assert_only_in_part(data, "(6 rows)", "t.series$U.CVT.pr disagrees", "up to 2%")

    def test_an_m_by_year_is_named_and_not_failed(self) -> None:
        self.assert_only_in_part(bam_model.assessment(m_trend=0.02), "an M that changes by year")

    def test_what_rests_on_a_missing_element_is_not_checked(self) -> None:
        for initial_f, section, name, words in (
                (None, "sel.age", "sel.v.HB", "the selectivity of some fleet"),
                (None, "t.series", "F.cH", "Ln.cH, whose F is not in t.series"),
                (0.1, "a.series", "Z.initial", "a.series$Z.initial")):
            data = bam_model.assessment(initial_f=initial_f)
            del data[section][name]
            self.assert_only_in_part(data, words)

    def test_a_whole_series_that_is_far_off_fails(self) -> None:
        def larger(value: Any) -> Any:
            return [larger(one) for one in value] if isinstance(value, list) else 1.5 * value

        for path in """t.series$SSB parms$q.CVT CLD.est.mats$Ln.cH N.age.spawn F.age Z.age
                a.series$M pr.series$spr eq.series$L.eq.wholemt like$lk.total
                parms$BH.R0""".split():
            with self.subTest(path):
                data = bam_model.assessment()
                section, _, name = path.rpartition("$")
                part = data[section] if section else data
                part[name] = larger(part[name])
                first = self.audit(rdat(data), 1)["findings"][0]
                if path == "F.age":
                    self.assertIn("f_at_age", first["message"])

    def test_a_catch_in_thousands_is_another_unit(self) -> None:
        data = bam_model.assessment()
        data["pr.series"]["ypr.mt"] = [tons / recruits for tons, recruits in zip(
            data["eq.series"]["L.eq.wholemt"], data["eq.series"]["R.eq"])]
        self.assertIn("ypr.mt is in another unit: it is 0.001 times",
                      self.masref("audit", self.write("fit.rdat", rdat(data))).stdout)

    def test_a_wrong_dimension_is_refused(self) -> None:
        data = bam_model.assessment()
        data["N.age.spawn"] = [row[1:] for row in data["N.age.spawn"]]
        self.refuses(["audit", self.write("fit.rdat", rdat(data))], "N.age.spawn", "6 by 4",
                     "expected 6 by 5")
        data = bam_model.assessment()
        data["t.series"]["U.CVT.pr"].pop()
        self.refuses(["audit", self.write("fit.rdat", rdat(data))], "U.CVT.pr", "expected 6")

    def test_a_missing_cohort_has_its_share_of_the_projection(self) -> None:
        """In an unfished second year, the cohort is 1 year old."""
        data = bam_model.assessment()
        data["projection"] = {"F.proj": [0.0, 0.0], "R.proj": [0.0, 5e4], "SSB.proj": [9.0, 7.0]}
        m, output = data["a.series"]["M"], data["a.series"]["reprod"]
        lost = 5e4 * exp(-m[0] - bam_model.TIME * m[1]) * output[1]
        (effect,) = [one["effect"] for one in self.audit(rdat(data), 1)["findings"]
                     if one.get("cause") == "projection_without_recruits"]
        self.assert_close([effect["spawning_biomass"]], [lost / (lost + 7.0)], 1e-5)

    def test_a_gross_slip_in_one_value_fails(self) -> None:
        for path in "SSB", "U.CVT.pr", "Ln.cH", "SSBmsy", "like$1":
            self.audit(changed(BAM, path, 1.5), 1)


class Expressions(RdatTest):
    def test_other_spellings_give_the_same_verdict(self) -> None:
        wanted = self.audit(BAM)
        modern = (BAM.replace(".Dim =", "dim =").replace(".Dimnames", "dimnames")
                  .replace(".Names", "names").replace("c(0, 1, 2, 3, 4)", "0:4")
                  .replace("1991, ", "1991L, ").replace("N.age =", "`N.age` ="))
        windows = re.sub(r"e([-+])(\d\d)", r"e\g<1>0\2", BAM).replace("\n", "\r\n")
        exact = re.sub(r"\d\.\d{6}e[-+]\d+", lambda found: float(found[0]).hex(), BAM)
        for text in modern, windows, exact:
            self.assertEqual(self.audit(text), wanted)
        (self.folder / "fit.rdat").write_bytes(gzip.compress(BAM.encode()))
        self.assertEqual(self.verdict("audit", "fit.rdat"), wanted)

    def test_every_number_is_counted_once(self) -> None:
        for text in ASAP, BAM:
            data = re.sub(r'"[^"]*"|#.*|\.Dim = c\(.*?\)|[.A-Za-z][\w.]* =', "", text)
            numbers = re.findall(r"[\d.]+(?:e[-+]\d+)?", data)
            self.assertIn(f"of the file's {len(numbers)} numbers",
                          self.masref("audit", self.write("fit.rdat", text)).stdout)

    def test_limits_and_strange_calls_are_refused(self) -> None:
        for text, words in (("list(" * 200, "at most 100"), ("list(1:99999999)", "a range like"),
                            ("list(" + "NULL," * 200000 + "1)", "at most 200000"),
                            ('list(a = sqrt(2))', "a call of c, list or structure"),
                            ("list(a = 1) + 1", "the end of the file"),
                            ('list(structure(1:2, names = "a"))', "names for 2 values"),
                            ("list(a = numeric(0), b = TRUE, c = NA_real_)", "no program")):
            self.refuses(["audit", self.write("fit.rdat", text)], "line 1:", words)

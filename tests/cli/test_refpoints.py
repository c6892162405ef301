"""masref refpoints: statuses, the surface, the best F by area, and refusals."""
import os
from unittest import mock

from program import CASES, EXAMPLES, ProgramTest, example, select

CASE = EXAMPLES / "case-study-1.json"
WHOLE = dict(population="", area="")


class Refpoints(ProgramTest):
    def test_a_maximum_at_the_edge_is_not_reported_as_found(self):
        rows = self.table("refpoints", CASE, "--f-max", "0.3")
        self.assertEqual(select(rows, "status_msy"), [1] * 5)
        self.assertEqual(select(rows, "f_msy"), [])
        self.assertRegex(self.masref("refpoints", CASE, "--f-max", "0.3").stdout,
                         "f_msy +not within the grid")

    def test_a_coarse_grid_refines_to_the_same_points(self):
        fine, coarse = (self.table("refpoints", CASE, "--refine", "--f-step", step)
                        for step in [0.01, 1.5])
        for quantity in ["f_msy", "f_0_1", "f_spr", "f_crash"]:
            self.assert_close(select(coarse, quantity), select(fine, quantity), 1e-9)

    def test_the_surface_holds_the_curve_and_does_not_depend_on_threads(self):
        words = ["refpoints", EXAMPLES / "asymmetric-input.txt", "--surface", "--by-area",
                 "--f-step", "0.05", "--f-max", "2"]
        tables = []
        for threads in "12":
            with mock.patch.dict(os.environ, OMP_NUM_THREADS=threads):
                tables.append(self.table(*words))
        rows = tables[0]
        self.assertEqual(rows, tables[1])
        self.assert_close(select(rows, "surface_yield", item="0.35 0.35", **WHOLE),
                          select(rows, "equilibrium_yield", item=0.35, **WHOLE), 1e-14)
        self.assertEqual(select(rows, "surface_yield", item="0.35 0", area=2), [0, 0])
        best, = select(rows, "optimal_yield", **WHOLE)
        highest = max(select(rows, "surface_yield", **WHOLE))
        self.assertTrue(highest <= best <= 1.01 * highest)

    def test_a_weak_population_is_named_and_can_be_kept(self):
        case = example()
        case["populations"][1]["recruitment"].update(steepness=0.35, r0=2e6)
        path = self.write("weak.json", case)
        self.assertEqual(select(self.table("refpoints", path), "overfished_at_overall_msy"), [0, 1])
        self.assertIn("F_MSY: population 2", self.masref("refpoints", path).stdout)
        kept = select(self.table("refpoints", path, "--keep", "0.25"), "optimal_depletion")
        self.assert_close([min(kept)], [0.25], 1e-6)

    def test_refusals(self):
        alone = CASES / "per-recruit-alone" / "case.json"
        self.refuses(["run", alone], "years: missing")
        self.refuses(["refpoints", alone, "--surface"], "needs `recruitment`")
        self.refuses(["refpoints", CASE, "--f-step", "5"], "expected from 2")
        self.refuses(["refpoints", CASE, "--f-step", "0.001", "--surface"], "cells")
        for change, part in [
            ({"fleets": []}, "fleets: missing"),
            ({"reference_points": {"biology_years": {"first": 5, "last": 21}}}, "within 1 to 20"),
            ({"reference_points": {"mean_f_ages": {"first": 5, "last": 2}}}, "mean_f_ages"),
            ({"reference_points": {"plus_group": False}}, "reference_points.plus_group"),
            ({"seasons": [0.5, 0.5], "reference_points": {"f_before_spawning": 0.1}}, "one season"),
        ]:
            self.refuses(["refpoints", self.write("bad.json", {**example(), **change})], part)
        case = example()
        del case["populations"][1]["recruitment"]
        self.refuses(["run", self.write("bad.json", case)], "populations.2.recruitment: missing")

    def weak_and_strong(self):
        one = {"model": "empirical", "at_age": 1}
        return self.write("case.json", {
            "masref": 1, "ages": {"first": 1, "plus": 2}, "years": {"first": 1, "last": 1},
            "sexes": ["both"], "fleets": [{"name": "trawl", "selectivity": one}],
            "populations": [
                {"name": name, "natural_mortality": m, "weight": one, "maturity": one,
                 "recruitment": {"model": "beverton_holt", "r0": r0, "steepness": steepness}}
                for name, m, r0, steepness in [("strong", 0.3, 1000, 0.6),
                                               ("weak", 0.05, 10, 0.3)]]})

    def test_a_population_without_its_own_msy_gets_no_verdict(self):
        for step, verdict in [(0.1, []), (0.01, [1])]:
            rows = self.table("refpoints", self.weak_and_strong(), "--f-step", step)
            self.assertEqual(select(rows, "overfished_at_overall_msy", population="weak"), verdict)

    def test_nothing_is_left_at_a_refined_crash(self):
        for step in [0.01, 0.013, 0.07]:
            rows = self.table("refpoints", self.weak_and_strong(), "--f-step", step, "--refine")
            self.assertEqual(set(select(rows, "recruits_crash")), {0})

    def test_an_area_without_fish_is_not_fished(self):
        case = example()
        for population in case["populations"]:
            del population["movement"], population["recruitment"]["distribution"]
            population["habitat"] = case["areas"][:1]
        rows = self.table("refpoints", self.write("case.json", case), "--by-area", "--f-step", 0.1)
        self.assertEqual(select(rows, "optimal_f")[1:] + select(rows, "optimal_status"), [0, 0])

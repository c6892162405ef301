"""Which rows masref refpoints writes, and its points at their edges. Origin: analytic."""
import csv
import math

from program import CASES, ProgramTest, select
from small_stock import GROWN, at_age, by, cod, curve, equilibrium_yield, per_recruit, stock, trawl

WHOLE = dict(population="", area="")
AREAS = ["north", "south"]
F_MSY = 0.194704284985107  # of cases/one-area-reference-points, whose steepness is 0.6


class Edges(ProgramTest):
    def points(self, case, words="--f-step 0.1 --f-max 1"):
        return self.table("refpoints", self.write("case.json", case), *words.split())

    def test_no_row_beyond_those_expected(self):
        def keys(rows):
            return sorted([row[key] for key in ("quantity", "population", "area", "year", "item")]
                          for row in rows)
        folder = CASES / "every-point-on-the-grid"
        rows = self.table("refpoints", folder / "case.json", "--f-step", 0.1, "--f-max", 1.2)
        self.assertEqual(keys(rows), keys(csv.DictReader(
            (folder / "expected.csv").read_text().splitlines())))
        rows = self.table("refpoints", CASES / "per-recruit-alone" / "case.json")
        self.assertEqual({row["quantity"] for row in rows if "max" not in row["quantity"]},
                         {"ypr", "sbpr", "spr"} | {f"{part}_{point}" for point in ("0_1", "spr")
                                                   for part in ("status", "f", "ypr", "sbpr")})

    def test_the_smallest_grid(self):
        self.assertEqual(len(select(self.points(stock(), "--f-step 0.3 --f-max 0.6"), "ypr",
                                    **WHOLE)), 3)
        self.refuses(["refpoints", "case.json", "--f-step", 0.3, "--f-max", 0.59], "from 2 to")

    def test_a_maximum_before_the_first_step(self):
        for r0 in (1000, 1e-3):
            case = stock(cod(recruitment=curve(0.6, r0)))
            self.assertEqual(select(self.points(case, "--f-step 5 --f-max 10"), "status_msy"),
                             [1] * 3)
            for step in (5, 0.35, 0.55):
                rows = self.points(case, f"--f-step {step} --f-max 10 --refine")
                self.assert_close(select(rows, "f_msy"), [F_MSY] * 3, 1e-9)

    def test_a_maximum_before_a_tiny_first_step(self):
        """With all fish alike and spawning at once, SPR is nearly M / (M + F) for a small M. Under
        a steepness of 0.6 the yield is then F (5 M - F) / (M + F), largest at (sqrt(6) - 1) M."""
        alike = at_age(1, 1, 1)
        case = stock(cod(natural_mortality=1e-6, weight=alike, maturity=alike,
                         recruitment=curve(0.6)), fleets=[trawl(selectivity=alike, f=0)])
        rows = self.points(case, "--f-step 1e-4 --f-max 2e-4 --refine")
        self.assert_close(select(rows, "f_msy", **WHOLE), [(math.sqrt(6) - 1) * 1e-6], 1e-4)

    def test_a_maximum_past_the_grid_or_nowhere(self):
        """Fishing the plus group alone, yield per recruit only rises. With a selectivity of s at
        every age it peaks at an F near 0.4 / s, and the search ends near 200."""
        for selectivity, status in [((0, 0, 1), 2), ((0.2,) * 3, 1), ((0.004,) * 3, 1),
                                    ((0.001,) * 3, 2), ((0, 0, 0), 2)]:
            rows = self.points(stock(fleets=[trawl(selectivity=at_age(*selectivity))]))
            self.assertEqual(select(rows, "status_max", **WHOLE), [status], selectivity)
        for chosen, f_max, status in [(0.003, 64, 1), (0.0016, 199.5, 1), (0.0016, 200, 2)]:
            rows = self.points(stock(fleets=[trawl(selectivity=at_age(*[chosen] * 3))]),
                               f"--f-step {f_max / 2} --f-max {f_max}")
            self.assertEqual(select(rows, "status_max", **WHOLE), [status], f_max)

    def test_a_yield_that_levels_off_has_no_maximum(self):
        """Only age 1 is fished, and only fishing kills it: the yield is 1 - exp(-F)."""
        rows = self.points(stock(cod(natural_mortality=by("age", [0, 0.2, 0.2])),
                                 fleets=[trawl(selectivity=at_age(1, 0, 0))]))
        self.assertEqual(select(rows, "status_max", **WHOLE), [2])

    def test_a_point_on_the_grid_or_in_its_last_step(self):
        case = stock(cod(recruitment=curve(0.6)))
        rows = self.points(case, f"--f-step {F_MSY} --f-max 1 --refine")
        self.assert_close(select(rows, "f_msy"), [F_MSY] * 3, 1e-9)
        case["reference_points"] = {"percentages": [100 * per_recruit(0.93)[1] / per_recruit(0)[1]]}
        self.assertEqual(select(self.points(case), "f_spr", **WHOLE), [0.9])

    def test_slopes_suit_the_fish_that_live_longest(self):
        """Fully selected fish of weight 1 yield F / (F + M), so F_0.1 is (sqrt(10) - 1) M."""
        plain = dict(weight=at_age(1, 1, 1), recruitment={"model": "mean", "r0": 1})
        for mortality in ([1e-6, 0.4], [0.4, 1e-6]):
            fish = [cod(name=f"m{m}", natural_mortality=m, **plain) for m in mortality]
            rows = self.points(stock(*fish, sexes=["both"], fleets=[trawl(
                selectivity=at_age(1, 1, 1))]), "--f-step 0.5 --f-max 1 --refine")
            self.assert_close([select(rows, "f_0_1", population=f"m{m}")[0] for m in mortality],
                              [(math.sqrt(10) - 1) * m for m in mortality], 1e-5)
        # It is their mortality in the plus group that counts: there only it is fished.
        rows = self.points(stock(cod(natural_mortality=by("age", [0.4, 0.4, 1e-4]), **plain),
                                 sexes=["both"], fleets=[trawl(selectivity=at_age(0, 0, 1))]),
                           "--f-step 0.5 --f-max 1 --refine")
        self.assert_close(select(rows, "f_0_1", **WHOLE), [(math.sqrt(10) - 1) * 1e-4], 1e-7)

    def test_a_refined_crash_leaves_nothing(self):
        """The stock lasts while SPR is above (1 - h) / 4h."""
        steepness = [0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6, 0.65]
        rows = self.points(stock(*(cod(name=f"h{h}", recruitment=curve(h)) for h in steepness)),
                           "--f-step 1 --f-max 2 --refine")
        self.assertEqual(set(select(rows, "recruits_crash")), {0})
        self.assert_close([per_recruit(*select(rows, "f_crash", population=f"h{h}"))[1]
                           for h in steepness],
                          [per_recruit(0)[1] * (1 - h) / (4 * h) for h in steepness], 1e-12)

    def test_a_maximum_just_before_the_crash(self):
        """Under a Shepherd curve with a large c, recruits hold up until the stock collapses. The
        yield is YPR x S / SBPR, with S of SDD eq. 82."""
        def total(f):
            caught, spawners = per_recruit(f)
            return caught / spawners * (0.3 * spawners - 1) ** (1 / 20)
        shepherd = {"model": "shepherd", "alpha": 0.3, "beta": 1e-3, "c": 20,
                    "female_fraction": 0.4}
        for step in (0.1, 0.15, 0.25):
            f, = select(self.points(stock(cod(recruitment=shepherd)),
                                    f"--f-step {step} --f-max 1 --refine"), "f_msy", **WHOLE)
            self.assertGreater(total(f), max(total(f - 1e-6), total(f + 1e-6)))
        # At twice that F, the total rises again with the yield of a trace of other fish.
        trace = cod(name="ling", natural_mortality=2, recruitment={"model": "mean", "r0": 1e-14})
        rows = self.points(stock(cod(recruitment=shepherd), trace),
                           "--f-step 0.002 --f-max 0.4 --refine")
        self.assert_close(select(rows, "f_msy", **WHOLE), [f], 1e-8)

    def test_biology_is_the_last_years_and_dynamic_points_have_the_mean(self):
        rows = self.points(stock(cod(natural_mortality=by("year", [0.5, 0.3, 0.2]))))
        self.assert_close(select(rows, "ypr", item=0.4, **WHOLE), [per_recruit(0.4)[0]], 1e-13)
        rows = self.points(stock(cod(natural_mortality=by("year", [0.1, 0.1, 0.4])),
                                 reference_points={"percentages": [40]}))
        f, = select(rows, "f_dynamic", **WHOLE)
        self.assert_close(select(rows, "sbpr_dynamic", **WHOLE), [per_recruit(f)[1]], 1e-13)

    def test_one_year_class_and_one_age_are_enough(self):
        """The stock is in equilibrium at an F of 0.3, so that replaces it."""
        rows = self.points(stock(cod(recruitment=curve(0.6)), years={"first": 1, "last": 2},
                                 fleets=[trawl(f=0.3, initial_f=0.3)],
                                 reference_points={"mean_f_ages": {"first": 1, "last": 1}}))
        self.assert_close(select(rows, "mean_f_med", **WHOLE), [0.3 * 0.3], 1e-13)

    def test_the_overall_msy_overfishes_the_weaker_population(self):
        """At MSY, spawners per recruit are the equilibrium's, in any unit of numbers."""
        rows = self.points(stock(cod(recruitment=curve(0.9, 1e-3)),
                                 cod(name="weak", natural_mortality=0.3,
                                     recruitment=curve(0.35, 1e-3))), "--f-step 0.05 --f-max 1")
        self.assertEqual(select(rows, "overfished_at_overall_msy"), [0, 1])
        spawners, recruits = (select(rows, f"{name}_msy", **WHOLE)[0]
                              for name in ("spawning_biomass", "recruits"))
        self.assert_close(select(rows, "sbpr_msy", **WHOLE), [spawners / recruits], 1e-14)

    def test_what_is_refused_before_any_work(self):
        fish = cod()
        del fish["recruitment"]
        for option in ("--surface", "--by-area"):
            self.refuses(["refpoints", self.write("case.json", stock(fish)), option], "recruitment")
        many = stock(areas=[f"a{area}" for area in range(400)])
        self.refuses(["refpoints", self.write("case.json", many), "--f-step", 1e-3],
                     "about 12 trillion")
        # 962,400 cells a year, 4,000 years an equilibrium, and 40 or 300 of those in 402 scopes.
        self.refuses(["refpoints", "case.json"], "about 62 trillion", "fewer populations or areas")
        self.refuses(["refpoints", "case.json", "--refine"], "about 465 trillion")

    def test_a_level_past_the_grid_or_nowhere(self):
        """With only the plus group fished, age 2 keeps 7% of the spawners at any F."""
        rows = self.points(stock(fleets=[trawl(selectivity=at_age(0, 0, 1))],
                                 reference_points={"percentages": [5, 9, 50]}))
        self.assertEqual(select(rows, "status_spr", **WHOLE), [2, 1, 0])
        rows = self.points(stock(fleets=[trawl(selectivity=at_age(0.02, 0.02, 0.02))]),
                           "--f-step 1 --f-max 2")
        self.assertEqual(select(rows, "status_0_1", **WHOLE), [1])

    def test_a_stock_in_small_units(self):
        """Nothing but the biomass depends on the unit of numbers."""
        large, small = (self.points(stock(cod(recruitment=curve(0.6, r0))),
                                    "--f-step 0.1 --f-max 1 --refine --keep 0.5")
                        for r0 in (1e3, 1e-3))
        self.assertEqual(len(small), len(large))
        for quantity in ("f_med", "f_crash", "sbpr_msy", "ypr", "spr", "relative_f", "optimal_f",
                         "relative_spawning_biomass", "depletion_at_overall_msy"):
            self.assert_close(select(small, quantity), select(large, quantity), 1e-6)
        self.assert_close(select(small, "optimal_depletion"), [0.5], 1e-7)

    def test_f_is_shared_as_in_the_last_year(self):
        line = dict(name="line", selectivity=at_age(1, 0.5, 0))
        for fleets, share in [([trawl(f=0), trawl(f=0, **line)], 0.5),
                              ([trawl(f=0.3), trawl(f=0.1, **line)], 0.75)]:
            mixed = [share * one + (1 - share) * other
                     for one, other in zip((0.3, 1, 1), (1, 0.5, 0))]
            without_years = {key: value for key, value in stock(fleets=fleets).items()
                             if key != "years"}
            for case in (stock(fleets=fleets), without_years):
                self.assert_close(select(self.points(case), "ypr", item=0.4, **WHOLE),
                                  [per_recruit(0.4, mixed)[0]], 1e-13)

    def test_without_a_curve_one_recruit_sets_the_crowding(self):
        fish = cod(**{**GROWN, "weight": {**GROWN["weight"], "density_dependence": 0.1}},
                   recruitment={"model": "mean", "r0": 1})
        without = {key: value for key, value in fish.items() if key != "recruitment"}
        self.assert_close(*(select(self.points(stock(one)), "sbpr") for one in (without, fish)), 0)

    def test_a_fleet_has_no_share_outside_its_area(self):
        case = stock(areas=AREAS, fleets=[trawl(area="north"), trawl(name="line", area="south")])
        del case["years"]
        self.assert_close(select(self.points(case), "ypr", item=0.4), [per_recruit(0.4)[0]] * 4,
                          1e-13)

    def test_unfished_seasons_share_by_length(self):
        """F and M then act evenly through the year, as in a model of one season."""
        rows = self.points(stock(seasons=[0.25, 0.75], fleets=[trawl(f=0)]))
        self.assert_close(select(rows, "ypr", item=0.4, **WHOLE)
                          + select(rows, "sbpr", item=0.4, **WHOLE), per_recruit(0.4), 1e-13)

    def test_a_pulse_counts_as_the_f_that_leaves_as_many(self):
        everything = at_age(1, 1, 1)
        case = stock(cod(recruitment=curve(0.6)), removal={"method": "pulse"}, fleets=[
            trawl(f=None, catch=900, catch_unit="numbers", time=0.5, selectivity=everything)])
        rows = self.points(case)
        share = 900 / (1000 / (1 - math.exp(-0.2)) * math.exp(-0.1))
        self.assert_close(select(rows, "relative_f", year=1991, **WHOLE),
                          [-math.log(1 - share) / select(rows, "f_msy", **WHOLE)[0]], 1e-12)

    def test_the_best_f_by_area_at_its_edges(self):
        fish = cod(recruitment=curve(0.6, by("area", [1000, 300])))
        for fleet, f_max, best, status in [
                (trawl(), 1, [F_MSY, F_MSY], 0), (trawl(area="south"), 1, [0, F_MSY], 0),
                (trawl(area="north"), 0.1, [0.1, 0], 1), (trawl(), 0.1, [0.1, 0.1], 1),
                (trawl(selectivity=at_age(0.03, 0.1, 0.1)), 1, [1, 1], 1),
                (trawl(selectivity=at_age(0, 0, 0)), 1, [], 2)]:
            rows = self.points(stock(fish, areas=AREAS, fleets=[fleet]),
                               f"--f-step 0.05 --f-max {f_max} --by-area")
            self.assertEqual(select(rows, "optimal_status"), [status])
            self.assertEqual([round(f, 5) for f in select(rows, "optimal_f")],
                             [round(f, 5) for f in best])

    def test_each_area_gets_the_higher_of_its_two_peaks(self):
        """Nothing moves. The fleet selects ling a tenth as much, so they have their MSY at ten
        times the F, when the cod are gone. That pays where ling are many."""
        chosen = {"model": "empirical", "at_age": by("population age",
                                                     [[0.3, 1, 1], [0.03, 0.1, 0.1]])}
        fish = [cod(recruitment=curve(0.6, by("area", [3000, 300, 300]))),
                cod(name="ling", recruitment=curve(0.6, by("area", [1, 1000, 1000])))]
        rows = self.points(stock(*fish, areas=[*AREAS, "west"], fleets=[trawl(selectivity=chosen)]),
                           "--f-step 0.1 --f-max 3 --by-area")
        self.assert_close(select(rows, "optimal_f"), [F_MSY, 10 * F_MSY, 10 * F_MSY], 1e-3)

    def test_one_area_may_be_best_at_its_low_peak_and_another_at_its_high(self):
        """Nothing moves, so each area's best F is found by trying them all in SDD eq. 80."""
        selectivity = [(0.3, 1, 1), (0.045, 0.15, 0.15)]
        chosen = {"model": "empirical", "at_age": by("population age", selectivity)}
        fish = [cod(recruitment=curve(0.4, 2000)),
                cod(name="ling", recruitment=curve(0.5, by("area", [2000, 3000])))]
        rows = self.points(stock(*fish, areas=AREAS, fleets=[trawl(selectivity=chosen)]),
                           "--f-step 0.1 --f-max 3 --by-area")

        def best_f(ling):
            return max((step / 2000 for step in range(6000)), key=lambda f: (
                2 * max(0, equilibrium_yield(f, 0.4))
                + ling * max(0, equilibrium_yield(f, 0.5, selectivity[1]))))
        self.assert_close(select(rows, "optimal_f"), [best_f(2), best_f(3)], 5e-3)

    def test_no_f_is_spent_on_an_area_without_fish(self):
        for habitat in ("north", "south"):
            for steepness in (0.5, 0.6, 0.7, 0.8):
                rows = self.points(stock(cod(habitat=[habitat], recruitment=curve(steepness)),
                                         areas=AREAS), "--f-step 0.25 --f-max 1 --by-area")
                self.assertEqual([f > 0 for f in select(rows, "optimal_f")],
                                 [area == habitat for area in AREAS])

    def test_populations_are_kept_and_areas_are_not(self):
        """Half of the whole is kept. With the south unfished, the north may fall to its MSY."""
        case = stock(cod(recruitment=curve(0.6)), areas=AREAS, fleets=[trawl(area="north")])
        rows = self.points(case, "--f-step 0.25 --f-max 1 --keep 0.5")
        self.assertEqual([round(f, 5) for f in select(rows, "optimal_f")], [round(F_MSY, 5), 0])

    def test_a_population_that_cannot_persist(self):
        """It has curves per recruit, counts as kept, and leaves the other's points as they were."""
        weak = cod(name="weak", recruitment={"model": "ricker", "alpha": 0.01, "beta": 0.001,
                                             "female_fraction": 0.4})
        rows = self.points(stock(weak, cod(recruitment=curve(0.6))),
                           "--f-step 0.1 --f-max 1 --refine --keep 0.1")
        self.assert_close(select(rows, "ypr", population="weak", item=0.4), [per_recruit(0.4)[0]],
                          1e-13)
        for quantity, want in [("status_msy", 2), ("status_crash", 2), ("status_med", 2),
                               ("depletion_at_overall_msy", 0), ("optimal_depletion", 1)]:
            self.assertEqual(select(rows, quantity, population="weak"), [want], quantity)
        self.assertEqual(select(rows, "overfished_at_overall_msy", population="weak"), [])
        self.assert_close(select(rows, "optimal_f"), [F_MSY], 1e-5)
        self.assertEqual(select(self.points(stock(weak), "--by-area"), "optimal_status"), [2])

    def test_an_area_without_fish(self):
        case = stock(cod(habitat=["south"], recruitment=curve(0.6)), areas=AREAS,
                     reference_points={"mean_f_ages": {"first": 1, "last": 2}})
        rows = self.points(case)
        self.assertEqual(select(rows, "spr", area="north"), [])
        self.assertEqual(set(select(rows, "ypr", area="north")), {0})
        self.assert_close(select(rows, "mean_f_msy"), [0.2 * 0.65] * 3, 1e-13)

    def test_an_area_that_no_recruit_enters(self):
        """Its fish all come from the north, so it has a yield but none for each recruit."""
        fish = cod(movement=[[0.7, 0.3], [0, 1]],
                   recruitment={"model": "mean", "r0": by("area", [1000, 0])})
        rows = self.points(stock(fish, areas=AREAS))
        self.assertEqual(set(select(rows, "ypr", area="south")), {0})
        self.assertGreater(*select(rows, "equilibrium_yield", area="south", item=0.4), 0)

    def test_the_2021_grid_keeps_the_initial_plus_group(self):
        """So it meets the exact surface at the initial F, and is heavier at a larger one."""
        grown = cod(recruitment=curve(0.9), **GROWN)
        exact, kept = (select(self.points(stock(
            grown, fleets=[trawl(initial_f=0.2)], reference_points={"as_r2021_grid": imitate},
            plus_group={"first_age": 3, "last_age": 12},
            equilibrium={"method": "iterate", "tolerance": 1e-9, "max_iterations": 5000}),
            "--f-step 0.2 --f-max 0.4 --surface"), "surface_yield", **WHOLE)
            for imitate in (False, True))
        self.assert_close([kept[1]], [exact[1]], 1e-9)
        self.assertGreater(kept[2], 1.05 * exact[2])

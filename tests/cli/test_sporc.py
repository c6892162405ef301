"""Fits of SPoRC. Origin: analytic; the model here is written from the textbook equations."""
import math
from collections.abc import Callable
from itertools import product
from math import exp, log

from program import select
from r_fits import Array, Fit, FitTest, Named

YEARS, AGES, FLEETS, BINS = range(6), range(4), range(2), range(3)
R0, STEEPNESS, INITIAL_F, ADDED = 800.0, 0.7, 0.05, 1e-3
SIGMA, RAMP = [0.4, 0.7], [0, 0.3, 0.9, 1, 0.5, 0]
Cells = dict[tuple[int, ...], float]


def m(r: int, y: int, a: int, s: int) -> float:
    return 0.2 + 0.2 / (a + 1) + 0.03 * s + 0.02 * r


def weight(r: int, y: int, a: int, s: int, gear: int = -1) -> float:
    return 0.5 + a - 0.2 * s + 0.1 * r + 0.05 * gear


def mature(r: int, y: int, a: int, s: int) -> float:
    return 0.1 + 0.28 * a


def selected(r: int, y: int, a: int, s: int, gear: int) -> float:
    return 1 / (1 + exp(1 + 0.5 * gear + 0.2 * s + 0.1 * r - 0.05 * y - a))


def deviation(r: int, i: int, kind: int = 0) -> float:
    return 0.3 * math.sin(1 + 2 * r + 3 * i + 5 * kind)


def misread(y: int, a: int, b: int) -> float:
    return 0.7 if a == b else 0.1


def length_key(r: int, y: int, b: int, a: int, s: int) -> float:
    return [0.6 - 0.15 * a, 0.3 + 0.05 * s, 0.1 + 0.15 * a - 0.05 * s][b]


def normal(x: float, sd: float) -> float:
    return log(sd * math.sqrt(2 * math.pi)) + (x / sd) ** 2 / 2


class Stock:
    """One region is as the fit that was examined. Three have the other options too."""

    def __init__(self, regions: int, sexes: int = 2, recruits_move: bool = False) -> None:
        self.regions, self.sexes, self.recruits_move = range(regions), range(sexes), recruits_move
        self.plain = regions == 1
        self.shares = [1.0] if self.plain else [0.5, 0.3, 0.2]
        self.ratio = [0.45, 0.55] if sexes == 2 else [1.0]
        self.spawning_time, self.survey_time = (0.0, 0.5) if self.plain else (0.25, 0.3)
        self.n: Cells = {}
        self.recruits: Cells = {}
        for y in range(len(YEARS) + 1):
            unmoved = {(r, a, s): self.unmoved(r, y, a, s)
                       for r, a, s in product(self.regions, AGES, self.sexes)}
            for r, a, s in unmoved:
                moves = y in YEARS and (a > 0 or recruits_move)
                self.n[r, y, a, s] = unmoved[r, a, s] if not moves else sum(
                    unmoved[left, a, s] * self.moving(left, r, y, a, s) for left in self.regions)

    def moving(self, left: int, to: int, y: int, a: int, s: int) -> float:
        pull = [4.0 if r == left else 0.3 + 0.4 * r + 0.2 * a + 0.1 * y + 0.3 * s
                for r in self.regions]
        return pull[to] / sum(pull)

    def f(self, r: int, y: int, fleet: int) -> float:
        return 0.0 if (y, fleet) == (0, 1) else exp(-2 - 0.3 * r + deviation(r, y, 1 + fleet))

    def z(self, r: int, y: int, a: int, s: int) -> float:
        return m(r, y, a, s) + sum(self.f(r, y, k) * selected(r, y, a, s, k) for k in FLEETS)

    def alive(self, time: float, r: int, y: int, a: int, s: int) -> float:
        return self.n[r, y, a, s] * exp(-time * self.z(r, y, a, s))

    def spawners(self, r: int, y: int, fish: Callable[[int], float] | None = None) -> float:
        return len(self.sexes) / 2 * sum(
            (fish(a) if fish else self.alive(self.spawning_time, r, y, a, 0))
            * mature(r, y, a, 0) * weight(r, y, a, 0) for a in AGES)

    def unmoved(self, r: int, y: int, a: int, s: int) -> float:
        if a == 0 and y in YEARS:
            bias = RAMP[y] * SIGMA[y >= 2] ** 2 / 2
            factor = exp(deviation(r, y) - bias) if y < 5 else 1
            self.recruits[r, y] = R0 * self.shares[r] * factor
            return self.recruits[r, y] * self.ratio[s]
        if y == 0:
            z = m(r, 0, a, s) + INITIAL_F * selected(r, 0, a, s, 0)
            return (R0 * self.shares[r] * self.ratio[s] * exp(deviation(r, a - 1, 3) - a * z)
                    / (1 - exp(-z) if a == 3 else 1))
        return sum(self.alive(1, r, y - 1, age, s) for age in AGES if min(age + 1, 3) == a)

    def unfished(self, r: int, y: int, a: int) -> float:
        if y == 0 or a == 0:
            return self.n[r, y, a, 0]
        return sum(self.unfished(left, y - 1, age) * exp(-m(left, y - 1, age, 0))
                   * self.moving(left, r, y, a, 0)
                   for left in self.regions for age in AGES if min(age + 1, 3) == a)

    def catch(self, r: int, y: int, a: int, s: int, k: int) -> float:
        share = self.f(r, y, k) * selected(r, y, a, s, k) / self.z(r, y, a, s)
        return share * (self.n[r, y, a, s] - self.alive(1, r, y, a, s))

    def seen(self, r: int, y: int, a: int, s: int, k: int) -> float:
        return self.alive(self.survey_time, r, y, a, s) * selected(r, y, a, s, k + 2)

    def total(self, value: Callable[[int, int], float]) -> float:
        return sum(value(a, s) for a in AGES for s in self.sexes)

    def landed(self, r: int, y: int, k: int) -> float:
        return self.total(lambda a, s: self.catch(r, y, a, s, k) * weight(r, y, a, s, k))

    def index(self, r: int, y: int, k: int) -> float:
        return (2 + r) * self.total(lambda a, s:
                                    self.seen(r, y, a, s, k) * (weight(r, y, a, s, 3) if k else 1))

    def at_length(self, r: int, y: int, b: int, s: int, k: int) -> float:
        return sum(self.catch(r, y, a, s, k) * length_key(r, y, b, a, s) for a in AGES)

    def age_term(self, r: int, y: int, s: int, k: int) -> float:
        """The first survey's sexes are fitted jointly; with regions, the second's apart."""
        apart = k == 1 and not self.plain
        cells = list(product(AGES, [s] if apart else self.sexes))
        read = [sum(self.seen(r, y, a, sex, k) * misread(y, a, b) for a in AGES)
                for b, sex in cells]
        counts = [3.0 + b + 2 * sex for b, sex in cells]
        shares = [(o / sum(counts) + ADDED, p / sum(read) + ADDED)
                  for o, p in zip(counts, read, strict=True)]
        return 30 * 0.8 * sum(o * log(o / p) for o, p in shares) if apart or s == 0 else 0.0

    def report(self, place: tuple[int, int], cell: tuple[int, ...]) -> Fit:
        gear, gear_cell = (*place, 2), (*cell, 2)

        def path(r: int, y: int) -> float:
            return self.spawners(r, y, lambda a:
                                 self.unfished(r, y, a) * exp(-self.spawning_time * m(r, y, a, 0)))

        report = {
            "R0": R0, "Rec_trans_prop": list(self.shares), "bias_ramp": list(RAMP),
            "init_F": INITIAL_F,
            "NAA": Array((place[0], 7, *cell[2:]), lambda *at: self.n[at]),
            "ZAA": Array(cell, self.z),
            "natmort": Array(cell, m), "Movement": Array((place[0], *cell), self.moving),
            "Fmort": Array(gear, self.f), "fish_sel": Array(gear_cell, selected),
            "FAA": Array(gear_cell,
                         lambda r, y, a, s, k: self.f(r, y, k) * selected(r, y, a, s, k)),
            "CAA": Array(gear_cell, self.catch), "PredCatch": Array(gear, self.landed),
            "CAL": Array((*place, 3, cell[3], 2), self.at_length),
            "fish_q": Array(gear, lambda *at: 0.4),
            "PredFishIdx": Array(gear, lambda r, y, k: 0.4 * self.total(lambda a, s: (
                self.alive(0.5, r, y, a, s) * selected(r, y, a, s, k) * weight(r, y, a, s, k)))),
            "srv_sel": Array(gear_cell, lambda r, y, a, s, k: selected(r, y, a, s, k + 2)),
            "srv_q": Array(gear, lambda r, y, k: 2.0 + r), "SrvIAA": Array(gear_cell, self.seen),
            "PredSrvIdx": Array(gear, self.index), "SSB": Array(place, self.spawners),
            "Aggregated_SSB": [sum(self.spawners(r, y) for r in self.regions) for y in YEARS],
            "Dynamic_SSB0": Array(place, path), "Rec": Array(place, lambda *at: self.recruits[at]),
            "Total_Biom": Array(place, lambda r, y:
                                self.total(lambda a, s: self.n[r, y, a, s] * weight(r, y, a, s))),
            "Catch_nLL": Array(gear, lambda r, y, k: normal(deviation(r, y, 4), 0.1)
                               if self.f(r, y, k) else 0),
            "SrvIdx_nLL": Array(gear, lambda r, y, k:
                                normal(log((900 + 1e-4) / (self.index(r, y, k) + 1e-4)), 0.3)),
            "SrvAgeComps_nLL": Array((*place, cell[3], 2), self.age_term),
            "Fmort_nLL": Array(gear, lambda r, y, k: normal(deviation(r, y, 1 + k), 2)
                               if self.f(r, y, k) else 0),
            "Rec_nLL": Array((place[0], 5), lambda r, y: (
                normal(deviation(r, y), SIGMA[y >= 2]) - (1 - RAMP[y] / 2) * log(SIGMA[y >= 2]))),
            "Init_Rec_nLL": Array((place[0], 3), lambda r, a: normal(deviation(r, a, 3), SIGMA[0])),
            "sel_nLL": 4.5}
        return report | {"jnLL": weighted_total(report)}

    def fit(self) -> Fit:
        regions = len(self.regions)
        place = (regions, len(YEARS))
        cell, gear = (*place, len(AGES), len(self.sexes)), (*place, 2)
        f_deviations = Array(gear, lambda r, y, k: deviation(r, y, 1 + k))
        estimates = {"ln_F_mean": Array((regions, 2), lambda r, k: -2 - 0.3 * r),
                     "ln_RecDevs": Array((regions, 5), deviation), "ln_F_devs": f_deviations,
                     "ln_InitDevs": Array((regions, 3), lambda r, a: deviation(r, a, 3))}
        data = {
            "years": [2011 + y for y in YEARS], "ages": [2 + a for a in AGES], "rec_model": 0,
            "do_rec_bias_ramp": 1, "sigmaR_switch": 3, "sexratio": list(self.ratio),
            "init_age_strc": 1,
            "equil_init_age_strc": 1, "t_spawn": self.spawning_time, "addtocomp": ADDED,
            "likelihoods": 1,
            "do_recruits_move": int(self.recruits_move), "WAA": Array(cell, weight),
            "MatAA": Array(cell, mature),
            "WAA_fish": Array((*cell, 2), weight),
            "WAA_srv": Array((*cell, 2), lambda *at: weight(*at[:4], 3)),
            "AgeingError": Array((6, 4, 4), misread), "fit_lengths": 1, "Catch_Constant": [0, 0],
            "SizeAgeTrans": Array((*place, 3, *cell[2:]), length_key), "Wt_Catch": 2.0,
            "Wt_Rec": 1.5,
            "ObsCatch": Array(gear, lambda r, y, k: self.landed(r, y, k) * exp(deviation(r, y, 4))),
            "UseCatch": Array(gear, lambda *at: int(self.f(*at) > 0)),
            "UseSrvIdx": Array(gear, lambda *at: 1),
            "fish_idx_type": Array((regions, 2), lambda r, k: 999 if k else 1),
            "srv_idx_type": Array((regions, 2), lambda r, k: k),
            "ObsSrvIdx": Array(gear, lambda *at: 900.0),
            "ObsSrvIdx_SE": Array(gear, lambda *at: 0.3),
            "UseSrvAgeComps": Array(gear, lambda *at: 1),
            "ObsSrvAgeComps": Array((*cell, 2), lambda r, y, b, s, k: 3.0 + b + 2 * s),
            "ISS_SrvAgeComps": Array((*place, cell[3], 2), lambda *at: 30.0),
            "Wt_SrvAgeComps": Array((*place, cell[3], 2), lambda *at: 0.8),
            "SrvAgeComps_LikeType": [0, 0],
            "SrvAgeComps_Type": Array((6, 2), lambda y, k: 1 if k and not self.plain else 2)}
        if not self.plain:
            data["t_srv"] = Array((regions, 2), lambda *at: self.survey_time)
        fixed = {"ln_sigmaR": [log(sd) for sd in SIGMA],
                 "ln_sigmaC": Array((regions, 2), lambda *at: log(0.1)),
                 "ln_sigmaF": Array((regions, 2), lambda *at: log(2))}
        count = len(f_deviations.values)
        found = {name: [x or 0.0 for x in one.values] for name, one in estimates.items()}
        found["ln_F_devs"].reverse()  # as the mapping has them
        return {
            "masref_fit": "sporc", "rep": self.report(place, cell), "data": data,
            "parameters": fixed | {name: Array(one.dim, lambda *at: 0.0)
                                   for name, one in estimates.items()},
            "mapping": {"ln_sigmaR": [None] * 2, "ln_sigmaC": [None] * regions * 2,
                        "ln_sigmaF": [None] * regions * 2, "ln_F_devs": list(range(count, 0, -1))},
            "sd_rep": {"par.fixed": Named(found)}}


def simulation(stock: Stock, f_is_scaled: bool) -> Fit:
    """In the layout of SPoRC's predecessor, with tags let go in region 2 for 0.4 of year 3."""
    place = (len(YEARS), len(stock.regions))
    cell = (*place, len(AGES), len(stock.sexes))

    def by_year(dim: tuple[int, ...], value: Callable[..., float]) -> Array:
        return Array((*dim, 1), lambda y, r, *rest: value(r, y, *rest[:-1]))

    def f(r: int, y: int) -> float:
        return sum(stock.f(r, y, k) for k in FLEETS)

    def tags(liberty: int, r: int, a: int, s: int) -> float:
        return sum(stock.moving(left, r, 2 + liberty, a, s) * (
            (left == 1) * (50 + a) if liberty == 0 else
            sum(tags(0, left, age, s) * exp(-0.4 * (m(left, 2, age, s) + f(left, 2)))
                for age in AGES if min(age + 1, 3) == a)) for left in stock.regions)

    def recaptures(liberty: int, r: int, a: int, s: int) -> float:
        time, y = 1 if liberty else 0.4, 2 + liberty
        z = m(r, y, a, s) + f(r, y)
        caught = f(r, y) / z * (1 - exp(-time * z)) / (1 if f_is_scaled else time)
        return 0.3 * tags(liberty, r, a, s) * caught

    return {
        "masref_fit": "sporc", "NAA": by_year((7, *cell[1:]), lambda *at: stock.n[at]),
        "Z": by_year(cell, stock.z), "M": by_year(cell, m), "WAA": by_year(cell, weight),
        "Maturity_AA": by_year(cell, mature), "Fmort": by_year((*place, 2), stock.f),
        "fish_sel": by_year((*cell, 2), selected), "CAA": by_year((*cell, 2), stock.catch),
        "SSB": by_year(place, lambda r, y: stock.spawners(r, y, lambda a: stock.n[r, y, a, 0])),
        "movement_matrix": Array((3, 3, 6, *cell[2:], 1), lambda *at: stock.moving(*at[:-1])),
        "r0": by_year(place, lambda r, y: stock.recruits[r, y] * exp(0.5 ** 2 / 2 - 0.1 * y)),
        "ln_rec_devs": by_year(place, lambda r, y: 0.1 * y),
        "sigmaR": Array(place, lambda *at: 0.5),
        "rec_sexratio": by_year((*place, cell[3]), lambda r, y, s: stock.ratio[s]),
        "Tag_Release_Ind": Array((1, 2), lambda cohort, column: 2 + column),
        "Tag_Reporting": by_year(place, lambda *at: 0.3),
        "Tag_Fish": Array((1, *cell[2:], 1), lambda cohort, a, *rest: 50 + a),
        "Tag_Avail": Array((2, 1, *cell[1:], 1), lambda y, cohort, *at: tags(y, *at[:-1])),
        "Pred_Tag_Recap": Array((2, 1, *cell[1:], 1),
                                lambda y, cohort, *at: recaptures(y, *at[:-1]))}


def weighted_total(report: Fit) -> float:
    weights = {"Catch_nLL": 2.0, "Rec_nLL": 1.5, "Init_Rec_nLL": 1.5}
    return float(sum(weights.get(name, 1) * sum(getattr(part, "values", [part]))
                     for name, part in report.items() if name.endswith("_nLL")))


class Sporc(FitTest):
    def test_right_fits_pass_whole_and_convert_to_their_numbers(self) -> None:
        for stock in Stock(1), Stock(3), Stock(3, sexes=1, recruits_move=True):
            self.audit(stock.fit(), "--strict")
            run = self.run_of_case(stock.fit())
            self.assert_close(select(run, "spawning_biomass", year=2016)[::len(stock.sexes)],
                              [stock.spawners(r, 5) for r in stock.regions], 1e-12)

    def test_one_wrong_value_of_any_kind_is_caught(self) -> None:
        fit = Stock(1).fit()
        data = ("WAA MatAA WAA_fish AgeingError SizeAgeTrans ObsCatch ObsSrvIdx ObsSrvIdx_SE "
                "ObsSrvAgeComps ISS_SrvAgeComps Wt_SrvAgeComps Wt_Catch addtocomp")
        self.assert_slips_caught(fit, [
            *((f"rep${name}", 0 if name == "Rec_trans_prop" else 2)
              for name in fit["rep"] if name != "Movement"),
            *((f"data${name}", 2) for name in data.split()), ("data$sexratio", 1),
            ("data$WAA_srv", 50),
            *(("rep$NAA", i) for i in (7, 9, 13, 24)),
            *(("sd_rep$par.fixed", i) for i in (0, 3, 9, 20))])
        self.assert_slips_caught(Stock(3).fit(),
                                 [("rep$Movement", 73), ("rep$NAA", 28), ("rep$SSB", 7)])

    def test_movement_by_another_year_fails(self) -> None:
        stock = Stock(3)
        fit = stock.fit()
        fit["rep"]["Movement"] = Array(fit["rep"]["Movement"].dim,
                                       lambda left, to, y, a, s:
                                       stock.moving(left, to, y + 1, a, s))
        self.assertIn("survival",
                      [finding["check"] for finding in self.audit(fit, status=1)["findings"]])

    def test_the_constant_in_the_catch_terms_is_named_in_any_version(self) -> None:
        for stock in Stock(1), Stock(3):
            fit = stock.fit()
            terms = fit["rep"]["Catch_nLL"]
            terms.values = [term and term + 1 for term in terms.values]
            fit["rep"]["jnLL"] = weighted_total(fit["rep"])
            self.assertEqual(self.causes(fit), ["sporc_catch_term_plus_one"])

    def test_another_equation_fails_only_the_version_that_was_examined(self) -> None:
        for stock in Stock(1), Stock(3):
            fit = stock.fit()
            fit["rep"]["PredFishIdx"].values = [1.1 * x for x in fit["rep"]["PredFishIdx"].values]
            verdict = self.audit(fit, status=int(stock.plain))
            self.assertEqual(verdict["rows_not_checked"], 0 if stock.plain else 18)

    def test_what_the_fit_lacks_or_is_not_known_is_not_checked(self) -> None:
        fit = Stock(1).fit()
        del fit["sd_rep"]
        fit["data"]["SrvAgeComps_LikeType"] = [1, 0]
        fit["data"]["UseTagging"] = 1
        verdict = self.audit(fit)
        for words in "ln_RecDevs", "ln_F_devs", "ln_InitDevs", "multinomial", "the tags":
            self.assertIn(words, str(verdict))

    def test_a_curve_is_checked(self) -> None:
        class WithCurve(Stock):
            def unmoved(self, r: int, y: int, a: int, s: int) -> float:
                fish = super().unmoved(r, y, a, s)
                if a > 0 or y not in YEARS[1:]:
                    return fish
                left = [exp(-sum(m(0, 0, young, 0) for young in range(age))) for age in AGES]
                left[3] /= 1 - exp(-m(0, 0, 3, 0))
                unfished = self.spawners(0, 0, lambda age: R0 * 0.45 * left[age])
                level = self.spawners(0, y - 1) / unfished
                share = 4 * STEEPNESS * level / (1 - STEEPNESS + (5 * STEEPNESS - 1) * level)
                self.recruits[r, y] *= share
                return fish * share

        fit = WithCurve(1).fit()
        fit["data"].update(rec_model=1, rec_lag=1)
        fit["rep"]["h_trans"] = STEEPNESS
        self.audit(fit, "--strict")
        self.assert_slips_caught(fit, [("rep$Rec", 3)])

    def test_what_cannot_be_meant_is_flagged(self) -> None:
        class Leaky(Stock):
            def moving(self, left: int, to: int, y: int, a: int, s: int) -> float:
                return super().moving(left, to, y, a, s) * (0.9 if left == 1 else 1)

        self.assertEqual(self.causes(Leaky(3).fit()), ["fish_vanish"])
        self.assertEqual(self.causes(Stock(1).fit() | {"optim": {"convergence": 1}}),
                         ["failed_fit"])

    def test_a_simulation_fails_only_if_f_is_not_scaled_in_the_year_of_release(self) -> None:
        self.audit(simulation(Stock(3), f_is_scaled=True), "--strict")
        self.assertEqual(self.causes(simulation(Stock(3), f_is_scaled=False)),
                         ["sporc_release_year_recaptures"])

    def test_damaged_fits_are_refused(self) -> None:
        for name, value, words in [
                ("NAA", Array((1, 1, 7, 1, 4, 2), lambda *at: 1.0),
                 "this version of SPoRC is not read"),
                ("ZAA", Array((1, 5, 4, 2), m),
                 "it has 1 by 5 by 4 by 2 values; expected 1 by 6 by 4 by 2"),
                ("natmort", Array((1, 6, 4, 2), lambda *at: None),
                 "expected a number that is 0 or more")]:
            fit = Stock(1).fit()
            fit["rep"][name] = value
            self.refuses(["audit", self.save(fit)], f"rep${name}: ", "line ", words)
        del fit["data"]
        self.refuses(["audit", self.save(fit)], "fit$data <- input_list$data")

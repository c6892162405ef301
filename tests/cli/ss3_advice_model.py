"""Adds a likelihood, derived quantities and reference points to the report of ss3_model.py."""
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import product

from ss3_model import (FIRST, INITIAL, R0, SIGMA, STEEPNESS, SURVEY_Q, SURVEY_SE, VIRGIN, Ages,
                       Options, Report, line)

TRIAL = -3  # the year under which an equilibrium is worked out, and the benchmark is printed
F_BASES = ("Exploit(bio)", "Exploit(num)", "sum(full_Fs)", "Z-M;_for_ages_2_3",
           "Z-M;_for_ages_unweighted_1_3")


@dataclass
class Advice:
    f_basis: str = F_BASES[0]
    f_over_msy: bool = False
    power: float = 0.0
    floats: bool = False
    error_type: int = 0
    logs_of_sd: bool = True
    msy_basis: str = "find_Fmsy_to_maximize_dead_catch"
    msy_at: float = 1.0  # times the Fmult of the largest yield
    f01_ratios: bool = False
    profile_growth: float = 1.0  # the profile's yields are too large by this
    benchmark_tilt: float = 1.0  # of its recruits towards the second area
    profile_is_tilted: bool = True
    gradient: float = 3e-5
    crash: float = 0.0


@dataclass
class Point:
    multiple: float
    spr: float
    yields: list[float]  # dead, per recruit and by fleet
    annual_f: float
    recruits: float
    spawners: float

    @property
    def catch(self) -> float:
        return sum(self.yields) * self.recruits


def falling_root(function: Callable[[float], float], low: float, high: float) -> float:
    for _ in range(9):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if function(middle) > 0 else (low, middle)
    return math.sqrt(low * high)


class AdviceReport(Report):
    """The benchmark has the last year's selectivity, and a pattern of F of its own."""

    def __init__(self, options: Options, advice: Advice) -> None:
        self.a = advice
        self.like, self.multiple = options.years - 1, math.nan
        self.tilt = 1.0
        super().__init__(replace(options, off=options.off + ("INDEX_2", "INDEX_1")))
        self.recruits[TRIAL] = R0
        self.s0 = sum(self.outputs[VIRGIN])
        self.cells_of_f = list(product(range(self.o.fleets), range(len(self.o.seasons))))
        best = falling_root(lambda x: self.point(x * 1.001).catch - self.point(x / 1.001).catch,
                            0.15, 4.0)
        self.points = {"SPR": self.point(0.31), "Btgt": self.point(0.24),
                       "MSY": self.point(best * advice.msy_at)}

    def selectivity(self, fleet: int, morph: int, year: int) -> Ages:
        return super().selectivity(fleet, morph, self.like if year == TRIAL else year)

    def share(self, area: int, morph: int) -> float:
        usual = super().share
        return usual(area, morph) * self.tilt ** area / sum(
            usual(*cell) * self.tilt ** cell[0] for cell in self.cells)

    def recruitment_dist(self) -> Iterator[str]:
        yield from super().recruitment_dist()
        yield "#\nRECRUITMENT_DIST_Bmark"
        self.tilt = self.a.benchmark_tilt
        yield from super().recruitment_dist()
        self.tilt = 1.0

    def f(self, fleet: int, year: int, season: int) -> float:
        if year != TRIAL or math.isnan(self.multiple):
            return super().f(fleet, self.like if year == TRIAL else year, season)
        return (self.multiple * (2 + fleet) / (1 + season)
                / sum((2 + each) / (1 + when) for each, when in self.cells_of_f))

    def taken(self, year: int, column: int) -> list[float]:
        seasons = range(len(self.o.seasons))
        return [sum(self.catches(fleet, year, season)[column] for season in seasons)
                for fleet in range(self.o.fleets)]

    def annual_f(self, year: int) -> float:
        start = self.steps[year, 0].start
        if self.a.f_basis == "Exploit(bio)":
            return sum(self.taken(year, 1)) / sum(sum(self.biomass(*cell, year, 0)[2:])
                                                  for cell in self.cells)
        if self.a.f_basis == "Exploit(num)":
            return sum(self.taken(year, 4)) / sum(sum(fish[2:]) for fish in start.values())
        if self.a.f_basis == "sum(full_Fs)":
            return sum(self.f(fleet, year, season) * self.o.seasons[season]
                       for fleet, season in self.cells_of_f)
        after = self.steps[year + (year >= 0), 0].start
        groups = [[1], [2], [3]] if "unweighted" in self.a.f_basis else [[2, 3]]
        return sum(math.log(sum(fish[age] * math.exp(-self.m(year, morph)[age])
                                for (_, morph), fish in start.items() for age in ages)
                            / sum(fish[age + 1] for fish in after.values() for age in ages))
                   for ages in groups) / len(groups)

    def point(self, multiple: float, year: int | None = None, tilted: bool = True) -> Point:
        """At a multiple of the benchmark's pattern, or at a year's F."""
        self.like, self.multiple = self.o.years - 1 if year is None else year, multiple
        self.tilt = self.a.benchmark_tilt if tilted and year is None else 1.0
        self.equilibrium(TRIAL)
        self.tilt = 1.0
        spr, h = sum(self.outputs[TRIAL]) / self.s0, STEEPNESS
        recruits = max(0.0, R0 * {2: (1 + math.log(spr) / h) / spr, 4: 1.0}.get(
            self.o.curve, (4 * h * spr - 1 + h) / ((5 * h - 1) * spr)))
        return Point(multiple, spr, [catch / R0 for catch in self.taken(TRIAL, 1)],
                     self.annual_f(TRIAL), recruits, recruits / R0 * spr * self.s0)

    def age_selex(self) -> Iterator[str]:
        yield from super().age_selex()
        self.point(self.points["MSY"].multiple)
        for morph, season in product(range(len(self.morphs)), range(len(self.o.seasons))):
            key = [FIRST + TRIAL, season + 1, self.morphs[morph][0] + 1, morph + 1, "label"]
            if self.morphs[morph][0] == 0 and season == self.o.spawning[0]:
                yield line("Fecund NA", key, self.fecundity(morph))
            for fleet in range(self.o.fleets):
                chosen = self.selectivity(fleet, morph, TRIAL)
                weights = self.gear_weight(fleet, morph, season)
                yield line("Asel2", fleet + 1, key, chosen)
                yield line("bodywt", fleet + 1, key, weights)
                if not self.old:
                    f = self.f(fleet, TRIAL, season)
                    yield line("F", fleet + 1, key, [f * s for s in chosen])
                later = [FIRST + self.o.years, *key[1:]]
                dying = self.dying(fleet)
                yield line("dead_nums", fleet + 1, later, [s * d for s, d in zip(chosen, dying)])
                yield line("dead*wt", fleet + 1, later,
                           [s * w * d ** 0.9 for s, w, d in zip(chosen, weights, dying)])

    def natural_mortality(self) -> Iterator[str]:
        for row in super().natural_mortality():
            yield row
            if " VIRG " in row:
                yield row.replace(f" {FIRST + VIRGIN} ", f" {FIRST + TRIAL} ").replace(
                    "VIRG", "BENCH")

    def parameters(self) -> Iterator[str]:
        yield from super().parameters()
        yield "20 SR_autocorr 0 _ -1"
        yield line(21, f"LnQ_base_Survey({self.o.fleets + 1})", math.log(SURVEY_Q), 1, 1)
        if self.a.benchmark_tilt != 1:
            yield f"23 RecrDist_Area_2_DEVadd_{FIRST + 1} 0.1 3 1"
        if self.a.power:
            yield line(22, f"Q_power_Survey({self.o.fleets + 1})", self.a.power, 2, 1)

    def index(self) -> tuple[float, list[list[float]]]:
        """q, and by year: vulnerable, observed, expected, sd, residual and likelihood."""
        data = [(total, SURVEY_Q * total ** (1 + self.a.power) * math.exp(residual),
                 SURVEY_SE * (1 + 0.3 * year)) for year, total, residual, _ in self.observations()]
        q = SURVEY_Q if not self.a.floats else math.exp(
            sum(math.log(seen / total) / sd ** 2 for total, seen, sd in data)
            / sum(sd ** -2 for _, _, sd in data))
        rows, v = [], self.a.error_type
        for total, seen, sd in data:
            expected = q * total ** (1 + self.a.power)
            residual = seen - expected if v < 0 else math.log(seen / expected)
            sd *= seen if v < 0 else 1
            square = (residual / sd) ** 2
            rows.append([total, seen, expected, sd, residual,
                         (v + 1) / 2 * math.log1p(square / v) if v > 0 else square / 2])
        return q, rows

    def index_2(self) -> Iterator[str]:
        q, rows = self.index()
        number, middle = self.o.fleets + 1, self.o.seasons[0] / 2
        yield line("Fleet Yr Seas", "Yr.S" if self.old else "Month",
                   "Vuln_bio Obs Exp Calc_Q Eff_Q SE Dev Like Like+log(s) SuprPer Use")
        for year, (total, seen, expected, sd, residual, like) in enumerate(rows):
            yield line(f"{number}_Survey" if self.old else number, FIRST + year, 1,
                       FIRST + year + middle if self.old else 1 + 12 * middle, total, seen,
                       expected, q, expected / total, sd, residual, like, like + math.log(sd),
                       "_", 1)

    def index_1(self) -> Iterator[str]:
        yield "Fleet Link BiasAdj Float Q Num=0/Bio=1 Err_type"
        yield line(self.o.fleets + 1, 3 if self.a.power else 1, 0, int(self.a.floats),
                   self.index()[0], 1, self.a.error_type)

    def catch_terms(self, fleet: int) -> Iterator[tuple[int, int, float, float, float]]:
        """A year, a season, the observed and the kept catch, and the likelihood."""
        for year, season in product(range(INITIAL, self.o.years), range(len(self.o.seasons))):
            kept = self.catches(fleet, year, season)[2]
            seen = 0.9 * kept * math.exp(0.2 * math.sin(3 * year + fleet))
            yield year, season, seen, kept, (math.log(1.1 * seen / (0.9 * kept + 0.1 * seen))
                                             / 0.1) ** 2 / 2

    def catch(self) -> Iterator[str]:
        yield "Fleet Yr Seas Obs Exp Mult Exp*Mult se F Like sel_bio dead_bio ret_bio"
        for fleet in range(self.o.fleets):
            for year, season, seen, kept, like in self.catch_terms(fleet):
                yield line(fleet + 1, "INIT" if year < 0 else FIRST + year, season + 1, seen, kept,
                           0.9, 0.9 * kept, 0.1, self.f(fleet, year, season), like,
                           self.catches(fleet, year, season)[:3])

    def ages_fitted(self) -> Iterator[str]:
        yield "Fleet Yr Seas Use Nsamp_adj Like All_obs_mean All_exp_mean"
        yield f"1 {FIRST} 1 _ 30 4.25 3.2 3.5\n1 {FIRST} 1 _ 10 2.5 4 3.9"
        yield f"1 {FIRST + 1} 1 skip 9 7 3 3"

    def likelihood(self) -> Iterator[str]:
        fleets, logs = range(self.o.fleets), self.a.logs_of_sd
        catches = [[sum(term[4] for term in self.catch_terms(fleet) if (term[0] < 0) == initial)
                    for fleet in fleets] + [0.0] for initial in (False, True)]
        survey = sum(row[5] + logs * math.log(row[3]) for row in self.index()[1])
        by_fleet = {("Catch", "Catch"): catches[0], ("Equil_catch", "Init_equ"): catches[1],
                    ("Survey", "Surv"): [0.0 for _ in fleets] + [survey],
                    ("Age_comp", "Age"): [6.75] + [0.0 for _ in fleets]}
        lambdas = [0.5 + 0.35 * fleet for fleet in range(self.o.fleets + 1)]
        parts = {names[0]: sum(x * y for x, y in zip(values, lambdas))
                 for names, values in by_fleet.items()}
        parts["Recruitment"] = 1.5 * sum(
            self.deviation(year) ** 2 / (2 * SIGMA ** 2) + logs * math.log(SIGMA) * self.bias(year)
            for year in range(-4, self.o.years))
        parts["Crash_Pen"] = self.a.crash
        yield "Component logL*Lambda Lambda"
        yield line("TOTAL", sum(parts.values()), "NA")
        for name, value in parts.items():
            yield line(name, value, 1.5 if name == "Recruitment" else "NA")
        yield "#"
        yield line("Fleet: ALL", list(range(1, self.o.fleets + 2)))
        for (name, short), values in by_fleet.items():
            yield line(short + "_lambda: _", lambdas)
            yield line(short + "_like:", parts[name], values)

    def derived(self) -> Iterator[str]:
        msy, over = self.points["MSY"], self.a.f_over_msy
        yield "SPR_report_basis: (1-SPR)/(1-SPR_MSY)"
        yield f"F_report_basis: {'(F)/(Fmsy)' if over else '_abs_F'};_with_F={self.a.f_basis}"
        yield "B_ratio_denominator: 40%*Virgin_Biomass\nLabel Value"
        yield line("SSB_Virgin", self.s0)
        for year in range(self.o.years + 1):
            spawners = sum(self.outputs[year])
            values = {"SSB": spawners, "Recr": self.recruits[year],
                      "Bratio": spawners / 0.4 / self.s0,
                      "SPRratio": (1 - self.point(math.nan, year).spr) / (1 - msy.spr),
                      "F": self.annual_f(year) / (msy.annual_f if over else 1)}
            values |= {"ForeCatch": sum(self.taken(year, 1))} if year == self.o.years else {}
            yield from (line(f"{name}_{FIRST + year}", value) for name, value in values.items())
        yield line("SSB_unfished", self.s0)
        yield line("Recr_unfished", R0)
        for name, point in [*self.points.items(), ("F01", self.point(0.27))]:
            ratio, wrong = point.spawners / self.s0, name == "F01" and self.a.f01_ratios
            yield line("SSB_" + name, ratio if wrong else point.spawners)
            if name != "SPR":
                yield line("SPR_" + name, ratio / point.recruits if wrong else point.spr)
            yield line("annF_" + name, point.annual_f)
            yield line("Dead_Catch_" + name, point.catch)

    def spr_series(self) -> Iterator[str]:
        yield "Yr SSBzero SSBfished SPR YPR"
        for year in range(self.o.years + 1):
            point = self.point(math.nan, year)
            yield line(FIRST + year, self.s0, point.spr * self.s0, point.spr, sum(point.yields))

    def profile(self) -> Iterator[str]:
        fleets, growth = range(1, self.o.fleets + 1), self.a.profile_growth
        yield line([] if self.old else "SPRloop",
                   "Iter Fmult F_report SPR YPR SSB Recruits Tot_Catch",
                   [f"catch:_{n}" if self.old else f"Fleet({n})Dead" for n in fleets])
        rows = [(0, step, x) for step, x in enumerate((0.9, 0.5, 0.2, 0.0), 1)]
        if not self.old:
            rows += [(loop, 1, p.multiple) for loop, p in enumerate(self.points.values(), 4)]
        for loop, step, multiple in rows:
            p = self.point(multiple, tilted=self.a.profile_is_tilted)
            yield line([] if self.old else loop, step, p.multiple, p.annual_f, p.spr,
                       growth * sum(p.yields), p.spawners, p.recruits, growth * p.catch,
                       [growth * each * p.recruits for each in p.yields])

    def text(self) -> str:
        sections = {"LIKELIHOOD": self.likelihood(), "DERIVED_QUANTITIES": self.derived(),
                    "CATCH": self.catch(), "SPR_SERIES": self.spr_series(),
                    "Kobe_Plot": iter(["MSY_basis:_" + self.a.msy_basis]),
                    "INDEX_2": self.index_2(), "INDEX_1": self.index_1(),
                    "FIT_AGE_COMPS": self.ages_fitted(), "SPR/YPR_Profile": self.profile()}
        head = line("\nConvergence_Level:", self.a.gradient, "is_final_gradient\n")
        lines = [super().text().replace("\n", head, 1)]
        for title, rows in sections.items():
            lines += [title + ("" if self.old else " report:9"), *rows, ""]
        return "\n".join(lines) + "\n"

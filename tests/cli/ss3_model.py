"""A small assessment model that writes its results as Stock Synthesis writes a Report.sso.

It shares nothing with masref. With no arguments it prints examples/Report.sso, and with `large` a
report of 10 MB."""
import math
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import product

Ages = list[float]
Stock = dict[tuple[int, int], Ages]  # by area and morph, each from 0


@dataclass
class Options:
    version: str = "3.30.22.1"
    years: int = 16
    forecast: int = 2
    plus: int = 8
    areas: int = 2
    sexes: int = 1
    patterns: int = 1
    platoons: int = 1
    fleets: int = 2
    seasons: tuple[float, ...] = (1.0,)
    spawning: tuple[int, float] = (0, 0.0)  # a season, and years after its start
    settlements: tuple[tuple[int, int, float], ...] = ((0, 0, 0.0),)  # season, age and delay
    curve: int = 3
    pope: bool = False
    discards: bool = False
    female_share: float = 1.0  # in the spawning output of one sex
    young_fecundity: float = 0.0
    m_trend: float = 0.0
    equilibria_by_new_age: bool = False
    years_by_new_age: bool = True
    initial_catch_lacks_f: bool = False
    off: tuple[str, ...] = ()  # sections


@dataclass
class Step:
    """One season of a year, or of an equilibrium."""
    start: Stock
    z: Stock = field(default_factory=dict)
    middle: Stock = field(default_factory=dict)
    selected: Stock = field(default_factory=dict)  # by fleet and morph


FIRST, R0, STEEPNESS, SIGMA, THIRD = 2005, 48000.0, 0.72, 0.55, 1.4
VIRGIN, INITIAL = -2, -1
SURVEY_Q, SURVEY_SE = 0.62, 0.2


def line(*words: object) -> str:
    flat: list[object] = []
    for word in words:
        flat.extend(word if isinstance(word, list) else [word])
    return " ".join(f"{word:.6g}" if isinstance(word, float) else str(word) for word in flat)


def dot(one: Iterable[float], other: Iterable[float]) -> float:
    return sum(x * y for x, y in zip(one, other))


class Model:
    """Years count from 0. The fleet after those that fish is the survey."""

    def __init__(self, options: Options) -> None:
        self.o = o = options
        self.ages = range(o.plus + 1)
        self.morphs = list(product(range(o.sexes), range(o.patterns), range(len(o.settlements)),
                                   range(o.platoons)))
        self.cells = list(product(range(o.areas), range(len(self.morphs))))
        self.ramp = (FIRST - 3.5, FIRST + 2.25, FIRST + max(o.years - 4, 2.5),
                     FIRST + o.years + 0.5, 0.85)
        self.steps: dict[tuple[int, int], Step] = {}
        self.outputs: dict[int, list[float]] = {}
        self.recruits = {VIRGIN: R0, INITIAL: R0}
        self.equilibrium(VIRGIN)
        self.equilibrium(INITIAL)
        self.run()

    def m(self, year: int, morph: int) -> Ages:
        sex, pattern = self.morphs[morph][:2]
        level = 0.21 + 0.04 * sex + 0.02 * pattern + self.o.m_trend * max(year, 0)
        return [level + 0.3 / (1 + age) for age in self.ages]

    def weight(self, morph: int, time: float) -> Ages:
        sex, pattern, _, platoon = self.morphs[morph]
        size = 4.1 - 0.7 * sex + 0.4 * pattern + 0.2 * platoon
        return [size * (1 - math.exp(-0.33 * (age + time + 0.6))) ** 3 for age in self.ages]

    def gear_weight(self, fleet: int, morph: int, season: int) -> Ages:
        middle = sum(self.o.seasons[:season]) + self.o.seasons[season] / 2
        return [(1.03 + 0.01 * fleet) * weight for weight in self.weight(morph, middle)]

    def fecundity(self, morph: int) -> Ages:
        return [weight / (1 + math.exp(4.6 - 1.7 * age)) if age else self.o.young_fecundity
                for age, weight in enumerate(self.weight(morph, 0.0))]

    def selectivity(self, fleet: int, morph: int, year: int) -> Ages:
        middle = 1.2 if fleet == self.o.fleets else 2.1 + 0.9 * (fleet % 3) + 0.4 * (year > 3)
        return [1 / (1 + math.exp((middle + 0.1 * morph - age) / 0.6)) for age in self.ages]

    def kept(self, fleet: int) -> Ages:
        return [1 - 0.8 * 0.6 ** age if self.o.discards and fleet == 0 else 1.0
                for age in self.ages]

    def dying(self, fleet: int) -> Ages:
        return [kept + 0.35 * (1 - kept) for kept in self.kept(fleet)]

    def f(self, fleet: int, year: int, season: int) -> float:
        level = 0.06 if year < 0 else 0.1 + 0.32 * math.sin(min(year, 40) / 5.5 % math.pi) ** 2
        share = (1 - 0.25 * (fleet % 3)) * min(1, 2 / self.o.fleets) / (1 + season)
        return 0.0 if year == VIRGIN else level * share * (0.6 if self.o.pope else 1)

    def moving(self, pattern: int, source: int, to: int, age: int) -> float:
        """The young leave the first area as they grow, and few fish come back."""
        leaving = 0.02 + 0.45 / (1 + math.exp(5 - 2 * age)) if source == 0 else 0.08 + pattern / 99
        if self.o.areas == 1:
            return 1.0
        return 1 - leaving if to == source else leaving / (self.o.areas - 1)

    def share(self, area: int, morph: int) -> float:
        def raw(area: int, morph: int) -> float:
            sex, pattern, settlement, platoon = self.morphs[morph]
            return (0.45 + 0.1 * sex) * (2 + pattern) * (3 + settlement) * (1 + platoon) / 4 ** area
        return raw(area, morph) / sum(raw(*cell) for cell in self.cells)

    def deviation(self, year: int) -> float:
        return 0.0 if year >= self.o.years else SIGMA * math.sin(2.3 * year * year + year + 1)

    def bias(self, year: int) -> float:
        start, full, fall, end, most = self.ramp
        label = FIRST + year
        share = min((label - start) / (full - start), 1.0, (end - label) / (end - fall))
        return most * max(share, 0.0) if year < self.o.years else 0.0

    def adjustment(self, year: int) -> float:
        return 1.0 if self.o.curve == 4 else math.exp(-self.bias(year) * SIGMA ** 2 / 2)

    def expected(self, year: int) -> float:
        s, s0, h = sum(self.outputs[year]) + 0.1, sum(self.outputs[VIRGIN]), STEEPNESS
        s = min(s, s0) if self.o.curve == 6 else s
        return {2: R0 * s / s0 * math.exp(h * (1 - s / s0)), 4: R0,
                7: s * math.exp(math.log(R0 / s0) * (1 - h * (1 - (s / s0) ** THIRD))),
                8: R0 * (s / s0) ** 0.3
                }.get(self.o.curve, 4 * h * R0 * s / (s0 * (1 - h) + s * (5 * h - 1)))

    def rates(self, area: int, morph: int, year: int, season: int) -> Ages:
        """Z per year."""
        killed = [0.0 for _ in self.ages]
        for fleet in range(area, self.o.fleets, self.o.areas):
            f = self.f(fleet, year, season)
            killed = [total + f * s * d for total, s, d in
                      zip(killed, self.selectivity(fleet, morph, year), self.dying(fleet))]
        if self.o.pope:
            killed = [-math.log(1 - share) / self.o.seasons[season] for share in killed]
        return [m + f for m, f in zip(self.m(year, morph), killed)]

    def settle(self, stock: Stock, year: int, season: int) -> None:
        for area, morph in self.cells:
            when, age, delay = self.o.settlements[self.morphs[morph][2]]
            spawned = year if year < 0 else year - age
            if when == season and spawned in self.recruits and (year, age, season) != (0, 1, 0):
                stock[area, morph][age] = (self.recruits[spawned] * self.share(area, morph)
                                           * math.exp(self.m(year, morph)[age] * delay))

    def survive(self, step: Step, season: int, by_new_age: bool, oldest: int) -> Stock:
        """The next step's fish, at ages up to `oldest`."""
        o, birthday = self.o, season + 1 == len(self.o.seasons)
        after = {cell: [0.0] * (oldest + 1) for cell in self.cells}
        for (source, morph), fish in step.start.items():
            for age, number in enumerate(fish):
                left = number * math.exp(-step.z[source, morph][min(age, o.plus)]
                                         * o.seasons[season])
                by = min(age + (birthday and by_new_age), o.plus)
                for to in range(o.areas):
                    after[to, morph][min(age + birthday, oldest)] += (
                        left * self.moving(self.morphs[morph][1], source, to, by))
        return after

    def spawn(self, stock: Stock, year: int) -> None:
        season, time = self.o.spawning
        self.outputs[year] = [0.0] * self.o.areas
        for area, morph in self.cells:
            if self.morphs[morph][0] == 0:
                z = self.rates(area, morph, year, season)
                alive = [n * math.exp(-rate * time) for n, rate in zip(stock[area, morph], z)]
                self.outputs[year][area] += self.o.female_share * dot(alive, self.fecundity(morph))

    def fish(self, stock: Stock, year: int, season: int) -> Step:
        o, length = self.o, self.o.seasons[season]
        step = self.steps[year, season] = Step(stock)
        for (area, morph), start in stock.items():
            z = step.z[area, morph] = self.rates(area, morph, year, season)
            half = [math.exp(-m * length / 2) for m in self.m(year, morph)]
            alive = [math.exp(-rate * length / 2) for rate in z]
            if o.pope and year >= o.years:
                alive = [(h + a * a / h) / 2 for h, a in zip(half, alive)]
            step.middle[area, morph] = [n * a for n, a in zip(start, alive)]
            exposed = half if o.pope else [-math.expm1(-rate * length) / rate for rate in z]
            for fleet in range(area, o.fleets, o.areas):
                f = self.f(fleet, year, season)
                step.selected[fleet, morph] = [n * f * s * e for n, s, e in zip(
                    start, self.selectivity(fleet, morph, year), exposed)]
        return step

    def equilibrium(self, year: int) -> None:
        """Follows one cohort to three times the plus age, where a geometric tail ends it."""
        o, last = self.o, len(self.o.seasons) - 1
        z = [{cell: self.rates(*cell, year, season) for cell in self.cells}
             for season in range(last + 1)]
        totals = [{cell: [0.0 for _ in self.ages] for cell in self.cells} for _ in z]
        cohort = {cell: [0.0] * (3 * o.plus + 1) for cell in self.cells}
        for age, season in product(range(3 * o.plus + 1), range(last + 1)):
            settlers = {cell: [0.0] * (3 * o.plus + 1) for cell in self.cells}
            self.settle(settlers, year, season)
            for cell, fish in cohort.items():
                fish[age] += settlers[cell][age]
                if (age, season) == (3 * o.plus, 0):
                    fish[age] /= 1 - math.exp(-z[last][cell][o.plus])
                totals[season][cell][min(age, o.plus)] += fish[age]
            cohort = self.survive(Step(cohort, z[season]), season, o.equilibria_by_new_age,
                                  3 * o.plus)
        for season, stock in enumerate(totals):
            self.fish(stock, year, season)
        self.spawn(totals[o.spawning[0]], year)

    def run(self) -> None:
        o = self.o
        stock = {cell: [n * (self.adjustment(-age) * math.exp(self.deviation(-age))
                             if 0 < age < 5 else 1) for age, n in enumerate(fish)]
                 for cell, fish in self.steps[INITIAL, 0].start.items()}
        for year, season in product(range(o.years + o.forecast), range(len(o.seasons))):
            self.settle(stock, year, season)
            if season == o.spawning[0]:
                self.spawn(stock, year)
                self.recruits[year] = (self.expected(year) * self.adjustment(year)
                                       * math.exp(self.deviation(year)))
                self.settle(stock, year, season)
            stock = self.survive(self.fish(stock, year, season), season, o.years_by_new_age, o.plus)


class Report(Model):
    def times(self, first: int = VIRGIN) -> Iterator[tuple[int, int]]:
        return product(range(first, self.o.years + self.o.forecast), range(len(self.o.seasons)))

    def era(self, year: int) -> str:
        return {VIRGIN: "VIRG", INITIAL: "INIT"}.get(year, "TIME" if year < self.o.years
                                                     else "FORE")

    @property
    def old(self) -> bool:
        return self.o.version.startswith("3.24")

    def names(self) -> list[str]:
        usual = ["Inshore", "Offshore"] + [f"Fleet{n}" for n in range(3, self.o.fleets + 1)]
        return usual[:self.o.fleets] + ["Survey"]

    def area_of(self, fleet: int) -> int:
        return self.o.areas - 1 if fleet == self.o.fleets else fleet % self.o.areas

    def definitions(self) -> Iterator[str]:
        o, fleets = self.o, range(self.o.fleets + 1)
        yield line("Season_Durations" + ":" * (not self.old), list(o.seasons))
        if self.old:
            yield line("fleet_names:", self.names())
            yield line("fleet_area:", [self.area_of(fleet) + 1 for fleet in fleets])
            yield line("Catch_units(1=bio;2=num):", [1] * o.fleets)
            return
        yield line("Spawn_seas:", o.spawning[0] + 1)
        yield line("Spawn_timing_in_season:", o.spawning[1])
        yield f"N_seasons: {len(o.seasons)}\nN_areas: {o.areas}"
        yield f"Start_year: {FIRST}\nEnd_year: {FIRST + o.years - 1}\n#"
        yield ("Fleet fleet_type timing area catch_units catch_mult survey_units survey_error "
               "Fleet_name")
        for fleet, name in enumerate(self.names()):
            kind = [3, 1] if fleet == o.fleets else [1, -1]
            yield line(fleet + 1, kind, self.area_of(fleet) + 1, 1, 0, 1, 0, name)

    def parameters(self) -> Iterator[str]:
        values = {"FracFemale_GP_1": 0.5 if self.o.female_share == 1 else self.o.female_share,
                  "SR_LN(R0)": math.log(R0), "SR_BH_steep": STEEPNESS}
        values |= {"SR_surv_Beta": THIRD} if self.o.curve == 7 else {}
        values |= {"SR_sigmaR": SIGMA, "SR_regime": 0}
        values |= {"NatM_p_1_Fem_GP_1_TrendFinal": self.o.m_trend} if self.o.m_trend else {}
        yield "Num Label Value Active_Cnt Phase"
        for number, (label, value) in enumerate(values.items(), 1):
            yield line(number, label, value, "_", -1)

    def recruitment_dist(self) -> Iterator[str]:
        yield "Settle# settle_timing# G_pattern Area Settle_Month Seas Age Time_w/in_seas Frac/sex"
        o = self.o
        for number, (pattern, settlement, area) in enumerate(
                product(range(o.patterns), range(len(o.settlements)), range(o.areas)), 1):
            season, age, delay = o.settlements[settlement]
            share = sum(self.share(area, morph) for morph, key in enumerate(self.morphs)
                        if key[:3] == (0, pattern, settlement))
            yield line(number, settlement + 1, pattern + 1, area + 1,
                       1 + 12 * (sum(o.seasons[:season]) + delay), season + 1, age, delay, share)

    def movement(self) -> Iterator[str]:
        o = self.o
        yield line("Seas GP Source_area Dest_area minage maxage", list(self.ages))
        for season, pattern, source, to in product(range(len(o.seasons)), range(o.patterns),
                                                   range(o.areas), range(o.areas)):
            yield line(season + 1, pattern + 1, source + 1, to + 1, 0, o.plus,
                       [self.moving(pattern, source, to, age) for age in self.ages])

    def catches(self, fleet: int, year: int, season: int) -> list[float]:
        """Selected, dead and kept, in weight and then in numbers. Discards weigh less."""
        totals = [0.0] * 6
        for morph in range(len(self.morphs)):
            selected = self.steps[year, season].selected[fleet, morph]
            weights = self.gear_weight(fleet, morph, season)
            for fate, shares in enumerate([[1.0 for _ in self.ages], self.dying(fleet),
                                           self.kept(fleet)]):
                totals[fate] += sum(n * w * s ** 0.9 for n, w, s in zip(selected, weights, shares))
                totals[fate + 3] += dot(selected, shares)
        return totals

    def biomass(self, area: int, morph: int, year: int, season: int) -> Ages:
        weights = self.weight(morph, sum(self.o.seasons[:season]))
        return [n * w for n, w in zip(self.steps[year, season].start[area, morph], weights)]

    def time_series(self) -> Iterator[str]:
        o, morphs = self.o, range(len(self.morphs))
        columns = "sel(B) dead(B) retain(B) sel(N) dead(N) retain(N) obs_cat".split()
        yield line("Area Yr Era Seas Bio_all Bio_smry SpawnBio Recruit_0",
                   [f"{name}:_{fleet + 1}" for fleet in range(o.fleets)
                    for name in [*columns, "Hrate" if o.pope else "F"]])
        for area, (year, season) in product(range(o.areas), self.times()):
            biomass = [self.biomass(area, morph, year, season) for morph in morphs]
            recruits = self.recruits[year] * sum(
                self.share(area, morph) for morph in morphs
                if o.settlements[self.morphs[morph][2]][0] == season)
            fleets: list[object] = []
            for fleet in range(o.fleets):
                totals = self.catches(fleet, year, season)
                fleets += ([*totals, totals[2] if year < o.years else "_",
                            self.f(fleet, year, season)] if self.area_of(fleet) == area
                           else [0] * 8)
            yield line(area + 1, FIRST + year, self.era(year), season + 1, sum(map(sum, biomass)),
                       sum(sum(ages[2:]) for ages in biomass),
                       self.outputs[year][area] if season == o.spawning[0]
                       else "_", recruits, fleets)

    def spawn_recruit(self) -> Iterator[str]:
        yield line(math.log(R0), "Ln(R0)", R0)
        yield f"{STEEPNESS} steepness\n{SIGMA} sigmaR"
        yield "0  # 0/1 to use steepness in initial equ recruitment calculation"
        yield line(FIRST, FIRST + self.o.years - 1, "main_recdev:start_end")
        yield line(list(self.ramp), "breakpoints_for_bias_adjustment_ramp")
        yield "Yr SpawnBio exp_recr with_regime bias_adjusted pred_recr dev biasadjuster era"
        for name, year in [("Virg", VIRGIN), ("Init", INITIAL)]:
            yield line(name, sum(self.outputs[year]), [R0] * 4, "-", 0, name)
        for year in range(-4, self.o.years + self.o.forecast):
            expected = R0 if year < 0 else self.expected(year)
            adjusted = expected * self.adjustment(year)
            yield line(FIRST + year, sum(self.outputs[max(year, INITIAL)]), expected, expected,
                       adjusted, adjusted * math.exp(self.deviation(year)), self.deviation(year),
                       self.bias(year),
                       "Init_age" if year < 0 else "Main" if year < self.o.years else "Fore")

    def observations(self) -> Iterator[tuple[int, float, float, float]]:
        """A year, the survey's vulnerable biomass, its residual and its likelihood."""
        survey = self.o.fleets
        for year in range(self.o.years):
            step, total = self.steps[year, 0], 0.0
            for morph in range(len(self.morphs)):
                seen = zip(step.middle[self.area_of(survey), morph],
                           self.selectivity(survey, morph, year),
                           self.gear_weight(survey, morph, 0))
                total += sum(n * s * w for n, s, w in seen)
            residual = 1.3 * SURVEY_SE * math.sin(1.7 * year * year + 2)
            yield year, total, residual, (residual / SURVEY_SE) ** 2 / 2

    def index_2(self) -> Iterator[str]:
        yield ("Fleet Fleet_name Area Yr Seas Subseas Month Time Vuln_bio Obs Exp Calc_Q Eff_Q SE "
               "SE_input Dev Like Like+log(s) SuprPer Use")
        middle = self.o.seasons[0] / 2
        for year, total, residual, like in self.observations():
            yield line(self.o.fleets + 1, "Survey", self.o.areas, FIRST + year, 1, 2,
                       1 + 12 * middle,
                       FIRST + year + middle, total, SURVEY_Q * total * math.exp(residual),
                       SURVEY_Q * total, [SURVEY_Q] * 2, [SURVEY_SE] * 2, residual, like,
                       like + math.log(SURVEY_SE), "_", 1)

    def index_1(self) -> Iterator[str]:
        yield "Fleet Link Link+ ExtraStd BiasAdj Float Qbase Num=0/Bio=1 Err_type fleetname"
        yield line(self.o.fleets + 1, 1, 0, 0, 0, 0, SURVEY_Q, 1, 0, "Survey")

    def age_selex(self) -> Iterator[str]:
        yield line("factor fleet year seas gender morph label" if self.old else
                   "Factor Fleet Yr Seas Sex Morph Label", list(self.ages))
        for morph, (year, season) in product(range(len(self.morphs)), self.times(0)):
            key = [FIRST + year, season + 1, self.morphs[morph][0] + 1, morph + 1]
            if self.morphs[morph][0] == 0 and season == self.o.spawning[0]:
                yield line("Fecund NA", key, f"{key[0]}_Fecund", self.fecundity(morph))
            for fleet in range(self.o.fleets + (not self.old)):
                label = f"{key[0]}_{fleet + 1}"
                yield line("Asel2", fleet + 1, key, label + "_Asel2",
                           self.selectivity(fleet, morph, year))
                yield line("bodywt", fleet + 1, key, label + "_bodywt",
                           self.gear_weight(fleet, morph, season))

    def by_morph(self, table: str) -> Iterator[str]:
        yield line("Area Bio_Pattern", "Gender BirthSeas SubMorph" if self.old else
                   "Sex BirthSeas Settlement Platoon", "Morph Yr Seas Time Beg/Mid Era",
                   list(self.ages))
        for (area, morph), (year, season) in product(self.cells, self.times()):
            sex, pattern, settlement, platoon = self.morphs[morph]
            step, time = self.steps[year, season], FIRST + year + sum(self.o.seasons[:season])
            rows = ({"B": step.start[area, morph], "M": step.middle[area, morph]} if table == "N"
                    else
                    {"B": self.biomass(area, morph, year, season)} if table == "B" else
                    {"_": step.z[area, morph]} if table == "Z" else
                    {"B": self.m(year, morph)} if platoon == 0 else {})
            for when, values in rows.items():
                yield line(area + 1, pattern + 1, sex + 1, self.o.settlements[settlement][0] + 1,
                           [] if self.old else [settlement + 1], platoon + 1, morph + 1,
                           FIRST + year,
                           season + 1, time + (when == "M") * self.o.seasons[season] / 2, when,
                           self.era(year), values)

    def natural_mortality(self) -> Iterator[str]:
        if not self.old:
            yield from self.by_morph("M")
            return
        yield line("Bio_Pattern Gender BirthSeas Seas", list(self.ages))
        for morph, (sex, pattern, settlement, platoon) in enumerate(self.morphs):
            for season in range(len(self.o.seasons) * (platoon == 0)):
                yield line(pattern + 1, sex + 1, self.o.settlements[settlement][0] + 1, season + 1,
                           self.m(self.o.years - 1, morph))

    def by_fleet(self, table: str) -> Iterator[str]:
        yield line("Area Fleet Sex Type Morph Yr Seas Era", list(self.ages)).replace(
            " Type", "" if table == "F" or self.old else " Type")
        fleets = range(self.o.discards if table == "discards" else self.o.fleets)
        for fleet, morph, (year, season) in product(fleets, range(len(self.morphs)),
                                                    self.times(INITIAL)):
            f, selected = self.f(fleet, year, season), self.steps[year, season].selected[fleet,
                                                                                         morph]
            scale = 1 / f if year == INITIAL and self.o.initial_catch_lacks_f else 1
            rows = {"dead": [scale * n * d for n, d in zip(selected, self.dying(fleet))]}
            if table == "discards":
                rows |= {"sel": selected, "ret": [n * r
                                                  for n, r in zip(selected, self.kept(fleet))],
                         "disc": [n * (1 - r) for n, r in zip(selected, self.kept(fleet))]}
            if table == "F":
                rows = {"": [f * s for s in self.selectivity(fleet, morph, year)]}
            for kind, values in rows.items():
                yield line(self.area_of(fleet) + 1, fleet + 1, self.morphs[morph][0] + 1,
                           [kind] if kind and not self.old
                           else [], morph + 1, FIRST + year, season + 1,
                           self.era(year), values)

    def weights(self) -> Iterator[str]:
        yield line("Morph Yr Seas", list(self.ages))
        for morph, (year, season) in product(range(len(self.morphs)), self.times(0)):
            yield line(morph + 1, FIRST + year, season + 1,
                       self.weight(morph, sum(self.o.seasons[:season])))

    def text(self) -> str:
        sections = {  # a title, with its report's number and the rest of its line
            "DEFINITIONS": (1, "", self.definitions()),
            "PARAMETERS": (5, "", self.parameters()),
            "RECRUITMENT_DIST": (10, "", self.recruitment_dist()),
            "MOVEMENT": (13, "", self.movement()),
            "TIME_SERIES": (16, " BioSmry_age:_2", self.time_series()),
            "SPAWN_RECRUIT": (19, f" Function: {self.o.curve}", self.spawn_recruit()),
            "INDEX_2": (22, "", self.index_2()), "INDEX_1": (21, "", self.index_1()),
            "AGE_SELEX": (32, "", self.age_selex()),
            "NUMBERS_AT_AGE": (35, "", self.by_morph("N")),
            "BIOMASS_AT_AGE": (36, "", self.by_morph("B")),
            "F_AT_AGE": (39, "", self.by_fleet("F")),
            "CATCH_AT_AGE": (40, "", self.by_fleet("catch")),
            "DISCARD_AT_AGE": (41, "", self.by_fleet("discards")),
            "Natural_Mortality": (43, "", self.natural_mortality()),
            "Report_Z_by_area_morph_platoon_2": (0, " With_fishery", self.by_morph("Z")),
            "MEAN_BODY_WT(Begin)": (48, "", self.weights())}
        off = self.o.off + self.old * ("RECRUITMENT_DIST", "INDEX_2", "INDEX_1", "BIOMASS_AT_AGE",
                                       "F_AT_AGE", "DISCARD_AT_AGE",
                                       "Report_Z_by_area_morph_platoon_2")
        lines = [f"#V{self.o.version}",
                 "#C An invented stock, written in this layout by masref's tests/cli/ss3_model.py",
                 ""]
        lines += [f"{'N' if title in off else 'X' if self.old else 'Y'} {title}"
                  for title in sections]
        for title, (number, rest, rows) in sections.items():
            if title not in off:
                mark = "" if self.old or not number else f" report:{number}"
                lines += ["", title + mark + rest, *rows]
        return "\n".join(lines) + "\n\n"


EXAMPLE = Options(off=("BIOMASS_AT_AGE", "F_AT_AGE", "DISCARD_AT_AGE"))
LARGE = Options(years=95, forecast=5, plus=40, sexes=2, patterns=2, fleets=4, seasons=(0.4, 0.6),
                discards=True, equilibria_by_new_age=True)

if __name__ == "__main__":
    sys.stdout.write(Report(LARGE if sys.argv[1:] == ["large"] else EXAMPLE).text())

"""Fits of SAM. Origin: analytic; the model here is written from the textbook equations."""
import math
from math import exp, log

from program import select
from r_fits import Array, Fit, FitTest, Named, expression

YEARS, AGES = range(7), range(5)
F_KEYS = [[0, 1, 2, 2, 2], [-1, 3, 3, 4, 4]]
Q_KEYS = [[-1] * 5, [-1] * 5, [-1, 0, 1, -1, -1], [2, -1, -1, -1, -1], [-1] * 5]
LOG_Q, LOG_POWER, LOG_SCALE, LOG_SD, CURVE = [-5.1, -4.4, -2.2], 0.1, 0.2, [-1.2, -0.7], [1.3, -8.0]


def m(y: int, a: int) -> float:
    return 0.2 + 0.3 / (a + 1) + 0.01 * y


def log_f(state: int, y: int) -> float:
    return -2.0 + 0.2 * state + 0.3 * math.sin(y + state)


def weight(y: int, a: int, fleet: int = -1) -> float:
    return 0.3 + 0.8 * a + 0.02 * y + 0.1 * fleet


def mature(y: int, a: int) -> float:
    return min(1.0, 0.05 + 0.3 * a + 0.01 * y)


def shock(y: int, a: int) -> float:
    return exp((0.1 if a else 0.4) * math.sin(3 * y + a))


class Stock:
    """`plain` has one catch fleet and only the options of the fits that were examined."""

    def __init__(self, plain: bool, first_age: int = 1) -> None:
        self.plain, self.first_age = plain, first_age
        self.fleets = range(1 if plain else 2)
        self.n = [[9000 * exp(-0.6 * a) for a in AGES]]
        for y in YEARS[1:]:
            left = [self.alive(y - 1, a, 1) for a in AGES]
            parents = self.spawners(max(y - first_age, 0)) if first_age else 9000
            recruits = exp(CURVE[0]) * parents / (1 + exp(CURVE[1]) * parents)
            expected = [recruits, *left[:-2], left[-2] + left[-1]]
            self.n.append([expected[a] * shock(y, a) for a in AGES])

    def f(self, y: int, a: int, fleet: int) -> float:
        return exp(log_f(F_KEYS[fleet][a], y)) if F_KEYS[fleet][a] >= 0 else 0.0

    def z(self, y: int, a: int) -> float:
        return m(y, a) + sum(self.f(y, a, fleet) for fleet in self.fleets)

    def alive(self, y: int, a: int, time: float) -> float:
        return self.n[y][a] * exp(-time * self.z(y, a))

    def prop_f(self, y: int, a: int, fleet: int = 0) -> float:
        return 0.15 + 0.01 * y + (0 if self.plain else 0.03 * a + 0.1 * fleet)

    def spawners(self, y: int) -> float:
        return sum(self.n[y][a] * mature(y, a) * weight(y, a) * exp(-0.3 * m(y, a) - sum(
            self.prop_f(y, a, fleet) * self.f(y, a, fleet) for fleet in self.fleets)) for a in AGES)

    def catch(self, y: int, a: int, fleet: int) -> float:
        return (self.n[y][a] - self.alive(y, a, 1)) * self.f(y, a, fleet) / self.z(y, a)

    def predictions(self) -> list[tuple[int, int, int, float]]:
        """Year, fleet, age and value: catches, a survey, an index of spawners and tags."""
        rows = []
        for y in YEARS:
            rows += [(y, fleet, a, self.catch(y, a, fleet) / exp(LOG_SCALE * (y == 3)))
                     for fleet in self.fleets for a in AGES[fleet:]]
            young, old = self.alive(y, 1, 0.4), self.alive(y, 2, 0.4)
            if not self.plain:
                young **= exp(LOG_POWER)
                old += self.alive(y, 3, 0.4) + self.alive(y, 4, 0.4)
                rows += [(y, 3, -2, exp(LOG_Q[2]) * self.spawners(y)), (y, 4, 9, 2.0)]
            rows += [(y, 2, 1, exp(LOG_Q[0]) * young), (y, 2, 2, exp(LOG_Q[1]) * old)]
        return rows

    def fit(self) -> Fit:
        kept = [0, 2] if self.plain else [0, 1, 2, 3, 4]
        rows, first = self.predictions(), self.first_age
        table = (len(YEARS), len(AGES))
        by_fleet = table if self.plain else (*table, 2)
        caught = [[self.catch(y, a, fleet) * weight(y, a, fleet) for a in AGES
                   for fleet in self.fleets]
                  for y in YEARS]

        def of_fleets(*values: float) -> list[float]:
            return [values[fleet] for fleet in kept]

        def keys(key: list[list[int]]) -> Array:
            return Array((len(kept), 5), lambda i, a: (key + [[-1] * 5] * 4)[kept[i]][a])

        series = {"logssb": [self.spawners(y) for y in YEARS],
                  "logtsb": [sum(self.n[y][a] * weight(y, a) for a in AGES) for y in YEARS],
                  "logfbar": [sum(self.z(y, a) - m(y, a) for a in (1, 2, 3)) / 3 for y in YEARS],
                  "logCatch": [sum(year) for year in caught[:-1]],
                  "logLand": [0.8 * sum(year) for year in caught[:-1]],
                  "logR": [year[0] for year in self.n], "lastLogN": self.n[-1]}
        weights = Array((len(YEARS) - 1, *by_fleet[1:]), lambda y, a, f=0: weight(y, a, f))
        return {
            "masref_fit": "sam", "Version": "0.9.0" if self.plain else "0.12.0",
            "data": {
                "noFleets": len(kept), "noYears": len(YEARS), "years": [2001 + y for y in YEARS],
                "fleetTypes": of_fleets(0, 0, 2, 3, 5), "sampleTimes": of_fleets(0, 0, 0.4, 0, 0),
                "minAgePerFleet": of_fleets(first, first + 1, first + 1, -1, 0),
                "maxAgePerFleet": of_fleets(first + 4, first + 4, first + 2, -1, 9),
                "aux": Array((len(rows), 3), lambda i, j: (
                    2001 + rows[i][0], kept.index(rows[i][1]) + 1, first + rows[i][2])[j]),
                "logobs": [log(row[3]) + 0.2 * math.cos(i) for i, row in enumerate(rows)],
                "natMor": Array(table, m), "stockMeanWeight": Array(table, weight),
                "propMat": Array(table, mature), "propM": Array(table, lambda y, a: 0.3),
                "propF": Array(by_fleet, self.prop_f), "catchMeanWeight": weights,
                "landFrac": Array(weights.dim, lambda *at: 0.8),
                "landMeanWeight": Array(weights.dim, lambda y, a, f=0: weight(y, a, f))},
            "conf": {
                "minAge": first, "maxAge": first + 4, "fbarRange": [first + 1, first + 3],
                "maxAgePlusGroup": of_fleets(1, 1, int(not self.plain), 0, 0),
                "keyLogFsta": keys(F_KEYS), "keyLogFpar": keys(Q_KEYS),
                "keyQpow": keys([] if self.plain else [[-1] * 5] * 2 + [[-1, 0, -1, -1, -1]]),
                "keyVarObs": keys([[0, 1, 1, 1, 1]]),
                "keyBiomassTreat": of_fleets(-1, -1, -1, 0, -1),
                "stockRecruitmentModelCode": 2, "noScaledYears": 1, "keyScaledYears": 2004,
                "keyParScaledYA": Array((1, 5), lambda y, a: 0)},
            "pl": {"logN": Array(table[::-1], lambda a, y: log(self.n[y][a])),
                   "logF": Array((5, len(YEARS)), log_f), "logFpar": list(LOG_Q),
                   "logQpow": LOG_POWER, "logScale": LOG_SCALE, "logSdLogObs": list(LOG_SD),
                   "rec_pars": list(CURVE)},
            "rep": {"predObs": [log(row[3]) for row in rows],
                    "obsCov": (Array((5, 5), lambda a, b: (a == b) * exp(2 * LOG_SD[a > 0])),)},
            "sdrep": {"value": Named({name: [log(x) for x in one] for name, one in series.items()}),
                      "par.fixed": Named({"rec_pars": CURVE})},
            "opt": {"convergence": 0, "message": "relative convergence (4)"}}


class Sam(FitTest):
    def test_right_fits_pass_whole_and_convert_to_their_numbers(self) -> None:
        for stock in Stock(True), Stock(False, first_age=2), Stock(False, first_age=0):
            verdict = self.audit(stock.fit())
            self.assertEqual(verdict["rows_not_checked"], 0)
            self.assertEqual("type 5 (tags)" in str(verdict), not stock.plain)
            self.assert_close(select(self.run_of_case(stock.fit()), "numbers", year=2007),
                              stock.n[-1], 1e-12)

    def test_survival_is_process_error_and_no_check(self) -> None:
        verdict = self.audit(Stock(True).fit())
        for error, ages in zip(verdict["program"]["process_errors"], (AGES[1:], [0]), strict=True):
            shocks = [shock(y, a) for y in YEARS[1:] for a in ages]
            self.assert_close([error["count"], error["least"], error["most"]],
                              [len(shocks), min(shocks), max(shocks)], 1e-12)
        checked = {check["check"] for check in verdict["checks"] if check["compared"] > 0}
        self.assertFalse(checked & {"survival", "plus_group", "recruitment", "initial_state"})

    def test_one_wrong_value_of_any_kind_is_caught(self) -> None:
        inputs = ("natMor stockMeanWeight propMat propM propF catchMeanWeight landFrac "
                  "landMeanWeight")
        self.assert_slips_caught(Stock(True).fit(), [
            *((f"data${name}", 16) for name in inputs.split()), ("data$sampleTimes", 1),
            ("pl$logN", 12), ("pl$logF", 11), ("pl$logFpar", 1), ("pl$logScale", 0),
            ("pl$rec_pars", 1), ("pl$logSdLogObs", 0), *(("rep$predObs", i) for i in (2, 6, 22)),
            *(("sdrep$value", i) for i in (3, 10, 17, 23, 29, 36, 42))])
        self.assert_slips_caught(Stock(False).fit(), [("rep$predObs", i) for i in (6, 9, 11, 12)])

    def test_an_unconfirmed_equation_that_does_not_fit_is_not_checked(self) -> None:
        fit = Stock(False).fit()
        fit["conf"]["keyBiomassTreat"][3] = 5
        verdict = self.audit(fit)
        self.assertEqual(verdict["rows_not_checked"], len(YEARS))
        self.assertIn("keyBiomassTreat", str(verdict["unchecked"]))
        self.audit(fit, "--strict", status=1)

    def test_a_fit_without_sdrep_has_its_predictions_checked_and_the_same_series(self) -> None:
        fit = Stock(True).fit()
        whole = self.write("whole", expression(fit))
        del fit["sdrep"]
        self.assertIn("no sdrep$value", str(self.audit(fit)["not_checked"]))
        self.assert_slips_caught(fit, [("rep$predObs", 2)])
        self.masref("compare", whole, self.save(fit))

    def test_what_cannot_be_meant_is_flagged(self) -> None:
        fit = Stock(True).fit()
        fit["opt"]["convergence"] = 1
        self.assertEqual(self.causes(fit), ["failed_fit"])
        fit["sdrep"].update({"gradient.fixed": [1e-9, -1e-7], "pdHess": 1})
        self.audit(fit)
        changes: list[Fit] = [{"pdHess": 0}, {"gradient.fixed": [0.0, -0.3]}]
        for change in changes:
            self.assertEqual(self.causes({**fit, "sdrep": fit["sdrep"] | change}), ["failed_fit"])
        self.assertEqual(self.causes(fit | {"opt": {"objective": math.nan}}), ["failed_fit"])
        fit["data"]["sampleTimes"][1] = -0.1
        self.assertIn("survey_before_year", self.causes(fit))

    def test_damaged_fits_are_refused(self) -> None:
        for section, name, value, words in [
                ("pl", "logN", Array((5, 6), lambda a, y: 1.0),
                 "it has 5 by 6 values; expected 5 by 7"),
                ("pl", "logF", Array((5, 7), lambda a, y: math.nan),
                 "expected the log of an estimate"),
                ("conf", "keyLogFsta", Array((2, 5), lambda f, a: 5), "from -1 to 4"),
                ("data", "natMor", Array((6, 5), m), "it has 6 rows; expected one for each of 7"),
                ("sdrep", "value", Named({"logssb": [1.0]}), "named logssb; expected 7")]:
            fit = Stock(True).fit()
            fit[section][name] = value
            self.refuses(["audit", self.save(fit)], f"{section}${name}: ", "line ", words)
        text = expression(Stock(True).fit())
        self.refuses(["audit", self.write("cut", text[:text.index(",\nopt")])], "line ")

"""masref audit on the rows of the objective, of a fit and of an ensemble.

Origin: analytic. Each statistic is computed here by its published formula. The predictions start
from the catches of `masref run`, which other tests verify.
"""
import math
import statistics

from program import CASES, EXAMPLES, INDICES, ProgramTest, select

YEARS = [2001, 2002, 2003]
EDGES = [0, 30, 45]
LANDED = [310.0, 395.0, 350.0]
AGES = [[0.2, 0.35, 0.25, 0.2], [0.1, 0.45, 0.2, 0.25], [0.3, 0.3, 0.3, 0.1]]
SIZES = [40, 60, 90]
CV, WEIGHT, CATCHABILITY = 0.2, 2.5, 1.1
CASE = {
    "masref": 1, "ages": {"first": 1, "plus": 4}, "years": {"first": 2001, "last": 2003},
    "populations": [{
        "name": "cod", "natural_mortality": {"by": "sex", "values": [0.3, 0.4]},
        "growth": {"model": "von_bertalanffy", "l_inf": 70, "k": 0.3, "a0": -0.2},
        "weight": {"model": "allometric", "a": 1e-5, "b": 3},
        "maturity": {"model": "logistic", "a50": 2, "slope": 0.5}, "spawning_time": 0.3,
        "recruitment": {"model": "mean", "r0": 1000, "female_fraction": 0.4}}],
    "fleets": [{"name": "trawl", "selectivity": {"model": "logistic", "a50": 1.8, "slope": 0.6},
                "time": 0.4, "f": {"by": "year", "values": [0.2, 0.3, 0.35]}}],
    "observations": {"file": "observed.csv", "length_bins": EDGES, "components": [
        {"name": "landed", "quantity": "catch_biomass", "likelihood": "lognormal", "cv": CV,
         "weight": WEIGHT, "catchability": CATCHABILITY},
        {"name": "ages", "quantity": "catch_proportion", "likelihood": "multinomial"},
        {"name": "lengths", "quantity": "catch_length_proportion", "likelihood": "multinomial",
         "length_cv": 0.15, "active": False}]},
    "estimate": [{"parameter": "fleets.trawl.f"}]}
OF_THE_OBJECTIVE = {"objective", "log_likelihood", "observation_count", "parameter_count",
                    "data_checksum", "predicted", "residual", "residual_rmse",
                    "mcallister_ianelli_weight", "francis_weight"}

# name: log-likelihood, parameters, prior, estimate, standard error
MODELS = {"flat": (-210.4, 12, 0.5, 1520.0, 180.0), "dome": (-208.9, 14, 0.2, 1710.0, 240.0),
          "low m": (-210.1, 13, 0.2, 1380.0, 150.0), "far": (-214.6, 12, 0.1, 2300.0, 90.0)}
N = 60


def row(quantity, value, **key):
    return {"quantity": quantity, **dict.fromkeys(INDICES, ""), **key, "value": value}


def rounded(rows, digits):
    return [{**one, "value": f"{float(one['value']):.{digits}g}"} for one in rows]


def changed(rows, quantity, change, **key):
    """With the first row that has this key changed."""
    first = next(one for one in rows if one["quantity"] == quantity and key.items() <= one.items())
    return [{**one, "value": change(float(one["value"]))} if one is first else one for one in rows]


def rms(values):
    return math.sqrt(statistics.fmean(value ** 2 for value in values))


def fit_rows(landed, shares, residual_scale=1.0, part_offset=0.0, sigma=None):
    """All that follows from these predictions, and from three slips that a program might make."""
    sigma = sigma or math.sqrt(math.log(1 + CV ** 2))
    z = [math.log(seen / fitted) / sigma + sigma / 2 for seen, fitted in zip(LANDED, landed)]
    rows, pearson, sizes, means = [], [], [], []
    catch_nll = sum(math.log(sigma) + one ** 2 / 2 for one in z) + part_offset
    age_nll, constants = 0.0, sum(math.log(seen * math.sqrt(2 * math.pi)) for seen in LANDED)
    for i, year in enumerate(YEARS):
        rows += [row("predicted", landed[i], year=year, item="landed"),
                 row("residual", z[i] * residual_scale, year=year, item="landed")]
        pairs, n = list(zip(AGES[i], shares[i])), SIZES[i]
        for age, (seen, fitted) in enumerate(pairs, 1):
            pearson.append((seen - fitted) / math.sqrt(fitted * (1 - fitted) / n))
            rows += [row("predicted", fitted, year=year, age=age, item="ages"),
                     row("residual", pearson[-1], year=year, age=age, item="ages")]
            age_nll -= n * seen * math.log(fitted)
            constants += math.lgamma(n * seen + 1)
        constants -= math.lgamma(n + 1)
        sizes.append(sum(p * (1 - p) for _, p in pairs) / sum((o - p) ** 2 for o, p in pairs))
        mean = sum(age * p for age, (_, p) in enumerate(pairs, 1))
        variance = sum(age ** 2 * p for age, (_, p) in enumerate(pairs, 1)) - mean ** 2
        means.append((sum(age * o for age, (o, _) in enumerate(pairs, 1)) - mean)
                     / math.sqrt(variance / n))
    fit = -(catch_nll + age_nll + constants)
    return rows + [
        row("objective", WEIGHT * catch_nll, item="landed"), row("objective", age_nll, item="ages"),
        row("objective", WEIGHT * catch_nll + age_nll), row("log_likelihood", fit),
        row("observation_count", 6), row("parameter_count", 3),
        row("residual_rmse", rms(z) * residual_scale, item="landed"),
        row("residual_rmse", rms(pearson), item="ages"),
        row("mcallister_ianelli_weight", statistics.harmonic_mean(sizes) / statistics.fmean(SIZES),
            item="ages"),
        row("francis_weight", 1 / statistics.variance(means), item="ages"),
        row("aic", -2 * fit + 6), row("aicc", -2 * fit + 6 + 24 / 2),
        row("bic", -2 * fit + 3 * math.log(6))]


def ensemble_rows(method="aicc", cutoff=math.inf, scale=0.5, priors=True):
    """`scale` multiplies Δ in the exponent."""
    criteria = {"aic": {name: -2 * fit + 2 * k for name, (fit, k, *_) in MODELS.items()},
                "aicc": {name: -2 * fit + 2 * k * N / (N - k - 1)
                         for name, (fit, k, *_) in MODELS.items()},
                "bic": {name: -2 * fit + k * math.log(N) for name, (fit, k, *_) in MODELS.items()}}
    support = dict.fromkeys(MODELS, 1.0)
    for name, value in criteria.get(method, {}).items():
        delta = value - min(criteria[method].values())
        support[name] = ((MODELS[name][2] if priors else 1) * math.exp(-scale * delta)
                         * (delta <= cutoff))
    weights = {name: value / sum(support.values()) for name, value in support.items()}
    estimates = [model[3] for model in MODELS.values()]
    mean = sum(weights[name] * model[3] for name, model in MODELS.items())
    spread = {name: se ** 2 + (estimate - mean) ** 2 for name, (*_, estimate, se) in MODELS.items()}
    return [
        *(row(quantity, value, item=name) for quantity, values in
          {**criteria, "model_weight": weights}.items() for name, value in values.items()),
        row("mean", mean), row("median", statistics.median(estimates)),
        row("variance", sum(weights[name] * math.sqrt(spread[name]) for name in MODELS) ** 2),
        row("variance_revised", sum(weights[name] * spread[name] for name in MODELS)),
        row("trimmed_mean", statistics.fmean(estimates))]


class AuditTest(ProgramTest):
    case: list = []

    def audit(self, rows, *options, status=0):
        return self.verdict("audit", self.write_rows("got.csv", rows), *self.case, *options,
                            status=status)

    def assert_all_pass(self, rows, *options):
        self.assertEqual(self.audit(rows, *options)["compared"], len(rows))

    def one_finding(self, rows, check, quantity, *options):
        """Its inputs by name, and the finding."""
        findings = self.audit(rows, *options, status=1)["findings"]
        self.assertEqual([(one["check"], one["place"]["quantity"]) for one in findings],
                         [(check, quantity)], findings)
        self.assertTrue(findings[0]["equation"])
        self.assertTrue(findings[0]["inputs"])
        return {one["name"]: one["value"] for one in findings[0]["inputs"]}, findings[0]

    def needs(self, rows, quantity, *options):
        return " ".join(gap["needs"] for gap in self.audit(rows, *options)["unchecked"]
                        if gap["what"].startswith(quantity + " ("))


class Likelihood(AuditTest):
    case = ["--case", "case.json"]

    def setUp(self):
        super().setUp()
        self.observe(YEARS)
        self.write("case.json", CASE)
        self.results = self.table("run", "case.json")
        self.landed = [CATCHABILITY * sum(select(self.results, "catch_biomass", year=year))
                       for year in YEARS]
        self.shares = [[self.caught(year=year, age=age) / self.caught(year=year)
                        for age in range(1, 5)] for year in YEARS]
        self.right = fit_rows(self.landed, self.shares)

    def observe(self, aged):
        lines = [f"catch_biomass,,{year},{value}," for year, value in zip(YEARS, LANDED)]
        lines += [f"catch_proportion,{age},{year},{share},{n}"
                  for year, shares, n in zip(aged, AGES, SIZES)
                  for age, share in enumerate(shares, 1)]
        self.write("observed.csv", "\n".join(["quantity,age,year,value,n", *lines, ""]))

    def caught(self, **key):
        return sum(select(self.results, "catch_numbers", **key))

    def test_statistics_computed_elsewhere_pass_however_they_are_rounded(self):
        for digits in [*range(3, 16), 17]:
            with self.subTest(digits=digits):
                self.assert_all_pass(rounded(self.right, digits))
        for quantity in {one["quantity"] for one in self.right}:
            with self.subTest(alone=quantity):
                self.assert_all_pass([one for one in self.right if one["quantity"] == quantity])

    def test_every_row_of_a_run_is_checked(self):
        for name in ["case-study-1-objective", "residuals-of-each-likelihood",
                     "missing-observations", "robust-normal-missing-bin", "deviation-penalty"]:
            self.case = ["--case", CASES / name / "case.json"]
            rows = self.table("run", self.case[1])
            of_the_objective = [one for one in rows if one["quantity"] in OF_THE_OBJECTIVE]
            for chosen in [rows, rounded(rows, 3), rounded(of_the_objective, 5)]:
                with self.subTest(name):
                    self.assert_all_pass(chosen)

    def test_a_misprint_is_one_finding_with_its_right_value(self):
        for position, right in enumerate(self.right):
            if right["year"] not in ["", 2002] or right["age"] not in ["", 3]:
                continue
            with self.subTest(right):
                rows = list(self.right)
                rows[position] = {**right, "value": right["value"] * 1.0037}
                check = "ensemble" if right["quantity"] in ["aic", "aicc", "bic"] else "likelihood"
                _, finding = self.one_finding(rows, check, right["quantity"])
                self.assertEqual((finding["cause"], finding["failed"]), (None, 1))
                self.assert_close([finding["place"]["want"]], [right["value"]], 1e-11)

    def test_what_follows_from_a_slip_passes(self):
        landed = [self.landed[0] * 1.13, *self.landed[1:]]
        self.one_finding(fit_rows(landed, self.shares), "likelihood", "predicted")
        inputs, _ = self.one_finding(fit_rows(self.landed, self.shares, residual_scale=1.37),
                                     "likelihood", "residual")
        self.assertEqual([name.split()[0] for name in inputs], ["observed", "predicted", "σ"])
        self.one_finding(fit_rows(self.landed, self.shares, part_offset=0.77), "likelihood",
                         "objective")

    def test_a_wrong_sd_is_one_finding(self):
        rows = fit_rows(self.landed, self.shares, sigma=CV)
        self.one_finding(rows, "likelihood", "residual")
        rows = fit_rows(self.landed, self.shares, sigma=CV, part_offset=0.77)
        self.assertEqual(len(self.audit(rows, status=1)["findings"]), 2)

    def test_rounded_predictions_excuse_nothing_that_follows_from_them(self):
        for quantity in ["francis_weight", "mcallister_ianelli_weight", "residual"]:
            with self.subTest(quantity):
                wrong = changed(self.right, quantity, lambda value: value * 1.0001)
                rows = [rounded([one], 4 if one["quantity"] == "predicted" else 6)[0]
                        for one in wrong]
                self.one_finding(rows, "likelihood", quantity)

    def test_a_part_lists_its_largest_terms(self):
        inputs, _ = self.one_finding(
            changed(self.right, "objective", lambda value: value + 3, item="ages"), "likelihood",
            "objective")
        term = -SIZES[2] * sum(o * math.log(p) for o, p in zip(AGES[2], self.shares[2]))
        self.assert_close([inputs[name] for name in
                           ["terms", "weight", "term (year 2003)", "n (year 2003)"]],
                          [3, 1, term, SIZES[2]], 1e-12)

    def test_shares_over_sex_and_length_and_mean_weights(self):
        cells = [(self.caught(year=2002, age=age), 70 * (1 - math.exp(-0.3 * (age + 0.4 + 0.2))))
                 for age in range(1, 5)]
        below = [sum(fish * statistics.NormalDist(length, 0.15 * length).cdf(edge)
                     for fish, length in cells) / self.caught(year=2002) for edge in EDGES[1:]]
        rows = [row("catch_length_proportion", upper - lower, year=2002, item=edge)
                for edge, lower, upper in zip(EDGES, [0, *below], [*below, 1])]
        rows += [row("catch_sex_proportion", self.caught(year=2002, sex="male")
                     / self.caught(year=2002), year=2002, sex="male"),
                 row("catch_mean_weight", self.landed[1] / CATCHABILITY / self.caught(year=2002),
                     year=2002)]
        self.assert_all_pass(rows)
        for quantity in ["catch_length_proportion", "catch_sex_proportion"]:
            self.one_finding(changed(rows, quantity, lambda value: value * 1.01), "likelihood",
                             quantity)
        other_bin = row("catch_length_proportion", 0.5, year=2002, item=35)
        self.assertIn("length_bins", self.needs([*rows, other_bin], "catch_length_proportion"))

    def test_a_prediction_rounded_to_nothing_lets_no_wrong_part_pass(self):
        fleet = {**CASE["fleets"][0], "selectivity": {"model": "logistic", "a50": 3, "slope": 0.2}}
        self.write("case.json", {**CASE, "fleets": [fleet]})
        rows = [{**one, "value": f"{float(one['value']):.3f}"}
                for one in self.table("run", "case.json") if one["item"] == "ages"]
        self.assertIn(0.0, select(rows, "predicted"))
        self.assert_all_pass(rows)
        self.audit(changed(rows, "objective", lambda value: f"{value * 1.2:.3f}"), status=1)

    def test_the_rmse_needs_no_case(self):
        self.case = []
        inputs, _ = self.one_finding(
            changed(self.right, "residual_rmse", lambda value: value * 1.1, item="ages"),
            "likelihood", "residual_rmse")
        self.assertEqual(inputs["count"], 12)

    def test_one_composition_has_no_francis_weight(self):
        self.observe(YEARS[:1])
        self.assertIn("ages has no francis_weight", self.masref("run", "case.json").stderr)
        rows = [*self.table("run", "case.json"), row("francis_weight", 0.8, item="ages")]
        self.assertIn("two compositions", self.needs(rows, "francis_weight"))

    def test_other_data_show_in_the_checksum(self):
        rows = [one for one in self.results if one["quantity"] == "data_checksum"]
        self.observe(YEARS[::-1])
        self.one_finding(rows, "likelihood", "data_checksum")

    def test_a_fit_is_held_to_its_fitted_case_and_the_rest_leads_to_a_comparison(self):
        self.case = ["--case", "fitted.json"]
        rows = self.table("fit", EXAMPLES / "small-fit.json", "--fitted", "fitted.json")
        for quantity in ["gradient", "parameter_se", "convergence", "recruits"]:
            self.assertIn("`masref fit CASE -o ours.csv`", self.needs(rows, quantity))
        self.assertEqual(self.needs(rows, "parameter") + self.needs(rows, "aicc"), "")
        self.one_finding(changed(rows, "parameter", lambda value: value * 1.02), "likelihood",
                         "parameter")
        # Values that are the case's own do not show that they are a minimum.
        alone = [one for one in rows if one["quantity"] in ["parameter", "parameter_count"]]
        self.assertIn("`masref fit", self.needs(alone, "parameter"))

    def test_rows_of_other_commands_name_their_command(self):
        for quantity, command in [("geweke_z", "sample"), ("parameter_p50", "sample"),
                                  ("retrospective_rho", "diagnose"), ("strategy_catch", "mse")]:
            self.assertIn(f"`masref {command} ",
                          self.needs([*self.right, row(quantity, 0.3, item="x")], quantity))


class Ensemble(AuditTest):
    case = ["--case", "models.csv"]

    def setUp(self):
        super().setUp()
        self.write("models.csv", "model,logL,K,prior,estimate,se,n\n" + "".join(
            f"{name},{','.join(map(str, model))},{N}\n" for name, model in MODELS.items()))

    def test_averages_computed_elsewhere_pass_by_the_method_that_they_show(self):
        for method in ["aic", "aicc", "bic"]:
            for digits in [3, 4, 7, 17]:
                with self.subTest(method=method, digits=digits):
                    self.assert_all_pass(rounded(ensemble_rows(method), digits))
            self.assertIn(f"held to {method},", self.masref("audit", "got.csv", *self.case).stderr)

    def test_a_models_name_is_read_like_any_other(self):
        def named(name):
            return [{**one, "item": name} if one["item"] == "dome" else one
                    for one in ensemble_rows()]
        self.assert_all_pass(named("Dome"))
        self.refuses(["audit", self.write_rows("got.csv", named("doome")), *self.case], '"dome"')

    def test_a_stated_method_is_the_only_one(self):
        self.one_finding(ensemble_rows("aic"), "ensemble", "model_weight", "--weights", "aicc")
        self.refuses(["audit", "got.csv", *self.case, "--weights", "akaike"], "--weights", "akaike")

    def test_all_that_ensemble_writes_is_checked(self):
        self.write("models.csv", "model,logL,K,n,dic,waic,log_marginal,cv_score,estimate,se\n"
                   "a,-100,3,40,205,207,-108,1.5,7,3\nb,-98.5,5,40,206,206.5,-109,2,9,2\n"
                   "c,-104,3,40,213,211,-111,4,23,5\n")
        self.write("v.csv", "row,a,b,c\na,9,1,2\nb,1,4,-1\nc,2,-1,25\n")
        self.write("p.csv", "row,a,b,c\n1,-1,-3,-4\n2,-3,-1,-2\n3,-1,-2,-5\n")
        files = ["--covariance", "v.csv", "--pointwise", "p.csv", "--trim", 0.34, "--cutoff", 5.5]
        for method in ["aic", "aicc", "bic", "dic", "waic", "bayesian", "cv_score", "stacking",
                       "inverse_variance", "covariance", "equal"]:
            with self.subTest(method):
                rows = self.table("ensemble", "models.csv", "--weights", method, *files)
                self.assert_all_pass(rows, "--weights", method, *files)
                self.assert_all_pass(rounded(rows, 4), *files,
                                     *(["--weights", method] if method == "equal" else []))
        self.one_finding(changed(rows, "variance_with_covariances", lambda value: value + 0.1),
                         "ensemble", "variance_with_covariances", "--weights", "equal", *files)

    def test_a_misprint_is_one_finding_with_its_right_value(self):
        rows = ensemble_rows()
        for right in [one for one in rows if one["item"] in ["", "dome", "far"]]:
            with self.subTest(right):
                wrong = changed(rows, right["quantity"], lambda value: value * 1.0037,
                                item=right["item"])
                _, finding = self.one_finding(wrong, "ensemble", right["quantity"])
                self.assertEqual(finding["failed"], 1)
                self.assert_close([finding["place"]["want"]], [right["value"]], 1e-11)

    def test_averages_that_follow_from_wrong_weights_pass(self):
        self.one_finding(ensemble_rows(scale=1), "ensemble", "model_weight")

    def test_rounded_criteria_lend_nothing_to_the_weights(self):
        rows = rounded(ensemble_rows(scale=0.52), 3)
        self.one_finding(rows, "ensemble", "model_weight", "--weights", "aicc")

    def test_what_a_slip_could_leave_counts_only_if_it_is_stated(self):
        other_trim = changed(ensemble_rows(), "trimmed_mean", lambda _: (1520 + 1710) / 2)
        for rows, quantity, option in [
                (ensemble_rows("equal"), "model_weight", ["--weights", "equal"]),
                (ensemble_rows(cutoff=6), "model_weight", ["--cutoff", 6]),
                (other_trim, "trimmed_mean", ["--trim", 0.25])]:
            self.assertIn(option[0], self.needs(rows, quantity))
            self.assert_all_pass(rows, *option)

    def test_without_models_weights_follow_their_criteria_and_sum_to_1(self):
        self.case = []
        rows = ensemble_rows(priors=False)
        self.assertEqual(self.audit(rows)["compared"], len(MODELS))
        self.assertIn("table of models", self.needs(rows, "variance_revised"))
        self.one_finding(ensemble_rows(priors=False, scale=1), "ensemble", "model_weight")
        weights = [one for one in rows if one["quantity"] == "model_weight"]
        self.assertEqual(self.audit(weights)["compared"], 1)
        self.one_finding(changed(weights, "model_weight", lambda value: value + 0.01), "ensemble",
                         "model_weight")

    def test_a_prior_that_is_missing_is_not_made_up(self):
        self.write("models.csv", (self.folder / "models.csv").read_text().replace(",0.5,", ",,"))
        self.assertIn("prior", self.needs(ensemble_rows(), "model_weight"))

    def test_files_that_do_not_belong_together_are_refused(self):
        self.write_rows("got.csv", ensemble_rows())
        self.refuses(["audit", "got.csv", "--covariance", "models.csv"], "table of models")
        self.refuses(["audit", "got.csv", *self.case, "--observations", "got.csv"], "models.csv",
                     "expected a case")
        self.refuses(["audit", "got.csv", "--case", self.write("bad.csv", "model,K\na,-1\n")],
                     "bad.csv: line 2")

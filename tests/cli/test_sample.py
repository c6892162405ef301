"""masref sample. Origin: analytic, unless a test compares two runs."""
import copy
import csv
import html
import io
import json
import math
import os
import pty
import statistics
import subprocess
from unittest import mock

from program import INDICES, ProgramTest, example, select

R0 = "populations.cod.recruitment.r0"
A50 = "populations.cod.maturity.a50"
SLOPE = "populations.cod.maturity.slope"
MOVEMENT = "populations.cod.movement"
COUNTS = [61, 94, 48, 77, 120, 83]
SIGMA = 0.6
LOG_MEAN = statistics.fmean(map(math.log, COUNTS))
LOG_SE = SIGMA / math.sqrt(len(COUNTS))

# Each count is lognormal about r0, so log r0 is a normal mean.
CASE = {
    "masref": 1, "ages": {"first": 1, "plus": 3}, "years": {"first": 1, "last": len(COUNTS)},
    "sexes": ["both"], "areas": ["a"],
    "populations": [{
        "name": "cod", "natural_mortality": 0.3, "weight": {"model": "empirical", "at_age": 2},
        "maturity": {"model": "logistic", "a50": 2.2, "slope": 0.7},
        "recruitment": {"model": "mean", "r0": 30}}],
    "observations": {"file": "observed.csv", "components": [
        {"quantity": "recruits", "likelihood": "lognormal", "sd": SIGMA,
         "bias_correction": False}]},
    "estimate": [{"parameter": R0, "scale": "log"}]}


def lognormal_moments(mean_log, sd_log):
    mean = math.exp(mean_log + sd_log ** 2 / 2)
    w = math.exp(sd_log ** 2)
    return mean, mean * math.sqrt(w - 1), w ** 4 + 2 * w ** 3 + 3 * w ** 2 - 3


class Sample(ProgramTest):
    def setUp(self):
        super().setUp()
        self.case = copy.deepcopy(CASE)
        self.observe(COUNTS)

    def observe(self, values):
        self.write("observed.csv", "quantity,year,value\n" + "".join(
            f"recruits,{year + 1},{value}\n" for year, value in enumerate(values)))

    def words(self, options):
        return ["sample", self.write("case.json", self.case).name, *options.split()]

    def sample(self, options, status=0):
        done = self.masref(*self.words(options), "--draws", "draws.csv", "-o", "-", status=status)
        self.errors = done.stderr
        self.draws = list(csv.DictReader(io.StringIO((self.folder / "draws.csv").read_text())))
        return list(csv.DictReader(io.StringIO(done.stdout)))

    def assert_logs(self, mean, sd):
        """Within 4 standard errors, for independent draws."""
        logs = [math.log(float(draw[R0])) for draw in self.draws]
        self.assertLess(abs(statistics.fmean(logs) - mean), 4 * sd / math.sqrt(len(logs)))
        self.assertLess(abs(statistics.stdev(logs) / sd - 1), 4 / math.sqrt(2 * len(logs)))

    def assert_posterior(self, name, mean, sd, kurtosis):
        """The mean and the variance, each within 4 of its Monte Carlo errors."""
        z = [(float(draw[name]) - mean) / sd for draw in self.draws]
        for series, want, variance in [(z, 0, 1), ([value ** 2 for value in z], 1, kurtosis - 1)]:
            rows = self.table("eval", "effective_size", "chains=4",
                              "draws=" + ",".join(f"{value:.5g}" for value in series))
            size = select(rows, "effective_size")[0]
            self.assertGreater(size, 400, name)
            self.assertLess(abs(statistics.fmean(series) - want), 4 * math.sqrt(variance / size),
                            name)

    def test_independent_draws(self):
        rows = self.sample("--count 2000")
        self.assert_logs(LOG_MEAN, LOG_SE)
        self.assert_close(select(rows, "parameter", item=R0), [math.exp(LOG_MEAN)], 1e-6)
        for item, quantity in [("", "mean"), ("se", "sd"), ("p2.5", "p2.5"), ("p75", "p75")]:
            self.assert_close(select(rows, "recruits", year=3, item=item),
                              select(rows, "parameter_" + quantity), 1e-12)
        self.assertEqual(select(rows, "dic"), [])
        self.sample("--method parametric --count 500")
        self.assert_logs(LOG_MEAN, LOG_SE)
        self.sample("--method residual --count 500")
        self.assert_logs(LOG_MEAN, statistics.pstdev(map(math.log, COUNTS)) / math.sqrt(6))

    def test_normal_draws_keep_their_correlation(self):
        covariance = [0.04, -0.018, -0.018, 0.01]
        self.case["priors"] = [{"name": "p", "parameter": [A50, SLOPE], "means": [2.5, 0.9],
                                "model": "multivariate_normal", "covariance": covariance}]
        self.case["estimate"] += [{"parameter": A50}, {"parameter": SLOPE}]
        self.sample("--count 2000")
        a50, slope = ([float(draw[name]) for draw in self.draws] for name in [A50, SLOPE])
        self.assert_close([statistics.stdev(a50), statistics.stdev(slope)], [0.2, 0.1], 0.065)
        self.assert_close([statistics.correlation(a50, slope)], [-0.9], 0.02)

    def test_normal_draws_and_bounds(self):
        self.case["estimate"][0]["upper"] = math.exp(LOG_MEAN + LOG_SE)
        rows = self.sample("")
        self.assertIn("drawn again", self.errors)
        self.assert_close(select(rows, "sampling", item="redrawn"), [1000 * 0.1587 / 0.8413], 0.3)
        self.case["estimate"][0]["upper"] = 40
        self.sample("--count 10 --html page.html")
        self.assertIn(R0 + " is at a bound", self.errors)
        self.assertEqual({draw[R0] for draw in self.draws}, {"40"})

    def test_every_scale_has_its_jacobian(self):
        """The counts say nothing of maturity or movement, whose posteriors are their priors."""
        self.case["areas"] = ["a", "b", "c"]
        self.case["populations"][0]["recruitment"]["r0"] = 10
        self.case["populations"][0]["movement"] = [[0.7, 0.2, 0.1], [0.4, 0.6, 0], [0, 0.5, 0.5]]
        self.case["priors"] = [{"name": "p", "parameter": SLOPE, "model": "gamma", "shape": 1,
                                "rate": 4}]
        self.case["estimate"] += [{"parameter": A50, "scale": "logit", "lower": 1, "upper": 4},
                                  {"parameter": SLOPE, "scale": "log"},
                                  {"parameter": MOVEMENT, "areas": ["a"]}]
        # Three areas recruit r0 each. Flat in r0 is in proportion to r0 in its log.
        r0 = lognormal_moments(LOG_MEAN - math.log(3) + LOG_SE ** 2, LOG_SE)
        for method in ["metropolis --count 1200", "gibbs --count 1200", "nuts --count 400"]:
            self.sample("--warmup 300 --method " + method)
            self.assert_posterior(R0, *r0)
            self.assert_posterior(A50, 2.5, 3 / math.sqrt(12), 1.8)
            self.assert_posterior(SLOPE, 0.25, 0.25, 9)
            self.assert_posterior(MOVEMENT + "[from=a,to=c]", 1 / 3, math.sqrt(1 / 18), 2.4)

    def test_without_the_jacobian(self):
        self.sample("--method nuts --no-jacobian")
        self.assert_posterior(R0, *lognormal_moments(LOG_MEAN, LOG_SE))

    def test_posteriors_cut_by_bounds(self):
        """A normal prior at 2 with a standard deviation of 0.5, cut at its mode."""
        self.case["priors"] = [{"name": "p", "parameter": A50, "model": "normal", "mean": 2,
                                "sd": 0.5}]
        shift, sd = 0.5 * math.sqrt(2 / math.pi), 0.5 * math.sqrt(1 - 2 / math.pi)
        for start, bounds, mean in [(2.2, {"lower": 2}, 2 + shift), (1.8, {"upper": 2}, 2 - shift),
                                    (2.2, {"lower": 2, "upper": 9}, 2 + shift)]:
            self.case["populations"][0]["maturity"]["a50"] = start
            self.case["estimate"] = [{"parameter": A50, **bounds}]
            self.sample("--method nuts")
            self.assert_posterior(A50, mean, sd, 3.87)

    def test_chains_that_have_not_converged(self):
        rows = self.sample("--method metropolis --count 20 --warmup 0 --html page.html", status=1)
        self.assertIn("have not converged: " + R0, self.errors)
        self.assertEqual((select(rows, "sampling", item="passed"), len(self.draws)), ([0], 80))
        self.assertIn("Not converged", (self.folder / "page.html").read_text())
        self.case["estimate"] += [{"parameter": SLOPE, "scale": "log"}]  # an improper posterior
        self.sample("--method gibbs --count 300 --warmup 100", status=1)
        self.assertIn(SLOPE, self.errors)
        self.refuses(self.words(""), "the fit has not converged", status=1)

    def test_failed_refits_are_counted(self):
        """With so wide a gamma, 1 count in 25 underflows to 0, which is then impossible."""
        self.case["observations"]["components"][0] = {
            "quantity": "recruits", "likelihood": "gamma", "cv": 15}
        rows = self.sample("--method parametric --count 60 --html page.html", status=1)
        failed = int(select(rows, "sampling", item="failed_refits")[0])
        self.assertTrue(3 < failed < 40, failed)
        self.assertEqual(len(self.draws), 60 - failed)
        self.assertIn(f"{failed} of 60 refits failed", self.errors)
        self.assertIn("Failed refits", (self.folder / "page.html").read_text())
        words = self.words("--method parametric --count 60")
        for shard in [1, 2]:
            self.masref(*words, "--shard", f"{shard}/2", "-o", f"{shard}.json")
        self.assertEqual(self.outputs(["merge", "1.json", "2.json"], 1), self.outputs(words, 1))

    def test_results_are_totals_of_the_run(self):
        """The objective is a prior at the starting value, so the estimate is the case itself."""
        self.case = example()
        self.case["seasons"] = [0.3, 0.7]
        steepness = "populations.1.recruitment.steepness"
        self.case["populations"][0]["recruitment"]["steepness"] = 0.7
        self.case["priors"] = [{"name": "p", "parameter": steepness, "model": "normal",
                                "mean": 0.7, "sd": 0.05}]
        self.case["estimate"] = [{"parameter": steepness}]
        rows = [row for row in self.sample("--count 10") if row["item"] == "estimate"
                and row["year"] == "7"]
        run = [row for row in self.table("run", "case.json") if row["year"] == "7"]
        self.assertEqual(len(rows), 2 * 5 + 8)
        for row in rows:
            key = {index: row[index] for index in INDICES[:-1] if row[index]}
            self.assert_close([float(row["value"])], [sum(select(run, row["quantity"], **key))],
                              1e-9)

    def outputs(self, words, status=0):
        self.masref(*words, "-o", "table.csv", "--draws", "draws.csv", status=status)
        return [(self.folder / name).read_text() for name in ["table.csv", "draws.csv"]]

    def test_shards_merge_into_the_single_run(self):
        for method in ["parametric", "residual"]:
            words = self.words(f"--method {method} --count 23 --seed 4")
            for shard in [1, 2, 3]:
                self.masref(*words, "--shard", f"{shard}/3", "-o", f"{shard}.json")
            self.assertEqual(self.outputs(["merge", "3.json", "1.json", "2.json"]),
                             self.outputs(words))
        self.observe([62] + COUNTS[1:])
        self.refuses(["merge", "1.json", "2.json", "3.json"], "1.json")

    def test_the_seed_decides_and_the_threads_do_not(self):
        for method, status in [("normal", 0), ("parametric", 0), ("residual", 0), ("nuts", 1)]:
            results = []
            for threads, seed in [(1, 5), (3, 5), (3, 6)]:
                with mock.patch.dict(os.environ, OMP_NUM_THREADS=str(threads)):
                    words = self.words(f"--method {method} --count 12 --seed {seed}")
                    results.append(self.outputs(words, status))
            self.assertEqual(results[0], results[1])
            self.assertNotEqual(results[1], results[2])

    def test_ensemble_weighs_by_the_criteria(self):
        criteria = {"dic": [], "waic": []}
        for name, sigma in [("wide", SIGMA), ("narrow", 0.3)]:
            self.case["observations"]["components"][0]["sd"] = sigma
            rows = self.sample("--method nuts --count 200")
            self.write_rows(name + ".csv", rows)
            for criterion, values in criteria.items():
                values += select(rows, criterion)
        for criterion, (wide, narrow) in criteria.items():
            rows = self.table("ensemble", "wide.csv", "narrow.csv", "--weights", criterion)
            self.assert_close(select(rows, "model_weight", item="wide.csv"),
                              [1 / (1 + math.exp((wide - narrow) / 2))], 1e-12)
            self.assertEqual(len(select(rows, "spawning_biomass", item="se")), len(COUNTS))
        self.observe([62] + COUNTS[1:])
        self.write_rows("other.csv", self.sample("--method nuts --count 200"))
        self.refuses(["ensemble", "wide.csv", "other.csv", "--weights", "dic"], "data")

    def test_page_and_summary(self):
        self.case = json.loads(json.dumps(self.case).replace("cod", "<b>cod"))
        summary = self.masref(*self.words("--method nuts --count 300 --html page.html")).stdout
        self.assertIn("1200 draws in 4 chains, converged", summary)
        self.assertIn("spawning_biomass in 6", summary)
        page = (self.folder / "page.html").read_text()
        for part in ["Converged", "Trace", "Density", "Spawning biomass", "WAIC",
                     R0.replace("cod", "<b>cod")]:
            self.assertIn(part, html.unescape(page))
        self.assertNotIn("<b>cod", page)
        self.assertTrue(self.masref(*self.words("--draws -")).stdout.startswith("chain,iteration,"))

    def test_components_without_their_data_are_refused_and_not_taken_for_a_posterior(self):
        del self.case["observations"]["file"]
        self.case["estimate"][0].update(lower=20, upper=40)
        self.refuses(self.words("--method gibbs"), "observations.file: missing")

    def test_a_warning_is_on_the_page_once(self):
        self.case["estimate"][0].update(lower=20, upper=80)
        done = self.masref(*self.words("--count 50 --html -"))
        self.assertEqual([text.count("were drawn again") for text in (done.stdout, done.stderr)],
                         [1, 1])

    def test_progress_on_a_terminal(self):
        for method, last in [("residual", "refitting: 10 of 10"),
                             ("gibbs --warmup 5 --chains 1", "sampling: 15 of 15")]:
            reader, terminal = pty.openpty()
            subprocess.run([os.environ["MASREF"], *self.words("--count 10 --method " + method)],
                           cwd=self.folder, stdout=subprocess.DEVNULL, stderr=terminal)
            os.write(terminal, b"END")
            shown = ""
            while "END" not in shown:
                shown += os.read(reader, 4096).decode()
            os.close(reader)
            os.close(terminal)
            self.assertIn(last + "\r\033[K", shown)

    def test_mistakes_are_named(self):
        for options, part in [
            ("--method nut", "did you mean 'nuts'"),
            ("--count 3", "--count"),
            ("--method gibbs --thin 0", "--thin"),
            ("--chains 2", "--chains: expected --method metropolis"),
            ("--method nuts --shard 1/2 -o 1.json", "--shard: expected --method parametric"),
            ("--method residual --shard 1/2 -o 1.json --draws d.csv", "masref merge"),
            ("--method gibbs --count 1000000 --chains 64", "MiB"),
            ("--method nuts --count 1000000 --thin 1000000", "smaller --count"),
            ("--draws observed.csv", "observed.csv"),
        ]:
            self.refuses(self.words(options), part)
        del self.case["observations"]
        self.refuses(self.words("--method parametric"), "a bootstrap needs observations")
        del self.case["estimate"]
        self.refuses(self.words(""), "estimate: missing")

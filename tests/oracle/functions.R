# masref eval against R's own functions and packages. Origin: R oracle.
set.seed(11)
checked <- 0

# The dots keep arguments like `n` from matching these by their first letters.
check <- function(.name, .output, .want, ..., rtol = 1e-11) {
  values <- vapply(list(...), function(x) paste(sprintf("%.17g", x), collapse = ","), "")
  words <- c("eval", .name, paste0(names(values), "=", values), "-o", "-")
  table <- read.csv(text = system2(Sys.getenv("MASREF"), words, stdout = TRUE))
  got <- table$value[table$quantity == .output]
  if (length(got) != length(.want) || !all(abs(got - .want) <= rtol * abs(.want))) {
    stop(.name, ": ", .output, " is ", toString(got), ", not ", toString(.want))
  }
  checked <<- checked + 1
}

o <- c(3.1, 88, 0.4)
e <- c(2.7, 100, 0.9)
sigma <- sqrt(log(1 + 0.3^2))
constant <- log(2 * pi) / 2
lognormal <- -dlnorm(o, log(e) - sigma^2 / 2, sigma, log = TRUE)
check("lognormal", "nll_full", lognormal, observed = o, expected = e, cv = 0.3)
check("lognormal", "nll", lognormal - constant - log(o), observed = o, expected = e, cv = 0.3)
check("lognormal", "nll_full", -dlnorm(o, log(e), 0.4, log = TRUE), observed = o, expected = e,
      sd = 0.4, bias_correction = 0)
check("normal", "nll_full", -dnorm(o, e, 0.3 * e, log = TRUE), observed = o, expected = e, cv = 0.3)
check("normal", "nll", -dnorm(o, e, 7, log = TRUE) - constant, observed = o, expected = e, sd = 7)
check("student_t", "nll", log(2) - dt((o - e) / 2, 4.5, log = TRUE), observed = o, expected = e,
      scale = 2, df = 4.5)
check("cauchy", "nll", -dcauchy(o, e, 2, log = TRUE), observed = o, expected = e, scale = 2)
check("gamma_error", "nll", -dgamma(o, 25, 25 / e, log = TRUE), observed = o, expected = e,
      cv = 0.2)
check("beta_prior", "nll", -dbeta(0.7, 5, 2.5, log = TRUE), value = 0.7, alpha = 5, beta = 2.5)
check("gamma_prior", "nll", -dgamma(o, 3, 0.2, log = TRUE), value = o, shape = 3, rate = 0.2)
check("uniform_prior", "nll", -dunif(2, 1, 4, log = TRUE), value = 2, lower = 1, upper = 4)

d <- rnorm(12, 0, 0.5)
joint <- function(x, covariance) {
  (mahalanobis(x, 0 * x, covariance) + log(det(2 * pi * covariance))) / 2
}
check("deviations", "nll_full", -sum(dnorm(d, 0, 0.6, log = TRUE)), deviations = d, sigma = 0.6)
check("deviations", "nll_full", -sum(dnorm(d, -0.18, 0.6, log = TRUE)), deviations = d, sigma = 0.6,
      as_printed = 1)
check("autocorrelated_deviations", "nll_full", joint(d, toeplitz(0.7^(0:11)) * 0.16 / 0.51),
      series = d, sigma = 0.4, autocorrelation = 0.7)
covariance <- crossprod(matrix(rnorm(18), 6))
check("multivariate_normal", "nll", joint(o - e, covariance), value = o, mean = e,
      covariance = covariance)

counts <- c(7, 0, 31, 12)
p <- c(0.2, 0.05, 0.45, 0.3)
check("multinomial", "nll_full", -dmultinom(counts, prob = p, log = TRUE), n = 50,
      observed = counts / 50, expected = p)
# With two bins the Dirichlet-multinomial is the binomial averaged over a beta.
mixed <- integrate(function(q) dbinom(7, 20, q) * dbeta(q, 3, 7), 0, 1, rel.tol = 1e-13)$value
check("dirichlet_multinomial", "nll_full", -log(mixed), n = 20, observed = c(0.35, 0.65),
      expected = c(0.3, 0.7), theta = 0.5)

sizes <- c(40, 90, 60)
samples <- vapply(sizes, function(n) c(rmultinom(1, n, p)) / n, p)
effective <- sum(p * (1 - p)) / colSums((samples - p)^2)
ages <- 3:6
errors <- sqrt((sum(p * ages^2) - sum(p * ages)^2) / sizes)
check("mcallister_ianelli", "multiplier", 1 / mean(1 / effective) / mean(sizes), n = sizes,
      observed = samples, expected = rep(p, 3))
check("francis", "multiplier", 1 / var(colSums((samples - p) * ages) / errors), n = sizes,
      observed = samples, expected = rep(p, 3))

observed <- cumsum(rnorm(25))
predicted <- observed + arima.sim(list(ar = 0.4), 25)
residuals <- c(observed - predicted)
rmse <- sqrt(mean(residuals^2))
statistics <- list(rmse = rmse, correlation = cor(observed, predicted),
                   efficiency = 1 - sum(residuals^2) / (24 * var(observed)),
                   standardised_residual = residuals / rmse)
for (name in names(statistics)) {
  check("fit_statistics", name, statistics[[name]], observed = observed, predicted = predicted)
}
check_test <- function(.name, test, ...) {
  check(.name, "statistic", unname(test$statistic), ...)
  check(.name, "p_value", test$p.value, ..., rtol = 1e-7)
}
check_test("durbin_watson", lmtest::dwtest(residuals ~ 1, iterations = 200), residuals = residuals)
check_test("runs_test", suppressMessages(tseries::runs.test(factor(residuals > 0))),
           residuals = residuals)
check_test("chi_square", suppressWarnings(chisq.test(counts, p = p)), n = 50,
           observed = counts / 50, expected = p)

fit <- lm(observed ~ predicted)
check("aic", "criterion", AIC(fit), log_likelihood = logLik(fit), parameters = 3)
check("bic", "criterion", BIC(fit), log_likelihood = logLik(fit), parameters = 3, n = 25)
draws <- matrix(rnorm(200, -3, 0.3), 40)
waic <- suppressWarnings(loo::waic(draws))$estimates
check("waic", "criterion", waic["waic", 1], log_likelihood = t(draws), observations = 5)
check("waic", "effective_parameters", waic["p_waic", 1], log_likelihood = t(draws),
      observations = 5)
held_out <- outer(rnorm(60, 0, 1.5), c(-1.5, 0.2, 1.4), dnorm, log = TRUE)
stacked <- loo::stacking_weights(held_out, optim_control = list(reltol = 1e-15))
# loo's barrier method stops at about four digits.
check("stacking_weights", "weight", c(stacked), log_density = t(held_out), models = 3, rtol = 1e-3)
least <- solve(covariance, rep(1, 3))
check("covariance_weights", "weight", least / sum(least), covariance = covariance)
check("covariance_weights", "variance", 1 / sum(least), covariance = covariance)
least <- solve(covariance[1:2, 1:2], c(1, 1))
check("bates_granger", "weight", least[1] / sum(least), first_variance = covariance[1, 1],
      second_variance = covariance[2, 2], covariance = covariance[1, 2])
check("robust_average", "median", median(d), estimate = d, trim = 0.2)
check("robust_average", "trimmed_mean", mean(d, trim = 0.2), estimate = d, trim = 0.2)
cat(checked, "checks agree\n")

# masref sample on a posterior that R integrates over a grid (origin: R oracle), and its draws in
# coda (origin: outside program).
library(coda)
setwd(tempdir())

# A stock at equilibrium under F = 0.25, with r0 and M free.
writeLines('{"masref": 1, "ages": {"first": 1, "plus": 4}, "years": {"first": 1, "last": 3},
  "sexes": ["both"], "areas": ["bank"],
  "populations": [{"name": "cod", "natural_mortality": 0.3,
    "weight": {"model": "empirical", "at_age": 2},
    "maturity": {"model": "empirical", "at_age": 0.6},
    "recruitment": {"model": "mean", "r0": 100}}],
  "fleets": [{"name": "trawl", "f": 0.25, "initial_f": 0.25,
    "selectivity": {"model": "empirical", "at_age": 1}}],
  "observations": {"file": "observed.csv", "components": [
    {"quantity": "numbers", "likelihood": "lognormal", "sd": 0.3},
    {"quantity": "catch_numbers", "fleet": "trawl", "likelihood": "gamma", "cv": 0.2}]},
  "priors": [{"name": "m", "parameter": "populations.cod.natural_mortality", "model": "beta",
    "alpha": 2, "beta": 4}],
  "estimate": [{"parameter": "populations.cod.recruitment.r0", "scale": "log"},
    {"parameter": "populations.cod.natural_mortality", "scale": "logit", "upper": 1}]}',
           "case.json")
numbers <- c(310, 205, 262)
catches <- c(41, 58, 47)
write.csv(data.frame(quantity = rep(c("numbers", "catch_numbers"), each = 3), year = 1:3,
                     fleet = rep(c("", "trawl"), each = 3), value = c(numbers, catches)),
          "observed.csv", row.names = FALSE)

abundance <- function(r0, m) r0 / (1 - exp(-m - 0.25))
pointwise <- function(r0, m) {
  cbind(outer(abundance(r0, m), numbers, function(e, o) dlnorm(o, log(e) - 0.045, 0.3, TRUE)),
        outer(r0 * 0.25 / (m + 0.25), catches, function(e, o) dgamma(o, 25, 25 / e, log = TRUE)))
}
grid <- expand.grid(r0 = seq(20, 450, 2), m = seq(0.002, 0.998, 0.004))
mass <- exp(rowSums(pointwise(grid$r0, grid$m))) * dbeta(grid$m, 2, 4)
mass <- mass / sum(mass)
biomass <- function(r0, m) 2 * 0.6 * abundance(r0, m)

agree <- function(got, want, rtol = 1e-9) {
  stopifnot(length(got) == length(want), abs(got - want) <= rtol * abs(want))
}

for (method in c("metropolis", "gibbs", "nuts")) {
  words <- c("sample case.json --method", method, "--count 2001 --draws draws.csv -o table.csv")
  stopifnot(system2(Sys.getenv("MASREF"), words) == 0)
  table <- read.csv("table.csv")
  value <- function(quantity) table$value[table$quantity == quantity]

  draws <- read.csv("draws.csv", check.names = FALSE)
  chains <- as.mcmc.list(lapply(split(draws[-(1:2)], draws$chain), mcmc))
  stopifnot(nchain(chains) == 4, draws$iteration == 1:2001,
            varnames(chains) == table$item[table$quantity == "parameter"])
  about <- summary(chains)
  agree(c(value("parameter_mean"), value("parameter_sd"), value("monte_carlo_error")),
        c(about$statistics[, -3]))
  agree(unlist(lapply(paste0("parameter_p", c(2.5, 25, 50, 75, 97.5)), value)), c(about$quantiles))
  agree(value("effective_size"), effectiveSize(chains))
  agree(c(value("scale_reduction"), value("scale_reduction_upper")),
        c(gelman.diag(chains, autoburnin = FALSE)$psrf))
  halves <- lapply(split(draws[-(1:2)], list((draws$iteration - 1) %/% 1000, draws$chain)), mcmc)
  halves <- as.mcmc.list(Filter(function(half) nrow(half) == 1000, halves))
  agree(value("split_scale_reduction"), gelman.diag(halves, autoburnin = FALSE)$psrf[, 1])
  z <- sapply(geweke.diag(chains), `[[`, "z")
  agree(value("geweke_z"), apply(z, 1, function(one) one[which.max(abs(one))]))
  agree(value("stationary_chains"), rowSums(sapply(heidel.diag(chains), function(h) h[, "stest"])))

  # The criteria, from the draws.
  r0 <- draws[[3]]
  m <- draws[[4]]
  terms <- pointwise(r0, m)
  agree(value("dic"), -4 * mean(rowSums(terms)) + 2 * sum(pointwise(mean(r0), mean(m))))
  agree(value("waic"), -2 * sum(log(colMeans(exp(terms))) - apply(terms, 2, var)))
  last <- table[table$quantity == "spawning_biomass" & table$year %in% 3, ]
  agree(last$value[last$item %in% c("", "se")], c(mean(biomass(r0, m)), sd(biomass(r0, m))))

  # First and second moments, within 4 Monte Carlo errors of the grid's.
  for (moment in list(function(r0, m) r0, function(r0, m) m, function(r0, m) r0^2,
                      function(r0, m) m^2, function(r0, m) r0 * m, biomass)) {
    found <- summary(as.mcmc.list(lapply(split(moment(r0, m), draws$chain), mcmc)))$statistics
    error <- found[["Time-series SE"]]
    stopifnot(abs(found[["Mean"]] - sum(mass * moment(grid$r0, grid$m))) < 4 * error,
              error < found[["SD"]] / 25)
  }
}

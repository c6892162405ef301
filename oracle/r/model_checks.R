# The checks of docs/diagnose.md by R's optim, on a model small enough to be fitted many times:
# one pooled stock with first age 1, one fleet and one survey, as in examples/small-fit.json.
# Parameters are a named vector; data are a list of `landings`, `index` and two matrices by age.

small_start <- function(case) {
  years <- length(case$fleets$f$values[[1]])
  c(r0 = log(case$populations$recruitment$r0), q = log(case$surveys$catchability),
    fleet = case$fleets$selectivity$a50, survey = case$surveys$selectivity$a50,
    f = log(case$fleets$f$values[[1]]), d = numeric(years))
}

# Gives the function from parameters to predictions, for the first `years` years.
small_model <- function(case, years, m = case$populations$natural_mortality, corrected = TRUE) {
  stock <- case$populations
  weight <- stock$weight$at_age$values[[1]]
  last <- length(weight)
  ages <- seq_len(last)
  mature <- weight * plogis(ages, stock$maturity$a50, stock$maturity$slope)
  spawn <- stock$spawning_time
  h <- stock$recruitment$steepness
  shift <- corrected * stock$recruitment$sigma^2 / 2
  per_recruit <- function(z) exp(-cumsum(c(0, z[-last]))) / c(rep(1, last - 1), 1 - exp(-z[last]))
  unfished <- sum(per_recruit(rep(m, last)) * mature * exp(-spawn * m))
  f_names <- paste0("f", seq_len(years))
  d_names <- paste0("d", seq_len(years))
  fleet_slope <- case$fleets$selectivity$slope
  survey_slope <- case$surveys$selectivity$slope
  initial_f <- case$fleets$initial_f
  survey_time <- case$surveys$time
  function(p) {
    r0 <- exp(p[["r0"]])
    selected <- plogis(ages, p[["fleet"]], fleet_slope)
    z <- m + initial_f * selected
    fished <- sum(per_recruit(z) * mature * exp(-spawn * z))
    n <- per_recruit(z) * r0 * (4 * h - (1 - h) * unfished / fished) / (5 * h - 1)
    before <- n[1] * fished
    f <- tcrossprod(selected, exp(p[f_names]))
    z <- numbers <- m + f
    survival <- exp(-z)
    at_spawning <- mature * exp(-spawn * z)
    multiplier <- exp(p[d_names] - shift)
    for (year in seq_len(years)) {
      n[1] <- multiplier[year] * 4 * h * r0 * before /
        ((1 - h) * r0 * unfished + (5 * h - 1) * before)
      numbers[, year] <- n
      before <- sum(n * at_spawning[, year])
      alive <- n * survival[, year]
      n <- c(0, alive[-last])
      n[last] <- n[last] + alive[last]
    }
    caught <- numbers * f / z * (1 - survival)
    seen <- numbers * exp(p[["q"]] - survey_time * z) * plogis(ages, p[["survey"]], survey_slope)
    landings <- drop(weight %*% caught)
    list(landings = landings, index = drop(weight %*% seen),
         catch_ages = caught / rep(.colSums(caught, last, years), each = last),
         survey_ages = seen / rep(.colSums(seen, last, years), each = last),
         deviations = p[d_names], spawning_biomass = .colSums(numbers * at_spawning, last, years),
         recruits = numbers[1, ], harvest_rate = landings / drop(weight %*% numbers))
  }
}

# The objective's parts. `spread` holds two CVs, two sample sizes and sigma; NA data have no term.
small_parts <- function(predicted, data, spread) {
  lognormal <- function(name) {
    s <- sqrt(log1p(spread[[name]]^2))
    sum(log(s) + (log(data[[name]] / predicted[[name]]) / s + s / 2)^2 / 2, na.rm = TRUE)
  }
  multinomial <- function(name) -spread[[name]] * sum(data[[name]] * log(predicted[[name]]))
  c(landings = lognormal("landings"), index = lognormal("index"),
    catch_ages = multinomial("catch_ages"), survey_ages = multinomial("survey_ages"),
    recruitment_deviations.cod =
      sum(log(spread[["sigma"]]) + (predicted$deviations / spread[["sigma"]])^2 / 2))
}

# The parameters, parts and predictions at the minimum over the parameters named in `free`.
small_fit <- function(model, data, spread, start, free = names(start), parts = TRUE) {
  value <- function(x) sum(small_parts(model(replace(start, free, x)), data, spread)[parts])
  at_start <- value(start[free])
  found <- optim(start[free], function(x) value(x) - at_start, method = "BFGS", control = list(
    reltol = 1e-13, maxit = 500, parscale = rep(0.1, length(free)), ndeps = rep(1e-4, length(free))
  ))
  stopifnot(found$convergence == 0)
  best <- replace(start, free, found$par)
  c(model(best), list(p = best, parts = small_parts(model(best), data, spread)))
}

small_peel <- function(case, data, spread, start, years) {
  late <- paste0(c("f", "d"), rep(seq(years + 1, length(data$index)), each = 2))
  early <- lapply(data, function(x) if (is.matrix(x)) x[, seq_len(years)] else x[seq_len(years)])
  small_fit(small_model(case, years), early, spread, start[!names(start) %in% late])
}

small_production_model <- function(case, data, spread, fitted) {
  start <- replace(fitted, grepl("^d", names(fitted)), 0)
  small_fit(small_model(case, length(data$index), corrected = FALSE), data, spread, start,
            grep("^(r0|q|f[0-9]+)$", names(start), value = TRUE), c("landings", "index"))
}

# The sample size that the residuals of compositions of one size bear out.
small_sample_size <- function(observed, expected, method) {
  if (method == "mcallister_ianelli") {
    return(1 / mean(colSums((observed - expected)^2) / colSums(expected * (1 - expected))))
  }
  ages <- seq_len(nrow(observed))
  centre <- colSums(ages * expected)
  1 / var((colSums(ages * observed) - centre) / sqrt(colSums(ages^2 * expected) - centre^2))
}

small_reweighting <- function(model, data, spread, fit, method) {
  both <- c("catch_ages", "survey_ages")
  size_of <- function(name) small_sample_size(data[[name]], fit[[name]], method)
  now <- spread
  repeat {
    now[both] <- vapply(both, size_of, 0)
    fit <- small_fit(model, data, now, fit$p)
    if (all(abs(vapply(both, size_of, 0) / now[both] - 1) < 1e-3)) return((now / spread)[both])
  }
}

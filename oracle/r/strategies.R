# Management strategy evaluation as docs/mse.md defines it, for perfect knowledge and for indices of
# survey biomass with a lognormal error, whose components name a survey and nothing else.

# masref's random streams (docs/mse.md, "Random numbers"), on R's own Mersenne Twister.
times_mod_2_32 <- function(a, b) {
  ((((a %/% 65536) * b) %% 65536) * 65536 + (a %% 65536) * b) %% 2^32
}

start_stream <- function(seed, stream) {
  low <- 0x7F4A7C15
  x <- seed + 1
  carry <- ((x %/% 65536) * low + ((x %% 65536) * low) %/% 65536) %/% 65536
  state <- numeric(624)
  state[1] <- (times_mod_2_32(x, 0x9E3779B9) + carry + stream) %% 2^32
  for (i in 1:623) {
    mixed <- state[i] - state[i] %% 4 + bitwXor(state[i] %% 4, state[i] %/% 2^30)
    state[i + 1] <- (times_mod_2_32(mixed, 1812433253) + i) %% 2^32
  }
  assign(".Random.seed", c(10403L, 624L, as.integer(state - 2^32 * (state >= 2^31))), globalenv())
}

# Marsaglia's polar method, keeping the second of each pair.
polar_normal <- function() {
  repeat {
    point <- 2 * runif(2) - 1
    radius <- sum(point^2)
    if (radius > 0 && radius <= 1) return(point[2] * sqrt(-2 * log(radius) / radius))
  }
}

mean_one_error <- function(deviate, cv) exp(sqrt(log(1 + cv^2)) * deviate) / sqrt(1 + cv^2)

# What every strategy shares in a replicate. `survey` is a matrix [component, year].
study_draws <- function(study, forecast, replicate) {
  model <- forecast$model
  areas <- length(model$areas)
  places <- areas * length(model$populations)
  components <- forecast$case[["observations"]]$components
  start_stream(field(study, "seed", 1), replicate - 1)
  data_seed <- round(runif(1) * 2^32)
  each_year <- places + length(forecast$case$fleets)
  normal <- matrix(replicate(each_year * study$years, polar_normal()), each_year)
  survey <- vapply(seq_len(length(components) * length(model$years)), function(stream) {
    start_stream(data_seed, stream - 1)
    component <- components[[(stream - 1) %% length(components) + 1]]
    error <- mean_one_error(polar_normal(), component$cv)
    if (field(component, "bias_correction", TRUE)) error else error * sqrt(1 + component$cv^2)
  }, 0)
  list(recruitment = lapply(seq_along(model$populations), function(p) {
    normal[(p - 1) * areas + seq_len(areas), , drop = FALSE]
  }), survey = matrix(survey, length(components)),
  fleet = mean_one_error(normal[-seq_len(places), , drop = FALSE],
                         field(study, "implementation_cv", 0)))
}

# A gear's prediction in a year, by area, over some of its seasons.
gear_by_area <- function(model, stocks, k, what, year, seasons = seq_along(model$seasons)) {
  Reduce(`+`, lapply(stocks, function(stock) {
    steps <- step_of(model, year, seasons)
    taken <- seq_along(stock$records)
    for (kind in c("fleets", "surveys")) {
      stock$population[[kind]] <- lapply(stock$population[[kind]], function(gear) {
        gear$selectivity <- gear$selectivity[, taken]
        gear$catchability <- gear$catchability[, taken]
        gear
      })
    }
    seen <- predict_gear(model, stock, k)
    steps <- steps[k <= length(stock$population$fleets) | seen$gear$on[steps]]
    by_area(model, rowSums(seen[[what]][, steps, drop = FALSE]))
  }))
}

# A matrix [unit, measure]. `units` is a logical matrix [unit, area].
true_states <- function(model, stocks, units, year) {
  measures <- tail(forecast_measures(model, stocks, year), length(model$areas))
  works <- where_gears_work(model, stocks[[1]]$population$fleets)
  exploitable <- vapply(seq_len(ncol(works)), function(k) {
    gear_by_area(model, stocks, k, "exploitable", year, 1)
  }, numeric(nrow(works)))
  unfished <- Reduce(`+`, lapply(stocks, function(stock) {
    rowSums(stock$unfished$biomass[seq_along(model$areas), , drop = FALSE])
  }))
  units %*% cbind(spawning_biomass = measures[, "spawning_biomass"], unfished = unfished,
                  exploitable = ratio(rowSums(works * exploitable), rowSums(works)))
}

# By unit: the sum over its surveys of their mean in some years.
unit_indices <- function(forecast, stocks, units, draws, years) {
  model <- forecast$model
  gears <- with(stocks[[1]]$population, c(fleets, surveys))
  components <- forecast$case$observations$components
  Reduce(`+`, lapply(seq_along(components), function(i) {
    k <- match(components[[i]]$fleet, vapply(gears, `[[`, "", "name"))
    index <- mean(vapply(years, function(year) {
      sum(gear_by_area(model, stocks, k, "biomass", year)) * draws$survey[i, year]
    }, 0))
    index * c((!units) %*% gears[[k]]$works == 0)
  }))
}

assessed_states <- function(forecast, stocks, strategy, units, draws, year) {
  model <- forecast$model
  method <- as.list(strategy[["assessment"]])
  if (field(method, "model", "perfect") == "perfect") {
    return(true_states(model, stocks, units, year))
  }
  stopifnot(method$model == "index")
  span <- method[["reference_years"]]
  known <- seq_len(forecast$history + 1 - field(strategy, "lag", 1))
  if (!is.null(span)) known <- match(span$first:span$last, model$years)
  recent <- max(1, year + 1 - field(method, "smoothing", 1)):year
  states <- Reduce(`+`, lapply(known, true_states, model = model, stocks = stocks, units = units))
  change <- unit_indices(forecast, stocks, units, draws, recent) /
    unit_indices(forecast, stocks, units, draws, known)
  states / length(known) * cbind(change, 1, change)
}

study_advice <- function(strategy, states, before) {
  rule <- strategy$rule
  f <- rule_f(rule, cbind(states, depletion = ratio(states[, 1], states[, 2])))
  if (field(strategy, "control", "catch") == "f") return(f)
  change <- ifelse(before > 0, before * field(rule, "max_change", Inf), Inf)
  pmin(pmax((1 - exp(-f)) * states[, 3], before - change), before + change,
       field(rule, "max_catch", Inf))
}

# The catch biomass of each fleet in the last year of history.
last_catches <- function(forecast) {
  vapply(seq_along(forecast$case$fleets), function(k) {
    sum(gear_by_area(forecast$model, forecast$stocks, k, "biomass", forecast$history))
  }, 0)
}

advised_fishing <- function(forecast, strategy, units, advice, error) {
  model <- forecast$model
  fishing <- grid_fishing(forecast, c(advice %*% units))
  fishing$f <- lapply(fishing$f, lapply, `*`, rep(error, each = model$cells))
  if (field(strategy, "control", "catch") == "f") return(fishing)
  member <- units %*% where_gears_work(model, model$populations[[1]]$fleets) > 0
  last <- last_catches(forecast)
  limits <- c((advice / c(member %*% last)) %*% member) * last * error
  fishing$catch <- lapply(seq_along(limits), function(k) {
    limits[k] * season_shares(forecast, function(stock, r) {
      in_catch_unit(stock$population, r$caught, r$size)[k]
    })
  })
  fishing
}

# Matrices [scope, year] from the last year of history on; the errors are [unit, assessment].
closed_loop <- function(forecast, strategy, draws) {
  model <- forecast$model
  areas <- length(model$areas)
  units <- if (identical(strategy[["manage"]], "area")) diag(areas) > 0 else t(rep(TRUE, areas))
  stocks <- lapply(forecast$stocks, function(stock) {
    stock$population$fleets <- lapply(stock$population$fleets, replace, "in_numbers", FALSE)
    stock
  })
  caught <- tail(forecast_measures(model, stocks, forecast$history)[, "catch_biomass"], areas)
  advice <- c(units %*% caught)
  errors <- NULL
  for (t in seq_len(forecast$years)) {
    year <- forecast$history + t
    if ((t - 1) %% field(strategy, "interval", 1) == 0) {
      seen <- year - field(strategy, "lag", 1)
      states <- assessed_states(forecast, stocks, strategy, units, draws, seen)
      errors <- cbind(errors, states[, 1] / true_states(model, stocks, units, seen)[, 1] - 1)
      advice <- study_advice(strategy, states, advice)
    }
    stocks <- fish_year(model, set_recruitment(forecast, stocks, t, draws), year,
                        advised_fishing(forecast, strategy, units, advice, draws$fleet[, t]))
  }
  years <- lapply(forecast$history + 0:forecast$years, forecast_measures, model = model,
                  stocks = stocks)
  list(catch = sapply(years, function(x) x[, "catch_biomass"]), errors = errors,
       depletion = sapply(years, function(x) x[, "depletion"]))
}

# A matrix [scope, measure].
loop_performance <- function(study, model, loop) {
  depletion <- loop$depletion[, -1, drop = FALSE]
  caught <- loop$catch[, -1, drop = FALSE]
  below <- rowMeans(depletion < field(study, "limit", 0.2))
  lost <- apply(depletion, 1, min) < field(study, "lost", 0.05)
  managed <- if (nrow(loop$errors) == 1) 1 else tail(seq_along(lost), nrow(loop$errors))
  of_units <- function(errors) replace(NA * below, managed, rowMeans(errors))
  cbind(catch = rowMeans(caught),
        catch_variability = colSums(abs(diff(t(loop$catch)))) / rowSums(caught),
        depletion = rowMeans(depletion), final_depletion = depletion[, study$years],
        time_below_limit = below, ever_below_limit = below > 0,
        lost = c(sum(lost[1 + seq_along(model$populations)]), lost[-1]),
        estimation_bias = of_units(loop$errors), estimation_error = of_units(abs(loop$errors)))
}

# `values` and `first`, the first strategy's, are arrays [scope, measure, replicate].
performance_rows <- function(model, label, values, first, pooled) {
  se <- function(x) sd(x) / sqrt(length(x))
  over <- function(x, statistic, ...) apply(x, 1:2, statistic, ...)
  statistics <- list(mean = over(values, mean), se = over(values, se))
  for (p in if (!pooled) c(5, 50, 95)) {
    statistics[[paste0("p", p)]] <- over(values, quantile, p / 100, na.rm = TRUE)
  }
  if (!is.null(first)) {
    statistics$difference <- over(values - first, mean)
    statistics$difference_se <- over(values - first, se)
  }
  populations <- vapply(model$populations, `[[`, "", "name")
  scopes <- data.frame(population = c("", populations, rep("", length(model$areas))),
                       area = c("", rep("", length(populations)), model$areas))
  table <- list()
  for (name in names(statistics)) for (measure in colnames(values)) {
    found <- statistics[[name]][, measure]
    for (scope in which(!is.na(found))) {
      table <- c(table, rows(paste0("strategy_", measure), found[[scope]],
                             population = scopes$population[scope], area = scopes$area[scope],
                             item = paste(label, name, sep = "/")))
    }
  }
  table
}

# Forecasts (SDD 3.2.4.4.6, 5.3.1) as docs/forecast.md defines them. The random numbers are an
# input. Values by place are a matrix [area, population].

# Every array by year goes on with its last year.
lengthen <- function(node, years) {
  if (!is.list(node)) return(node)
  depth <- match("year", axes_of(node))
  if (is.na(depth)) return(lapply(node, lengthen, years))
  grow <- function(values, depth) {
    if (depth > 1) return(lapply(values, grow, depth - 1))
    c(values, rep(values[length(values)], years))
  }
  node$values <- grow(node$values, depth)
  node
}

held <- function(values, year) unlist(values)[min(year, length(unlist(values)))]

# The longer model, with its history run.
open_forecast <- function(case, years) {
  history <- case$years$last - case$years$first + 1
  block <- as.list(case[["forecast"]])
  reference <- block[["f_reference"]]
  if (!is.null(reference)) {
    block$f <- unlist(field(reference, "share", 1)) *
      system_point(case, reference$point, reference[["percentage"]])
  }
  case <- lengthen(case, years)
  case$years$last <- case$years$last + years
  model <- build_model(case, years)
  start <- equilibria(model)
  stocks <- Map(new_stock, list(model), model$populations, start$unfished, start$initial)
  for (year in seq_len(history)) stocks <- take_year(model, stocks, year)
  list(case = case, block = block, model = model, start = start, stocks = stocks,
       history = history, years = years, shares = f_shares(model, stocks, history))
}

each_place <- function(stocks, pick) do.call(cbind, lapply(stocks, pick))

# A matrix [scope, measure] for a year that has been taken.
forecast_measures <- function(model, stocks, year) {
  steps <- step_of(model, year, seq_along(model$seasons))
  areas <- seq_along(model$areas)
  yearly <- function(pick) {
    each_place(stocks, function(stock) Reduce(`+`, lapply(stock$records[steps], pick, stock)))
  }
  biomass <- each_place(stocks, function(stock) {
    by_area(model, stock$records[[steps[1]]]$numbers * stock$records[[steps[1]]]$size$weight[, 1])
  })
  spawners <- by_scope(yearly(function(r, stock) r$biomass[areas]))
  unfished <- each_place(stocks, function(x) rowSums(x$unfished$biomass[areas, , drop = FALSE]))
  caught <- by_scope(yearly(function(r, stock) {
    by_area(model, rowSums(r$caught * r$size$weight[, fleet_uses(stock$population), drop = FALSE]))
  }))
  cbind(spawning_biomass = spawners, depletion = ratio(spawners, by_scope(unfished)),
        biomass = by_scope(biomass), catch_biomass = caught,
        recruits = by_scope(yearly(function(r, stock) by_area(model, r$recruits))),
        f = year_f(model, stocks, year, biomass),
        harvest_rate = ratio(caught, by_scope(biomass)))
}

# A year's fishing is a list: `f` by stock and season, each [cell, fleet], and `catch` by fleet.
scale_fishing <- function(fishing, factor) {
  list(f = lapply(fishing$f, lapply, `*`, factor),
       catch = lapply(fishing$catch, function(x) if (!is.null(x)) x * factor))
}

grid_fishing <- function(forecast, f_by_area) {
  model <- forecast$model
  f <- rep_len(f_by_area, length(model$areas))[model$cell$area]
  list(f = lapply(forecast$shares, lapply, `*`, f),
       catch = vector("list", length(forecast$case[["fleets"]])))
}

# One fleet's F or catch by season in the last year of history, as shares.
season_shares <- function(forecast, pick) {
  model <- forecast$model
  amounts <- vapply(step_of(model, forecast$history, seq_along(model$seasons)), function(step) {
    sum(vapply(forecast$stocks, function(stock) pick(stock, stock$records[[step]]), 0))
  }, 0)
  if (sum(amounts) > 0) amounts / sum(amounts) else model$seasons
}

# What the block's `f` and `fleets` ask for in the forecast's year t.
block_fishing <- function(forecast, t) {
  model <- forecast$model
  block <- forecast$block
  steps <- step_of(model, forecast$history, seq_along(model$seasons))
  last <- fished_pattern(model, forecast$stocks, forecast$history)
  fishing <- grid_fishing(forecast, held(field(block, "f", 1), t))
  if (is.null(block[["f"]]) && (is.null(block[["catch"]]) || !is.null(block[["fleets"]]))) {
    fishing$f <- last
  }
  for (plan in block[["fleets"]]) {
    k <- match(plan$name, vapply(forecast$case$fleets, `[[`, "", "name"))
    works <- model$populations[[1]]$fleets[[k]]$works
    by_season <- season_shares(forecast, function(stock, r) sum(r$counted_f[model$lead, k][works]))
    for (p in seq_along(last)) for (s in seq_along(steps)) {
      fishing$f[[p]][[s]][, k] <- held(field(plan, "effort", 0), t) * last[[p]][[s]][, k] +
        held(field(plan, "f", 0), t) * by_season[s]
    }
    if (!is.null(plan[["catch"]])) {
      fishing$catch[[k]] <- held(plan$catch, t) * season_shares(forecast, function(stock, r) {
        in_catch_unit(stock$population, r$caught, r$size)[k]
      })
    }
  }
  fishing
}

fish_year <- function(model, stocks, year, fishing) {
  steps <- step_of(model, year, seq_along(model$seasons))
  for (p in seq_along(stocks)) for (k in seq_along(fishing$catch)) {
    fleet <- stocks[[p]]$population$fleets[[k]]
    fleet$f[, steps] <- vapply(fishing$f[[p]], function(f) f[, k], numeric(model$cells))
    fleet["given"] <- list(if (!is.null(fishing$catch[[k]])) rep(fishing$catch[[k]], year))
    stocks[[p]]$population$fleets[[k]] <- fleet
  }
  take_year(model, stocks, year)
}

# Scales the F so that the fleets catch `wanted`, up to max_f in the place with the most.
fishing_for_catch <- function(forecast, stocks, year, fishing, wanted) {
  model <- forecast$model
  works <- sapply(model$populations[[1]]$fleets, function(x) x$works[model$cell$area])
  largest <- max(sapply(fishing$f, function(f) rowSums(Reduce(`+`, f) * works)))
  if (wanted == 0) return(scale_fishing(fishing, 0))
  if (largest == 0) {
    return(fishing_for_catch(forecast, stocks, year, grid_fishing(forecast, 1), wanted))
  }
  at <- function(x) scale_fishing(fishing, exp(x) / largest)
  root <- find_root(function(x) {
    taken <- fish_year(model, stocks, year, at(x))
    log(forecast_measures(model, taken, year)[1, "catch_biomass"] / wanted)
  }, log(0.2), log(model$removal$max_f))
  at(root)
}

rule_f <- function(rule, measures) {
  stock <- measures[, if (identical(rule$biomass, "absolute")) "spawning_biomass" else "depletion"]
  limit <- field(rule, "limit", 0)
  trigger <- field(rule, "trigger", 0)
  low <- field(rule, "f_min", 0)
  ifelse(stock >= trigger, rule[["f"]],
         low + (rule[["f"]] - low) * ratio(pmax(stock - limit, 0), trigger - limit))
}

rule_fishing <- function(forecast, stocks, year) {
  model <- forecast$model
  rule <- forecast$block[["rule"]]
  before <- forecast_measures(model, stocks, year - 1)
  f <- rule_f(rule, before)
  by_area <- isTRUE(forecast$block$rule_by_area)
  fishing <- grid_fishing(forecast, if (by_area) tail(f, length(model$areas)) else f[1])
  advised <- forecast_measures(model, fish_year(model, stocks, year, fishing), year)
  advised <- advised[1, "catch_biomass"]
  last <- before[1, "catch_biomass"]
  change <- if (last > 0) last * field(rule, "max_change", Inf) else Inf
  allowed <- min(max(advised, last - change), last + change, field(rule, "max_catch", Inf))
  if (allowed == advised) fishing else fishing_for_catch(forecast, stocks, year, fishing, allowed)
}

# `policy` may hold an `f` or a `catch` for the years after the interim ones.
year_fishing <- function(forecast, stocks, t, policy, deviate) {
  block <- forecast$block
  year <- forecast$history + t
  since <- t - field(block, "interim_years", 0)
  error <- 1
  if (since > 0) {
    sigma <- if (is.null(deviate)) 0 else field(block$implementation, "sigma", 0)
    error <- field(block$implementation, "bias", 1) * exp(sum(sigma * deviate) - sigma^2 / 2)
    if (!is.null(policy$f)) return(grid_fishing(forecast, held(policy$f, since) * error))
    if (!is.null(policy$catch)) {
      return(fishing_for_catch(forecast, stocks, year, grid_fishing(forecast, 1),
                               held(policy$catch, since) * error))
    }
    if (!is.null(block[["rule"]])) {
      return(scale_fishing(rule_fishing(forecast, stocks, year), error))
    }
  }
  fishing <- block_fishing(forecast, t)
  if (is.null(block[["catch"]])) return(scale_fishing(fishing, error))
  fishing_for_catch(forecast, stocks, year, fishing, held(block$catch, t) * error)
}

# SDD 47 in closed form: the log multipliers [area, season] of the forecast's year t, from the
# last historical ones and standard normal deviates [area, year]. Each has its own variance's half
# taken off.
log_multipliers <- function(forecast, p, t, deviates) {
  model <- forecast$model
  own <- forecast$case$populations[[p]]$recruitment
  chosen <- function(name) {
    given <- field(forecast$block$recruitment, name, field(own, name, 0))
    expand(model, given, p)[model$lead, model$steps]
  }
  phi <- chosen("autocorrelation")
  sigma <- if (is.null(deviates)) 0 else chosen("sigma")
  correct <- field(own, "bias_correction", TRUE)
  steps <- step_of(model, forecast$history, seq_along(model$seasons))
  last <- model$populations[[p]]$recruitment$epsilon[, steps, drop = FALSE]
  half <- model$populations[[p]]$recruitment$half[, steps, drop = FALSE]
  decay <- outer(phi, t - seq_len(t), `^`)
  noise <- if (is.null(deviates)) 0 else rowSums(decay * sigma * deviates[, seq_len(t)])
  phi^t * last - phi^(2 * t) * half + noise - correct * sigma^2 * rowSums(decay^2) / 2
}

set_recruitment <- function(forecast, stocks, t, draws) {
  model <- forecast$model
  seasons <- seq_along(model$seasons)
  kind <- if (is.null(draws)) "curve" else field(forecast$block$recruitment, "from", "curve")
  lapply(seq_along(stocks), function(p) {
    stock <- stocks[[p]]
    drawn <- step_of(model, match(draws$year[t], model$years), seasons)
    stock$population$recruitment$multiplier[, step_of(model, forecast$history + t, seasons)] <-
      if (kind == "past_deviations") {
        stock$population$recruitment$multiplier[, drawn]
      } else {
        exp(log_multipliers(forecast, p, t, if (kind == "curve") draws$recruitment[[p]]))
      }
    stock$replaced <- if (kind == "past_recruits") lapply(stock$records[drawn], `[[`, "recruits")
    stock
  })
}

# One replicate's stocks. `draws` is NULL, or has `recruitment` by population, each [area, year],
# and `implementation` and the resampled `year` by year.
run_replicate <- function(forecast, policy = list(), draws = NULL) {
  stocks <- forecast$stocks
  for (t in seq_len(forecast$years)) {
    stocks <- set_recruitment(forecast, stocks, t, draws)
    fishing <- year_fishing(forecast, stocks, t, policy, draws$implementation[t])
    stocks <- fish_year(forecast$model, stocks, forecast$history + t, fishing)
  }
  stocks
}

# An array [scope, measure, year, replicate].
run_replicates <- function(forecast, policy, all_draws) {
  simplify2array(lapply(all_draws, function(draws) {
    stocks <- run_replicate(forecast, policy, draws)
    simplify2array(lapply(forecast$history + seq_len(forecast$years), forecast_measures,
                          model = forecast$model, stocks = stocks))
  }))
}

# The deviates in a table that `masref forecast --each` wrote.
read_draws <- function(model, table) {
  drawn <- table[table$quantity == "implementation_deviate", ]
  lapply(unique(drawn$item), function(replicate) {
    pick <- function(quantity, rows = TRUE) {
      part <- table[table$quantity == quantity & table$item == replicate & rows, ]
      as.numeric(part$value[order(as.numeric(part$year), match(part$area, model$areas))])
    }
    list(implementation = pick("implementation_deviate"), year = pick("resampled_year"),
         recruitment = lapply(model$populations, function(population) {
           matrix(pick("recruitment_deviate", table$population == population$name),
                  length(model$areas))
         }))
  })
}

summary_rows <- function(forecast, values, percentiles = c(5, 25, 50, 75, 95)) {
  model <- forecast$model
  table <- list()
  for (measure in dimnames(values)[[2]]) for (t in seq_len(forecast$years)) {
    summaries <- apply(values[, measure, t, , drop = FALSE], 1, function(x) {
      c(mean(x), sqrt(mean((x - mean(x))^2)), quantile(x, percentiles / 100, type = 2))
    })
    items <- c("mean", "sd", paste0("p", percentiles))
    for (i in seq_along(items)) {
      table <- c(table, scope_rows(model, paste0("forecast_", measure), summaries[i, ],
                                   year = model$years[forecast$history + t], item = items[i]))
    }
  }
  table
}

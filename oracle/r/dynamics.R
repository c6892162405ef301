# The years (SDD App. 3). A stock is one population's state and its record of each step so far.

new_stock <- function(model, population, unfished, initial) {
  numbers <- population$initial$numbers
  if (is.null(numbers)) {
    numbers <- initial$numbers * ifelse(model$first, 1, population$initial$multiplier)
  }
  list(population = population, unfished = unfished, initial = initial, plus = initial$plus,
       numbers = numbers * !model$first, first_class = numbers * model$first, records = list())
}

# Recruits by cell, from spawning output and the step whose curve applies.
recruits_from <- function(model, stock, step, output) {
  population <- stock$population
  product <- produce(population, step, output, stock$unfished$output[, model$step$season[step]])
  c(settlement(model, population, step) %*% (product * population$recruitment$multiplier[, step]))
}

# A step's recruits in the first year, if the initial state sets them; otherwise NULL.
initial_recruits <- function(model, stock, step) {
  initial <- stock$population$initial
  if (!is.null(initial$numbers)) return(stock$first_class * (step == 1))
  if (initial$steady_recruits) return(stock$initial$entering[, step])
  if (model$ages[1] == 0 && model$conventions == "r2021") {
    recruits_from(model, stock, step, stock$initial$output[, 1])
  }
}

# The recruits that are known before the step's mortality is; NULL when they depend on it.
known_recruits <- function(model, stock, step) {
  year <- model$step$year[step]
  given <- if (year == 1) initial_recruits(model, stock, step)
  if (!is.null(given)) return(given)
  none <- numeric(model$cells)
  if (model$ages[1] == 0) return(if (!stock$population$spawning$on[step]) none)
  if (model$step$season[step] == 1) lagged_recruits(model, stock, year) else none
}

# With a first age above 0: the recruits from every spawning season of the year of birth.
lagged_recruits <- function(model, stock, year) {
  on <- stock$population$spawning$on
  lag <- model$ages[1]
  recruits <- numeric(model$cells)
  for (season in seq_along(model$seasons)) {
    then <- step_of(model, max(year - lag, 1), season)
    if (!on[then]) next
    output <- if (year > lag) stock$records[[then]]$output else stock$initial$output[, season]
    recruits <- recruits + recruits_from(model, stock, step_of(model, year, season), output)
  }
  recruits
}

# The part of a step that does not depend on the fishing.
open_step <- function(stock, model, step) {
  population <- stock$population
  # A forecast may replace the recruits of each season.
  recruits <- stock$replaced[[model$step$season[step]]]
  if (is.null(recruits)) recruits <- known_recruits(model, stock, step)
  numbers <- stock$numbers + if (is.null(recruits)) 0 else recruits
  spawners <- numbers * (model$age > 0)
  if (step == 1 && model$conventions != "design") {
    spawners <- spawners + stock$first_class * (model$age == 0)
  }
  list(step = step, numbers = numbers, recruits = recruits, spawners = spawners,
       size = crowd(model, sizes_at(model, population, step, stock$plus), numbers),
       f = fleet_values(model, population, "f", step),
       fates = fates(model, population, step), movement = transfer(model, population, step))
}

pulse_time <- function(model, step) {
  fraction <- model$removal$season_fraction
  if (is.list(fraction)) unlist(fraction$values)[model$step$season[step]] else fraction
}

# Completes a step. The fleets numbered in `given` have the F, or the pulse's share, in `effort`.
fish_step <- function(stock, record, model, given, effort) {
  population <- stock$population
  step <- record$step
  limit <- model$removal$max_harvest
  pulse <- model$removal$method == "pulse"
  effort <- rep(effort, each = model$cells)
  record$f[, given] <- if (pulse) 0 else effort
  shares <- 0 * record$f
  if (pulse) shares[, given] <- effort
  # Reference points and forecasts count a pulse as the F that would take as much.
  record$counted_f <- record$f - log1p(-pmin(shares, limit))
  fates <- record$fates
  asked <- rowSums(shares * fates$killed)
  record$capped <- colSums((shares * fates$killed)[asked > limit, , drop = FALSE]) > 0
  record$pulsed <- pmin(asked, limit)
  m <- population$m[, step]
  record$z <- m + rowSums(record$f * fates$killed)
  moment <- if (pulse) pulse_time(model, step) else 1
  way <- passage(model, record$movement, record$z, m, list(time = moment, share = record$pulsed))
  alive <- way$alive(record$spawners, population$spawning$c_f[, step],
                     population$spawning$c_m[, step])
  record <- c(record, spawn(model, population, step, alive, record$size), list(way = way))
  if (is.null(record$recruits)) {
    record$recruits <- recruits_from(model, stock, step, record$output)
    record$numbers <- record$numbers + record$recruits
  }
  record$exposure <- way$mean(record$numbers)
  reached <- if (pulse) shares * way$alive(record$numbers, moment) else 0
  met <- record$exposure * record$f + reached * ifelse(asked > limit, limit / asked, 1)
  record$caught <- met * fates$landed
  record$discarded <- met * fates$discarded
  record$wasted <- rowSums(met * fates$wasted)
  record$sought <- if (pulse) reached * fates$landed else record$caught
  record$survivors <- way$survivors(record$numbers)
  record
}

# One step of every stock, with the given catches solved jointly.
take_step <- function(model, stocks, step) {
  opened <- lapply(stocks, open_step, model, step)
  fleets <- stocks[[1]]$population$fleets
  given <- which(!vapply(fleets, function(fleet) is.null(fleet$given), TRUE))
  wanted <- vapply(fleets[given], function(fleet) fleet$given[step], 0)
  fish <- function(effort) {
    Map(fish_step, stocks, opened, MoreArgs = list(model = model, given = given, effort = effort))
  }
  if (length(given) == 0) return(fish(numeric()))
  total <- function(records, name) {
    Reduce(`+`, Map(function(stock, record) {
      in_catch_unit(stock$population, record[[name]], record$size)
    }, stocks, records))[given]
  }
  pulse <- model$removal$method == "pulse"
  limit <- if (pulse) Inf else model$removal$max_f
  available <- total(fish(rep(1e-9, length(given))), "sought") / 1e-9
  solved <- wanted > 0 & available > 0
  effort <- numeric(length(given))
  if (any(solved)) {
    root <- find_root(function(x) {
      log(total(fish(replace(effort, solved, exp(x))), "sought") / wanted)[solved]
    }, log(wanted / available)[solved], log(limit))
    if (is.null(root)) stop("the given catch was not solved in step ", step)
    effort[solved] <- ifelse(root >= log(limit), limit, exp(root))
  }
  records <- fish(effort)
  short <- !solved | effort >= limit | Reduce(`|`, lapply(records, `[[`, "capped"))[given]
  shortfall <- replace(numeric(length(fleets)), given,
                       short * pmax(wanted - total(records, "caught"), 0))
  lapply(records, c, list(shortfall = shortfall))
}

# The plus group's lengths for the year after the one that ends with `step`.
next_plus_lengths <- function(model, stock, step) {
  plus <- stock$plus
  year <- model$step$year[step]
  if (is.null(plus)) return(NULL)
  if (model$conventions == "r2018" && year >= 2) {
    for (use in c(seq_along(plus), 2)) {
      plus[[use]] <- blend_plus_length(model, plus[[use]], stock$unfished$plus[[use]],
                                       stock$records[[step - 1]]$survivors)
    }
  } else if (model$conventions == "design" && identical(model$plus_group$update, "weighted")) {
    steps <- step_of(model, min(year + 1, length(model$years)), seq_along(model$seasons))
    plus <- Map(function(current, use) {
      blend_plus_length(model, current, use$length[model$plus, steps, drop = FALSE],
                        stock$records[[step]]$survivors)
    }, plus, stock$population$uses)
  }
  plus
}

# What multiplies the numbers that start the step after `step` (EXT 14).
survival_after <- function(model, stock, step) {
  survival <- stock$population$survival
  if (is.null(survival) || step == model$steps) 1 else survival[, step + 1]
}

close_step <- function(stock, record, model) {
  step <- record$step
  stock$records[[step]] <- record
  stock$numbers <- record$way$leave(record$survivors)
  if (model$step$season[step] == length(model$seasons)) {
    stock$numbers <- c(model$ageing %*% stock$numbers) * survival_after(model, stock, step)
    stock["plus"] <- list(next_plus_lengths(model, stock, step))
  }
  stock
}

take_year <- function(model, stocks, year) {
  for (step in step_of(model, year, seq_along(model$seasons))) {
    stocks <- Map(close_step, stocks, take_step(model, stocks, step), list(model))
  }
  stocks
}

simulate_years <- function(model, start) {
  stocks <- Map(new_stock, list(model), model$populations, start$unfished, start$initial)
  for (year in seq_along(model$years)) stocks <- take_year(model, stocks, year)
  with_final_weights(model, stocks)
}

with_final_weights <- function(model, stocks) {
  last <- step_of(model, length(model$years), 1)
  lapply(stocks, function(stock) {
    size <- sizes_at(model, stock$population, last, stock$plus, frozen = TRUE)
    c(stock, list(final_weight = crowd(model, size, stock$numbers)$weight[, 1]))
  })
}

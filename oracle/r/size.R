# Lengths and weights for each use: the start of the step, spawning, each fleet, each survey.

fleet_uses <- function(population) 2 + seq_along(population$fleets)

# Empirical weights at a time of year. With `frozen`, neighbouring years are like the year itself.
empirical_weight <- function(model, weight, time, frozen) {
  if (is.null(weight$time)) return(weight$at_age)
  gap <- time - weight$time
  index <- model$index
  age <- pmin(pmax(index$age + sign(c(gap)), 1), length(model$ages))
  year <- pmin(pmax(index$year + sign(c(gap)) * !frozen, 1), length(model$years))
  neighbour <- cbind(seq_len(model$cells) + age - index$age, step_of(model, year, index$season))
  (1 - abs(gap)) * weight$at_age + abs(gap) * weight$at_age[neighbour]
}

read_uses <- function(model, population) {
  start <- list(time = by_step(model, model$starts[model$step$season]))
  lapply(c(list(start, population$spawning), population$fleets, population$surveys), function(use) {
    if (isTRUE(use$at_start)) use$time <- start$time
    size <- list(time = use$time, weight = use$weight_at_age, frozen = use$weight_at_age)
    if (!is.null(population$growth)) {
      size$length <- population$growth(model$age + use$time)
      newborn <- model$age == 0 & population$newborn_on_line
      size$length[newborn, ] <- (use$time * population$growth(1))[newborn, ]
    }
    if (is.null(size$weight) && !is.null(population$weight$at_age)) {
      size$weight <- empirical_weight(model, population$weight, use$time, FALSE)
      size$frozen <- empirical_weight(model, population$weight, use$time, TRUE)
    }
    size
  })
}

# An equilibrium's plus-group lengths (SDD App. 5.1): for each use, [area and sex, season].
# z is the plus group's yearly total.
plus_lengths <- function(model, population, z, steps) {
  if (is.null(model$plus_group) || is.null(population$growth)) return(NULL)
  ages <- model$plus_group$first_age:model$plus_group$last_age
  shares <- exp(-outer(z, seq_along(ages) - 1))
  lapply(population$uses, function(use) {
    total <- 0
    for (k in seq_along(ages)) {
      curve <- population$growth(ages[k] + use$time)
      total <- total + shares[, k] * curve[model$plus, steps, drop = FALSE]
    }
    total / rowSums(shares)
  })
}

# SDD App. 5.2. `survivors` are by cell, before movement.
blend_plus_length <- function(model, current, entering, survivors) {
  n1 <- survivors[which(model$plus) - 1]
  n2 <- survivors[model$plus]
  blended <- (n1 * entering + n2 * current) / (n1 + n2)
  blended[n1 + n2 == 0, ] <- current[n1 + n2 == 0, ]
  blended
}

# A step's lengths and weights as [cell, use], before density dependence.
sizes_at <- function(model, population, step, plus, frozen = FALSE) {
  uses <- population$uses
  lengths <- if (!is.null(population$growth)) {
    vapply(uses, function(use) use$length[, step], numeric(model$cells))
  }
  for (use in seq_along(plus)) lengths[model$plus, use] <- plus[[use]][, model$step$season[step]]
  allometric <- vapply(uses, function(use) is.null(use$weight), TRUE)
  weight <- vapply(seq_along(uses), function(use) {
    if (!allometric[use]) return(uses[[use]][[if (frozen) "frozen" else "weight"]][, step])
    population$weight[["a"]][, step] * lengths[, use]^population$weight[["b"]][, step]
  }, numeric(model$cells))
  list(length = lengths, weight = weight, allometric = allometric,
       crowding = population$crowding[, step])
}

# SDD 30: B = sum(N w (1 - crowding B)), solved for B in each area.
crowd <- function(model, size, numbers) {
  if (all(size$crowding == 0)) return(size)
  mass <- numbers * size$weight[, 1] * (model$age >= 1)
  biomass <- by_area(model, mass) / (1 + by_area(model, mass * size$crowding))
  size$weight[, size$allometric] <- size$weight[, size$allometric] *
    (1 - size$crowding * biomass[model$cell$area])
  size
}

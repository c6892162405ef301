# What equilibria and dynamics share: fishing, spawning, recruitment and movement in one step.

# One of the fleets' parameters as [cell, fleet].
fleet_values <- function(model, population, name, step) {
  vapply(population$fleets, function(fleet) fleet[[name]][, step], numeric(model$cells))
}

# Each fleet's catch in its own unit, from numbers caught [cell, fleet].
in_catch_unit <- function(population, caught, size) {
  weight <- size$weight[, fleet_uses(population), drop = FALSE]
  weight[, vapply(population$fleets, `[[`, TRUE, "in_numbers")] <- 1
  colSums(caught * weight)
}

# SDD 38-43, from the fish alive at spawning. `output` is by area, and drives recruitment.
spawn <- function(model, population, step, alive, size) {
  mature <- alive * population$maturity[, step] * population$spawning$on[step]
  biomass <- mature * size$weight[, 2]
  fecundity <- population$fecundity
  eggs <- if (!is.null(fecundity$eggs_per_weight)) {
    by_area(model, model$female * biomass * fecundity$eggs_per_weight[, step])
  } else if (!is.null(fecundity)) {
    each <- pmax(0, fecundity$intercept[, step] + fecundity$slope[, step] * size$length[, 2])
    by_area(model, model$female * mature * each)
  }
  output <- if (population$recruitment$from_eggs) eggs else by_area(model, model$female * biomass)
  if (population$recruitment$natal) output[] <- sum(output)
  list(biomass = by_group(model, biomass), eggs = eggs, output = output)
}

# Recruits produced by each area, before deviations.
produce <- function(population, step, output, unfished_output) {
  recruitment <- population$recruitment
  curve <- lapply(recruitment$curve, function(value) value[, step])
  stock_recruit(recruitment$model, curve, output, unfished_output) *
    recruitment$share[, step] * recruitment$produces
}

# The matrix that turns each area's product into recruits by cell.
settlement <- function(model, population, step) {
  recruitment <- population$recruitment
  to <- t(matrix(recruitment$distribution[model$lead, step, ], length(model$areas)))
  females <- recruitment$females[, step]
  split <- outer(model$female, females) + outer(!model$female, 1 - females)
  to[model$cell$area, , drop = FALSE] * split * model$first
}

# Movement as a matrix [cell reached, cell left].
transfer <- function(model, population, step) {
  from <- rep(seq_len(model$cells), length(model$areas))
  area <- rep(seq_along(model$areas), each = model$cells)
  moves <- matrix(0, model$cells, model$cells)
  to <- from + (area - model$cell$area) * length(model$ages)
  moves[cbind(to, from)] <- population$movement[, step, ]
  moves
}

# What equilibria and dynamics share: fishing and spawning in one step.

mean_of <- function(items, pick) Reduce(`+`, lapply(items, pick)) / length(items)

# One of the fleets' parameters as [cell, fleet].
fleet_values <- function(model, population, name, step) {
  vapply(population$fleets, function(fleet) fleet[[name]][, step], numeric(model$cells))
}

# The shares [cell, fleet] of a fleet's F that are landed, discarded, discarded dead, and killed in
# all (EXT 13). Over several steps, each of the three factors is averaged on its own.
fates <- function(model, population, steps) {
  average <- function(name) mean_of(steps, function(s) fleet_values(model, population, name, s))
  selected <- average("selectivity")
  retained <- average("retention")
  landed <- selected * retained
  discarded <- selected * (1 - retained)
  wasted <- discarded * average("discard_mortality")
  list(landed = landed, discarded = discarded, wasted = wasted, killed = landed + wasted)
}

# Each fleet's catch in its own unit, from numbers caught [cell, fleet].
in_catch_unit <- function(population, caught, size) {
  weight <- size$weight[, fleet_uses(population), drop = FALSE]
  weight[, vapply(population$fleets, `[[`, TRUE, "in_numbers")] <- 1
  colSums(caught * weight)
}

# SDD 38-43, from the fish alive at spawning. `output` is by area, and drives recruitment.
spawn <- function(model, population, step, alive, size) {
  spawning <- population$spawning
  mature <- alive * population$maturity[, step] * spawning$female_share[, step] * spawning$on[step]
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

# The flows of one step (SDD App. 7), each from its own equation, by area and sex.
ledger <- function(step, model, stock) {
  record <- stock$records[[step]]
  population <- stock$population
  weight <- record$size$weight[, 1]
  later <- if (step < model$steps) {
    stock$records[[step + 1]]$size$weight[, 1]
  } else {
    stock$final_weight
  }
  ages <- model$step$season[step] == length(model$seasons)
  ageing <- if (ages) model$ageing else diag(model$cells)
  ending <- record$way$leave(record$survivors)
  moving <- record$way$migrants(record$numbers)
  diag(moving) <- 0
  deaths <- record$exposure * population$m[, step]
  growth <- rowSums(moving * outer(weight, weight, "-")) + ending * (c(later %*% ageing) - weight) +
    rowSums(record$caught * (record$size$weight[, fleet_uses(population)] - weight))
  flows <- list(
    recruits = record$recruits, recruit_biomass = record$recruits * weight,
    natural_deaths = deaths, natural_death_biomass = deaths * weight,
    immigrants = rowSums(moving), immigrant_biomass = moving %*% weight,
    emigrants = colSums(moving), emigrant_biomass = colSums(moving) * weight,
    growth_biomass = growth
  )
  if (any(vapply(population$fleets, `[[`, TRUE, "discards"))) {
    flows$dead_discards <- record$wasted
    flows$dead_discard_biomass <- record$wasted * weight
  }
  if (!is.null(population$survival)) {
    flows$survival_gain <- ageing %*% ending * (survival_after(model, stock, step) - 1)
    flows$survival_gain_biomass <- flows$survival_gain * later
  }
  lapply(flows, by_group, model = model)
}

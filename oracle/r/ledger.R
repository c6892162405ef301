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
  if (model$step$season[step] == length(model$seasons)) later <- c(later %*% model$ageing)
  ending <- transfer(model, population, step) * rep(record$survivors, each = model$cells)
  moving <- ending
  diag(moving) <- 0
  deaths <- record$exposure * population$m[, step]
  catch_gain <- record$caught * (record$size$weight[, fleet_uses(population)] - weight)
  flows <- list(
    recruits = record$recruits, recruit_biomass = record$recruits * weight,
    natural_deaths = deaths, natural_death_biomass = deaths * weight,
    immigrants = rowSums(moving), immigrant_biomass = moving %*% weight,
    emigrants = colSums(moving), emigrant_biomass = colSums(moving) * weight,
    growth_biomass = rowSums(catch_gain) + rowSums(ending * outer(later, weight, "-"))
  )
  lapply(flows, by_group, model = model)
}

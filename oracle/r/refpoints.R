# Reference points (MSY; SDD 3.2.4.4.5) with the last year's biology. A curve's value is a matrix
# [scope, measure], the scopes being the whole system, each population and each area.

# Sums a matrix [area, population] into the scopes.
by_scope <- function(values) c(sum(values), colSums(values), rowSums(values))

# Each season's F [cell, fleet] for an F of 1, shared as in the last year.
f_shares <- function(model, stock) {
  population <- stock$population
  steps <- step_of(model, length(model$years), seq_along(model$seasons))
  works <- apply(fleet_values(model, population, "selectivity", steps[1]), 2, ave,
                 model$cell$area) > 0
  f <- lapply(stock$records[steps], function(record) record$f * works)
  idle <- rowSums(Reduce(`+`, f)) == 0
  f <- Map(function(f, length) f + idle * works * length, f, model$seasons)
  lapply(f, ratio, rowSums(Reduce(`+`, f)))
}

# A population's yield, female spawners, spawning output and recruits in each area.
year_totals <- function(model, population, year, product, moving = TRUE) {
  numbers <- per_recruit(model, year, moving) %*% product
  steady <- per_recruit(model, year) %*% product
  totals <- 0
  for (part in year$parts) {
    entering <- part$enter %*% product
    numbers <- c(numbers + entering)
    steady <- c(steady + entering)
    size <- crowd(model, part$size, steady)
    caught <- numbers * part$fishing * mean_survival(part$z)
    alive <- (model$age > 0 | model$conventions != "design") * numbers *
      exp(-population$spawning$x[, part$step] * part$z)
    spawned <- spawn(model, population, part$step, alive, size)
    females <- spawned$biomass[seq_along(model$areas)]
    totals <- totals + cbind(
      yield = by_area(model, rowSums(caught * size$weight[, fleet_uses(population), drop = FALSE])),
      spawners = females, output = if (population$recruitment$from_eggs) spawned$eggs else females,
      recruits = by_area(model, entering)
    )
    numbers <- if (moving) part$onward %*% numbers else exp(-part$z) * numbers
    steady <- part$onward %*% steady
  }
  totals
}

# Returns the curves as a function of F.
reference_curves <- function(model) {
  stocks <- simulate_years(model, equilibria(model))
  shares <- lapply(stocks, f_shares, model = model)
  years_at <- function(f) {
    Map(function(stock, share) {
      steady_year(model, stock$population, lapply(share, `*`, f), FALSE, length(model$years))
    }, stocks, shares)
  }
  products_in <- function(years) {
    Map(function(stock, year) {
      solve_equilibrium(model, stock$population, year, stock$unfished$output)$product
    }, stocks, years)
  }
  totals <- function(years, products, moving = TRUE) {
    each <- Map(year_totals, list(model), model$populations, years, products, moving)
    vapply(colnames(each[[1]]), function(name) {
      by_scope(matrix(unlist(lapply(each, function(x) x[, name])), length(model$areas)))
    }, numeric(1 + length(stocks) + length(model$areas)))
  }
  unfished <- products_in(years_at(0))
  function(f, solving = TRUE) {
    years <- years_at(f)
    fixed <- totals(years, unfished)
    curves <- ratio(fixed[, 1:3], fixed[, "recruits"])
    curves <- matrix(curves, ncol = 3, dimnames = list(NULL, c("ypr", "sbpr", "output")))
    if (!solving) return(curves)
    products <- products_in(years)
    solved <- totals(years, products)
    cbind(curves, equilibrium_yield = solved[, "yield"],
          equilibrium_yield_closed = totals(years, products, FALSE)[, "yield"],
          equilibrium_spawning_biomass = solved[, "spawners"],
          equilibrium_recruits = solved[, "recruits"])
  }
}

scope_rows <- function(model, quantity, values, keep = rep(TRUE, length(values)), ...) {
  populations <- seq_along(model$populations) + 1
  names <- vapply(model$populations, `[[`, "", "name")
  c(rows(quantity, values[1], ..., keep = keep[1]),
    rows(quantity, values[populations], population = names, ..., keep = keep[populations]),
    rows(quantity, values[-c(1, populations)], area = model$areas, ...,
         keep = keep[-c(1, populations)]))
}

# The published grid searches. `values` are [scope, measure, F]; points off the grid are left out.
grid_points <- function(model, curves, grid, values) {
  scopes <- seq_len(dim(values)[1])
  at <- function(measure, index) vapply(scopes, function(s) values[s, measure, index[s]], 0)
  peak <- function(measure) apply(values[, measure, ], 1, which.max)
  inside <- function(index) index > 1 & index < length(grid)
  crossing <- function(name, excess, ...) {
    scope_rows(model, name, grid[apply(abs(excess), 1, order)[1, ]],
               is.finite(excess[, 1]) & excess[, 1] > 0 & excess[, length(grid)] <= 0, ...)
  }
  slopes <- vapply(grid, function(f) {
    c(numDeriv::jacobian(function(x) curves(x, FALSE)[, "ypr"], f, method.args = list(r = 2)))
  }, numeric(length(scopes)))
  msy <- peak("equilibrium_yield")
  spawners <- at("equilibrium_spawning_biomass", msy)
  left <- function(measure) values[, measure, ] / values[, measure, 1]
  c(scope_rows(model, "f_msy", grid[msy], inside(msy)),
    scope_rows(model, "msy", at("equilibrium_yield", msy), inside(msy)),
    scope_rows(model, "spawning_biomass_msy", spawners, inside(msy)),
    scope_rows(model, "sbpr_msy", spawners / at("equilibrium_recruits", msy),
               inside(msy) & at("equilibrium_recruits", msy) > 0),
    scope_rows(model, "f_max", grid[peak("ypr")], inside(peak("ypr"))),
    crossing("f_0_1", slopes - 0.1 * slopes[, 1]),
    crossing("f_spr", left("output") - 0.4, item = 40),
    crossing("f_depletion", left("equilibrium_spawning_biomass") - 0.4, item = 40))
}

# An F for each area: the surface of equilibria, and the F with the largest yield.

# Equilibrium yield and spawning biomass at an F by area, each [area, population].
places_at <- function(curves, f) {
  totals <- lapply(curves$lives_by_area, function(life) {
    year <- fished_year(curves$model, life, f)
    tally(curves$model, life, year, steady_product(curves$model, life, year))
  })
  list(yield = each_place(totals, function(x) x[, "yield"]),
       biomass = each_place(totals, function(x) x[, "biomass"]))
}

surface_rows <- function(curves, grid) {
  if (field(curves$settings, "as_r2021_grid", FALSE)) decline("as_r2021_grid is not implemented")
  model <- curves$model
  points <- as.matrix(expand.grid(rep(list(grid), length(model$areas))))
  places <- apply(points, 1, places_at, curves = curves, simplify = FALSE)
  items <- apply(points, 1, f_label)
  put <- function(quantity, measure) {
    rows(quantity, sapply(places, `[[`, measure), area = model$areas,
         population = vapply(model$populations, `[[`, "", "name"), item = items)
  }
  c(put("surface_yield", "yield"), put("surface_spawning_biomass", "biomass"),
    rows("surface_yield", vapply(places, function(x) sum(x$yield), 0), item = items))
}

# The F by area with the largest yield that leaves each population the share `keep`: the method of
# multipliers around optim, from the best point of a lattice that is dense at low F.
best_by_area <- function(curves, f_max, keep) {
  count <- length(curves$model$areas)
  at <- remembered(function(f) places_at(curves, f))
  unfished <- colSums(at(0)$biomass)
  yield <- function(f) sum(at(f)$yield)
  short <- function(f) (keep - colSums(at(f)$biomass) / unfished)[unfished > 0]
  levels <- c(0, f_max / 4^seq(0, max(2, 8 %/% count)))
  lattice <- unname(as.matrix(expand.grid(rep(list(levels), count))))
  yields <- apply(lattice, 1, yield)
  if (max(yields) == 0) return(NULL)
  f <- lattice[which.max(yields * apply(lattice, 1, function(f) all(short(f) <= 0))), ]
  price <- 0 * short(f)
  for (stiffness in 10 * 3^(0:12)) {
    cost <- function(f) {
      sum(pmax(0, price + stiffness * short(f))^2) / (2 * stiffness) - yield(f) / max(yields)
    }
    f <- optim(f, cost, method = "L-BFGS-B", lower = 0, upper = f_max,
               control = list(factr = 100, pgtol = 1e-8, ndeps = rep(1e-6, count)))$par
    change <- pmax(-price, stiffness * short(f))
    if (all(abs(change) < 1e-8 * stiffness)) return(f)
    price <- price + change
  }
  stop("the best F by area was not found")
}

optimum_rows <- function(curves, f_max, keep) {
  model <- curves$model
  f <- best_by_area(curves, f_max, keep)
  if (is.null(f)) return(rows("optimal_status", 2))
  there <- places_at(curves, f)
  c(rows("optimal_status", any(f >= f_max)), rows("optimal_f", f, area = model$areas),
    scope_rows(model, "optimal_yield", by_scope(there$yield)),
    rows("optimal_depletion", ratio(colSums(there$biomass), colSums(places_at(curves, 0)$biomass)),
         population = vapply(model$populations, `[[`, "", "name")))
}

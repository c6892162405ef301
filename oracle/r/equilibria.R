# Equilibria. Within a year, numbers are linear in `product`: the recruits that each area produces
# from each season's spawning, as a vector with area fastest.

# A year that repeats for ever. `f` holds a matrix [cell, fleet] for each season.
steady_year <- function(model, population, f, fished, year = 1) {
  seasons <- seq_along(model$seasons)
  steps <- step_of(model, year, seasons)
  areas <- length(model$areas)
  parts <- lapply(seasons, function(season) {
    step <- steps[season]
    fates <- fates(model, population, step)
    m <- population$m[, step]
    z <- m + rowSums(f[[season]] * fates$killed)
    settle <- matrix(0, model$cells, areas * length(seasons))
    settle[, (season - 1) * areas + seq_len(areas)] <- settlement(model, population, step)
    list(step = step, landing = f[[season]] * fates$landed, z = z, enter = settle,
         way = passage(model, transfer(model, population, step), z, m),
         still = passage(model, staying, z, m))
  })
  recruits <- Reduce(`+`, lapply(parts, `[[`, "enter"))
  z <- Reduce(`+`, lapply(parts, `[[`, "z"))[model$plus]
  if (fished && model$conventions == "r2018") {
    z <- matrix(z, areas)
    z[-areas, ] <- rep(matrix(population$m[model$plus, 1], areas)[areas, ], each = areas - 1)
  }
  plus <- plus_lengths(model, population, c(z), steps)
  for (season in seasons) {
    if (model$ages[1] > 0) parts[[season]]$enter <- recruits * (season == 1)
    parts[[season]]$size <- sizes_at(model, population, steps[season], plus, frozen = TRUE)
  }
  list(parts = parts, recruits = recruits, plus = plus, f = f)
}

# The matrix that turns a product into the equilibrium's numbers before recruits. Each season has
# its way through the step in `ways`, and its recruits in `parts`.
per_recruit <- function(ageing, parts, ways) {
  carried <- diag(nrow(ageing))
  entered <- 0
  for (s in seq_along(parts)) {
    carried <- onward(ways[[s]], carried)
    entered <- onward(ways[[s]], entered + parts[[s]]$enter)
  }
  # Cells outside the habitat hold no fish; a plus group that never dies has no equilibrium.
  solve(diag(nrow(ageing)) - ageing %*% carried, ageing %*% entered)
}

older_fish <- function(model, year, way = "way") {
  per_recruit(model$ageing, year$parts, lapply(year$parts, `[[`, way))
}

# Follows numbers (before recruits) and a product through the year. With `way` "still" the fish do
# not move, but next year's still follow from the last season's by the whole step (SDD App. 1).
follow_year <- function(model, population, year, numbers, product, way = "way") {
  state <- list(numbers = c(numbers + year$recruits %*% product), product = product, yield = 0)
  spawners <- model$age > 0 | model$conventions != "design"
  for (part in year$parts) {
    state$entering <- cbind(state$entering, part$enter %*% product)
    numbers <- c(numbers + part$enter %*% product)
    size <- crowd(model, part$size, numbers)
    alive <- part[[way]]$alive(spawners * numbers, population$spawning$c_f[, part$step],
                               population$spawning$c_m[, part$step])
    spawned <- spawn(model, population, part$step, alive, size)
    state$biomass <- cbind(state$biomass, spawned$biomass)
    state$output <- cbind(state$output, spawned$output)
    caught <- part[[way]]$mean(numbers) * part$landing
    state$yield <- state$yield + in_catch_unit(population, caught, size)
    last <- numbers
    numbers <- onward(part[[way]], numbers)
  }
  state$following <- c(model$ageing %*% onward(part$way, last))
  state
}

next_product <- function(population, year, output, unfished_output) {
  unlist(lapply(seq_along(year$parts), function(season) {
    step <- year$parts[[season]]$step
    produce(population, step, output[, season], unfished_output[, season]) *
      population$spawning$on[step]
  }))
}

# For each entry of the product, the fastest growth when rare among the groups that feed it.
rare_growth <- function(renew, count) {
  rare <- 1e-60
  growth <- matrix(vapply(seq_len(count), function(i) renew(rare * (seq_len(count) == i)) / rare,
                          numeric(count)), count)
  feeds <- growth > 0 | diag(count) > 0
  for (i in seq_len(count)) feeds <- feeds %*% feeds > 0
  rates <- vapply(seq_len(count), function(i) {
    group <- feeds[i, ] & feeds[, i]
    block <- growth[group, group, drop = FALSE]
    max(Mod(eigen(block, symmetric = FALSE, only.values = TRUE)$values))
  }, 0)
  apply(feeds, 1, function(from) max(rates[from]))
}

persisting <- function(renew, count) rare_growth(renew, count) > 1

# Without the state `unfished`, this is the unfished equilibrium.
solve_equilibrium <- function(model, population, year, unfished = NULL) {
  older <- older_fish(model, year)
  state_of <- function(product) follow_year(model, population, year, older %*% product, product)
  recruitment <- population$recruitment
  if (!is.null(unfished) && population$initial$keeps_r0) return(state_of(unfished$product))
  if (is.null(unfished) && !is.null(recruitment$curve$r0)) {
    steps <- vapply(year$parts, `[[`, 0, "step")
    product <- (recruitment$curve$r0 * recruitment$share * recruitment$produces)[, steps]
    return(state_of(c(product) * rep(population$spawning$on[steps], each = length(model$areas))))
  }
  renew <- function(product) {
    next_product(population, year, state_of(product)$output, unfished$output)
  }
  alive <- persisting(renew, ncol(older))
  whole <- function(x) replace(numeric(ncol(older)), alive, exp(x))
  if (!any(alive)) return(state_of(numeric(ncol(older))))
  excess <- function(x) x - log(pmax(renew(whole(x))[alive], 1e-300))
  state_of(whole(log_fixed_point(excess, sum(alive))))
}

# Starts above the root, where the curve is not flat on the log scale, and relaxes towards it.
log_fixed_point <- function(excess, count) {
  x <- numeric(count)
  while (any(excess(x) < 0) && x[1] < 100) x <- x + 2
  for (attempt in 1:20) {
    for (i in seq_len(5 * attempt)) x <- x - pmin(pmax(excess(x) / 2, -1), 1)
    root <- find_root(excess, x)
    if (!is.null(root)) return(root)
  }
  stop("no equilibrium recruitment found")
}

# SDD App. 1 and 2, for all populations at once. `products` are the unfished ones.
iterate_equilibria <- function(model, years, products, unfished = NULL) {
  states <- Map(function(population, year, product) {
    follow_year(model, population, year, older_fish(model, year, "still") %*% product, product,
                "still")
  }, model$populations, years, products)
  biomass <- function() unlist(lapply(states, `[[`, "biomass"))
  distance <- NA
  for (iterate in seq_len(model$equilibrium$max_iterations)[-1]) {
    before <- biomass()
    states <- lapply(seq_along(states), function(p) {
      population <- model$populations[[p]]
      product <- if (is.null(unfished) || population$initial$keeps_r0) {
        products[[p]]
      } else {
        next_product(population, years[[p]], states[[p]]$output, unfished[[p]]$output)
      }
      follow_year(model, population, years[[p]], states[[p]]$following, product)
    })
    distance <- sum(abs(biomass() - before))
    if (iterate >= 3 && distance < model$equilibrium$tolerance) {
      return(lapply(states, c, iterations = iterate))
    }
  }
  stop("the equilibrium did not converge; the last distance was ", distance)
}

# The populations' years at the initial F. Fleets numbered in `solved` have the F in `yearly`.
initial_years <- function(model, solved, yearly) {
  lapply(model$populations, function(population) {
    f <- lapply(seq_along(model$seasons), function(season) {
      f <- fleet_values(model, population, "initial_f", season)
      f[, solved] <- rep(yearly * model$seasons[season], each = model$cells)
      f
    })
    steady_year(model, population, f, fished = TRUE)
  })
}

# INIT. Newton's method from below finds the lower root.
solve_initial_years <- function(model, unfished) {
  fleets <- model$populations[[1]]$fleets
  solved <- which(vapply(fleets, function(fleet) isTRUE(fleet$initial_catch > 0), TRUE))
  if (length(solved) == 0) return(initial_years(model, solved, numeric()))
  wanted <- vapply(fleets[solved], `[[`, 0, "initial_catch")
  excess <- function(x) {
    states <- Map(solve_equilibrium, list(model), model$populations,
                  initial_years(model, solved, exp(x)), unfished)
    log(Reduce(`+`, lapply(states, `[[`, "yield"))[solved] / wanted)
  }
  light <- rep(log(1e-6), length(solved))
  root <- find_root(excess, light - excess(light) - 0.5)
  if (is.null(root)) stop("the initial catch is infeasible")
  initial_years(model, solved, exp(root))
}

# The unfished and initial equilibria, each a list by population.
equilibria <- function(model) {
  iterating <- model$equilibrium$method == "iterate"
  idle <- rep(list(0), length(model$seasons))
  calm <- lapply(model$populations, steady_year, model = model, f = idle, fished = FALSE)
  unfished <- Map(solve_equilibrium, list(model), model$populations, calm)
  products <- lapply(unfished, `[[`, "product")
  years <- solve_initial_years(model, unfished)
  if (iterating) unfished <- iterate_equilibria(model, calm, products)
  initial <- Map(solve_equilibrium, list(model), model$populations, years, unfished)
  collapsed <- mapply(function(state, population) {
    all(state$product == 0) && !population$initial$keeps_r0
  }, initial, model$populations)
  if (iterating) initial <- iterate_equilibria(model, years, products, unfished)
  keep <- function(state, year) c(state, year[c("plus", "f")])
  list(unfished = Map(keep, unfished, calm), initial = Map(keep, initial, years),
       collapsed = collapsed)
}

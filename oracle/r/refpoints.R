# Equilibria at a constant F (MSY steps 1 to 8; SDD 73-79), as docs/reference-points.md has them.
# A scope is the whole system, a population or an area, in that order. `product` is as in
# equilibria.R, and a `life` is all that one population's equilibrium depends on but F.

# Sums a matrix [area, population] within each scope.
by_scope <- function(values) c(sum(values), colSums(values), rowSums(values), use.names = FALSE)

scope_rows <- function(model, quantity, values, keep = TRUE, ...) {
  names <- vapply(model$populations, `[[`, "", "name")
  kind <- rep(1:3, c(1, length(names), length(model$areas)))
  keep <- rep_len(keep, length(kind))
  axes <- list(list(), list(population = names), list(area = model$areas))
  do.call(c, lapply(unique(kind[keep]), function(k) {
    do.call(rows, c(list(quantity, values[kind == k]), axes[[k]],
                    list(..., keep = keep[kind == k])))
  }))
}

# A function of the plus group's yearly Z that gives a step's sizes (SDD App. 5.1).
size_function <- function(model, population, step) {
  size <- sizes_at(model, population, step, NULL, frozen = TRUE)
  if (is.null(model$plus_group) || is.null(population$growth)) return(function(z) size)
  ages <- model$plus_group$first_age:model$plus_group$last_age
  curves <- lapply(population$uses, function(use) {
    do.call(cbind, lapply(ages, function(age) population$growth(age + use$time)[model$plus, step]))
  })
  a <- population$weight[["a"]][model$plus, step]
  b <- population$weight[["b"]][model$plus, step]
  function(z) {
    alive <- exp(-outer(z, ages - ages[1]))
    size$length[model$plus, ] <- vapply(curves, function(x) rowSums(x * alive), z) / rowSums(alive)
    from_length <- size$allometric
    size$weight[model$plus, from_length] <- a * size$length[model$plus, from_length]^b
    size
  }
}

# One season's biology, as the mean of the steps that it has in a window of years.
mean_season <- function(model, population, steps) {
  average <- function(values) if (!is.null(values)) rowMeans(values[, steps, drop = FALSE])
  sizes <- lapply(steps, size_function, model = model, population = population)
  spawning <- population$spawning
  last <- max(steps)
  spread <- population$recruitment$distribution
  population$recruitment$distribution[, last, ] <- mean_of(steps, function(step) spread[, step, ])
  population$recruitment$females[, last] <- average(population$recruitment$females)
  list(
    step = last, m = average(population$m), fecundity = lapply(population$fecundity, average),
    mature = average(population$maturity) * average(spawning$female_share) * spawning$on[last] *
      model$female * (model$age > 0 | model$conventions != "design"),
    c_f = field(model$reference_points, "f_before_spawning", average(spawning$c_f)),
    c_m = field(model$reference_points, "m_before_spawning", average(spawning$c_m)),
    fates = fates(model, population, steps), movement = transfer(model, population, steps),
    settle = settlement(model, population, last),
    size = function(z) {
      each <- lapply(sizes, function(size) size(z))
      parts <- c("length", "weight", "crowding")
      if (length(each) == 1) return(each[[1]])
      replace(each[[1]], parts, lapply(parts, function(x) mean_of(each, function(e) e[[x]])))
    }
  )
}

new_life <- function(model, population, years, shares) {
  seasons <- seq_along(model$seasons)
  parts <- lapply(seasons, function(season) {
    c(mean_season(model, population, step_of(model, years, season)),
      list(share = shares[[season]]))
  })
  settle <- do.call(cbind, lapply(parts, `[[`, "settle"))
  enters <- if (model$ages[1] == 0) rep(seasons, each = length(model$areas)) else 1
  for (s in seasons) parts[[s]]$enter <- settle * rep(enters == s, each = model$cells)
  ageing <- model$ageing
  if (!field(model$reference_points, "plus_group", TRUE)) ageing[, model$plus] <- 0
  areas <- 1 * outer(seq_along(model$areas), model$cell$area, "==")
  list(population = population, parts = parts, ageing = ageing, areas = areas,
       recruits = areas %*% settle)
}

# Adds to each season its `numbers` at the start, the mature females among them at spawning, and
# their mean, each [cell, entry of the product] (SDD 74 and 77 as matrices).
survivorship <- function(model, life, seasons, moving = TRUE) {
  ways <- Map(function(season, part) {
    passage(model, if (moving) part$movement else staying, season$z, part$m)
  }, seasons, life$parts)
  numbers <- per_recruit(life$ageing, life$parts, ways)
  for (s in seq_along(seasons)) {
    part <- life$parts[[s]]
    numbers <- seasons[[s]]$numbers <- numbers + part$enter
    seasons[[s]]$spawners <- part$mature * ways[[s]]$alive(numbers, part$c_f, part$c_m)
    seasons[[s]]$exposure <- ways[[s]]$mean(numbers)
    numbers <- onward(ways[[s]], numbers)
  }
  seasons
}

# The seasons of a year at `f`, one value or one for each area.
fished_year <- function(model, life, f) {
  f <- rep_len(f, length(model$areas))[model$cell$area]
  seasons <- lapply(life$parts, function(part) {
    total <- rowSums(f * part$share * part$fates$killed)
    list(f = total, z = part$m + total, landing = f * part$share * part$fates$landed)
  })
  plus_z <- Reduce(`+`, lapply(seasons, `[[`, "z"))[model$plus]
  for (s in seq_along(seasons)) seasons[[s]]$size <- life$parts[[s]]$size(plus_z)
  survivorship(model, life, seasons)
}

# What one fish gives in a season, as [cell, measure], at the density of `product`: the yield if it
# is there all season, and the other two if it spawns.
per_fish <- function(model, life, season, part, product) {
  size <- crowd(model, season$size, c(season$numbers %*% product))
  fecundity <- part$fecundity
  output <- if (!life$population$recruitment$from_eggs) {
    size$weight[, 2]
  } else if (is.null(fecundity$slope)) {
    size$weight[, 2] * fecundity$eggs_per_weight
  } else {
    pmax(0, fecundity$intercept + fecundity$slope * size$length[, 2])
  }
  cbind(yield = rowSums(season$landing * size$weight[, fleet_uses(life$population), drop = FALSE]),
        biomass = size$weight[, 2], output = output)
}

# A year's totals [area, measure] from a product. The fish counted are those of `counted`.
tally <- function(model, life, year, product, counted = year) {
  total <- 0
  for (s in seq_along(year)) {
    spawners <- counted[[s]]$spawners %*% product
    total <- total + per_fish(model, life, year[[s]], life$parts[[s]], product) *
      cbind(counted[[s]]$exposure %*% product, spawners, spawners)
  }
  cbind(life$areas %*% total, recruits = c(life$recruits %*% product))
}

# A function from a product to the spawning output [area, season] that the curves see.
output_function <- function(model, life, year) {
  count <- length(model$areas)
  pool <- life$areas
  if (life$population$recruitment$natal) pool[] <- 1
  at_density <- function(product) {
    do.call(rbind, Map(function(season, part) {
      pool %*% (per_fish(model, life, season, part, product)[, "output"] * season$spawners)
    }, year, life$parts))
  }
  if (any(life$population$crowding != 0)) return(function(x) matrix(at_density(x) %*% x, count))
  linear <- at_density(numeric(ncol(life$recruits)))
  function(x) matrix(linear %*% x, count)
}

renewal <- function(model, life, year) {
  output <- output_function(model, life, year)
  function(product) next_product(life$population, life, output(product), life$s0)
}

# The product that renews itself (MSY 44, 45; SDD 80-82 in one area).
steady_product <- function(model, life, year) {
  renew <- renewal(model, life, year)
  alive <- persisting(renew, ncol(life$recruits))
  if (!any(alive)) return(alive * 0)
  whole <- function(x) replace(alive * 0, alive, exp(x))
  excess <- function(x) x - log(pmax(renew(whole(x))[alive], 1e-300))
  whole(log_fixed_point(excess, sum(alive)))
}

# The product of a curve that gives `recruits` [area, step] whatever the spawners are.
fixed_product <- function(life, recruits) {
  recruitment <- life$population$recruitment
  steps <- vapply(life$parts, `[[`, 0, "step")
  product <- (recruits * recruitment$share * recruitment$produces)[, steps, drop = FALSE]
  c(product * rep(life$population$spawning$on[steps], each = nrow(product)))
}

# A stock's life over a window of years, with the first year's S0 and its own unfished product.
window_life <- function(stock, shares, model, years) {
  first <- new_life(model, stock$population, 1, shares)
  life <- new_life(model, stock$population, years, shares)
  r0 <- stock$population$recruitment$curve$r0
  output <- output_function(model, first, fished_year(model, first, 0))
  if (!is.null(r0)) life$s0 <- output(fixed_product(first, r0))
  life$unfished <- steady_product(model, life, fished_year(model, life, 0))
  if (all(life$unfished == 0)) life$unfished <- fixed_product(life, 1)
  life
}

# Each measure of `pick(life, year)`, a matrix [area, measure], summed within each scope.
scope_sums <- function(model, lives, f, pick) {
  places <- lapply(lives, function(life) pick(life, fished_year(model, life, f)))
  rbind(colSums(do.call(rbind, places)), do.call(rbind, lapply(places, colSums)),
        Reduce(`+`, places))
}

# Yield, spawning biomass and spawning output per recruit, as [scope, measure].
per_recruit_at <- function(model, lives, f) {
  sums <- scope_sums(model, lives, f, function(life, year) tally(model, life, year, life$unfished))
  ratio(sums[, c("yield", "biomass", "output")], sums[, "recruits"])
}

# The same totals at equilibrium, and the yield of MSY 4 and 5.
equilibrium_at <- function(model, lives, f) {
  scope_sums(model, lives, f, function(life, year) {
    product <- steady_product(model, life, year)
    closed <- tally(model, life, year, product, survivorship(model, life, year, moving = FALSE))
    cbind(tally(model, life, year, product), closed = closed[, "yield"])
  })
}

# For each scope, the fastest growth when rare of the spawners that supply it. Below 1 it dies out.
recovery_at <- function(model, lives, f) {
  rates <- each_place(lives, function(life) {
    rate <- rare_growth(renewal(model, life, fished_year(model, life, f)), ncol(life$recruits))
    apply(life$recruits > 0, 1, function(supplies) max(0, rate[supplies]))
  })
  c(max(rates), apply(rates, 2, max), apply(rates, 1, max))
}

# For each scope, the females' yearly F at F = 1, averaged over some ages and the habitat.
mean_f_factor <- function(model, lives, ages) {
  habitats <- each_place(model$populations, function(population) population$habitat)
  counted <- model$female & model$age %in% ages
  f <- each_place(lives, function(life) {
    life$areas %*% (counted * Reduce(`+`, lapply(fished_year(model, life, 1), `[[`, "f")))
  })
  ratio(by_scope(f * habitats), by_scope(habitats)) / length(ages)
}

# Usage, in the folder of the R package: Rscript small_wham.R FOLDER
# Writes small models in the form of WHAM fits. They follow WHAM's description, not masref's code.
history <- 5
ages <- 4
draw <- function(least, most, ...) array(runif(prod(...), least, most), c(...))
ar1 <- function(rho, count) rho^abs(outer(seq_len(count), seq_len(count), "-"))
shares_of <- function(x) x / c(apply(x, 1:2, sum))

exponential <- function(x) {
  result <- term <- diag(nrow(x))
  for (i in 1:12) {
    term <- term %*% x / 16 / i
    result <- result + term
  }
  for (i in 1:4) result <- result %*% result
  result
}

# Of deviations by year and age, whose mean is lowered by half their variance.
process_density <- function(deviations, sigma, by_age, by_year) {
  sd <- sigma / sqrt((1 - by_age^2) * (1 - by_year^2))
  covariance <- kronecker(ar1(by_year, nrow(deviations)), ar1(by_age, length(sd)) * outer(sd, sd))
  x <- c(t(deviations) + sd^2 / 2)
  c(determinant(2 * pi * covariance)$modulus + x %*% solve(covariance, x)) / 2
}

composition_density <- function(o, p, n, model, parameter) {
  p <- p[o > 0]
  o <- o[o > 0]
  if (model == 1) return(sum(lgamma(n * o + 1) - n * o * log(p)) - lgamma(n + 1))
  ratios <- function(x) log(head(x, -1) / tail(x, 1))
  sum(log(o)) - sum(dnorm(ratios(o), ratios(p), exp(parameter) / sqrt(n), log = TRUE))
}

# Adds the observations of the catch or of the indices, and their parts of the objective.
observe <- function(fit, kind, total, gears, models) {
  count <- length(models)
  predicted <- fit$rep[[paste0("pred_", total)]][1:history, , drop = FALSE]
  shares <- fit$rep[[paste0("pred_", kind, "_paa")]][, 1:history, , drop = FALSE]
  seen <- predicted * draw(0.8, 1.3, history, count)
  sigma <- draw(0.1, 0.3, history, count)
  scale <- runif(count, -0.2, 0.2)
  used <- replace(matrix(1, history, count), 2, 0)
  paa <- shares * draw(0.5, 1.5, dim(shares))
  paa[, 3, 2] <- 0
  paa <- shares_of(paa)
  size <- draw(20, 90, history, count)
  spread <- draw(0.5, 1, count, 3)
  sd <- sigma * rep(exp(scale), each = history)
  fit$rep[paste0("nll_", c(paste0("agg_", total), paste0(kind, "_acomp")))] <- list(
    -used * dnorm(log(seen / predicted), -sd^2 / 2, sd, log = TRUE),
    used * outer(1:history, 1:count, Vectorize(function(y, i) {
      composition_density(paa[i, y, ], shares[i, y, ], size[y, i], models[i], spread[i, 1])
    }))
  )
  fit$data[c(paste0("agg_", total), if (kind == "catch") "use_agg_catch" else "use_indices",
             sprintf(c("agg_%s_sigma", "%s_paa", "use_%s_paa", "%s_Neff"), kind),
             paste0("age_comp_model_", gears))] <- list(seen, used, sigma, paa, used, size, models)
  fit$parList[sprintf(c("log_%s_sig_scale", "%s_paa_pars"), kind)] <- list(scale, spread)
  fit
}

finish <- function(fit, catch_models, index_models) {
  fit <- observe(fit, "catch", "catch", "fleets", catch_models)
  fit <- observe(fit, "index", "indices", "indices", index_models)
  fit$rep$nll <- sum(unlist(fit$rep[startsWith(names(fit$rep), "nll_")]))
  list(years = 1990 + 1:history, rep = fit$rep, parList = fit$parList,
       env = list(data = c(fit$data, bias_correct_oe = 1, bias_correct_pe = 1)))
}

# The later layout: two stocks and regions, three seasons and fleets, and two indices. One stock
# moves by shares and has a Ricker curve; the other moves by rates and has a Beverton-Holt curve.
# Three years are projected, each by its own rule for F.
spatial_data <- function() {
  where <- array(1, c(2, 2, ages))
  where[1, 2, 1] <- where[2, 1, 1] <- 0
  every_year <- function(x) matrix(x, history, length(x), byrow = TRUE)
  list(
    n_stocks = 2, n_regions = 2, n_fleets = 3, n_indices = 2, n_ages = ages, n_seasons = 3,
    n_years_model = history, n_years_proj = 3, NAA_where = where, fleet_regions = c(2, 1, 2),
    fracyr_seasons = c(0.2, 0.45, 0.35), fleet_seasons = rbind(1, c(1, 0, 1), c(0, 1, 1)),
    mig_type = 0:1, spawn_regions = 1:2, spawn_seasons = 2:1, index_regions = 2:1,
    index_seasons = c(3, 1), fracyr_SSB = every_year(c(0.3, 0.15)), units_indices = 1:2,
    fracyr_indices = draw(0.05, 0.2, history, 2), units_index_paa = 2:1, recruit_model = 4:3,
    waa = draw(0.5, 0.7, 7, history, ages) * rep(1:ages, each = 7 * history), N1_model = c(0, 0),
    mature = draw(0.15, 0.24, 2, history, ages) * rep(1:ages, each = 2 * history), F_config = 1,
    waa_pointer_ssb = 7:6, waa_pointer_fleets = 1:3, waa_pointer_indices = 5:4, percentSPR = 35,
    NAA_re_model = c(2, 2), selblock_pointer_fleets = every_year(c(3, 1, 2)), q_lower = c(0, 0),
    selblock_pointer_indices = every_year(4:5), q_upper = c(10, 10), SPR_weight_type = 1,
    SPR_weights = c(0.7, 0.3), which_F_age = rep(3, history + 3), which_F_age_static = 2,
    avg_years_ind = 3:4, avg_years_ind_static = 3:4, proj_F_opt = c(1, 2, 4), proj_M_opt = 2,
    avg_years_ind_static_M = array(rep(c(2, 3, 4, 0, 0, 0), each = 4), c(2, 2, 6)), proj_R_opt = 1,
    proj_mu_opt = 2, proj_Fcatch = c(0, 0, 0.45), bias_correct_brps = 0
  )
}

slices <- function(x, axis, positions) {
  do.call("[", c(list(x), replace(as.list(dim(x) > 0), axis, list(positions)), drop = FALSE))
}

mean_over <- function(x, axis, years) {
  drop(Reduce("+", lapply(years, slices, x = x, axis = axis))) / length(years)
}

projected <- function(x, axis) {
  (slices(x, axis, c(1:history, 4, 4, 4)) + slices(x, axis, c(1:history, 5, 5, 5))) / 2
}

schedules <- function(data, parameters) {
  blocks <- replicate(5, draw(0.2, 1, history, ages), simplify = FALSE)
  selected <- function(levels, used) c(t(levels)) * aperm(simplify2array(blocks[used]), c(3, 1, 2))
  f <- projected(selected(exp(apply(parameters$F_pars, 2, cumsum)), c(3, 1, 2)), 2)
  f[, 6, ] <- f[, 5, ]
  f[, 8, ] <- f[, 8, ] * 0.45 / sum(f[, 8, 3])
  mu <- draw(0.05, 0.4, 2, ages, 3, history, 2, 2)
  for (region in 1:2) mu[, , , , region, region] <- c(1, 0) - mu[, , , , region, 3 - region]
  q <- draw(0.01, 0.1, history, 2)
  list(selAA = blocks, FAA = f, mu = projected(mu, 4), q = q, QAA = selected(q, 4:5),
       logit_q_mat = qlogis(q / 10), L = draw(0, 0.05, history + 3, 2),
       MAA = projected(draw(0.2, 0.5, 2, 2, history, ages), 3),
       waa_ssb = projected(data$waa[7:6, , ], 2), waa_catch = projected(data$waa[1:3, , ], 2),
       mature_all = projected(data$mature, 2), fracyr_SSB_all = projected(data$fracyr_SSB, 1))
}

conditions <- function(data, report, years) {
  axes <- c(MAA = 3, L = 1, mu = 4, FAA = 2, waa_ssb = 2, waa_catch = 2, mature_all = 2)
  c(Map(mean_over, report[names(axes)], axes, list(years)), data)
}

# A fish is in one of two regions, caught by one of three fleets, or otherwise dead.
season <- function(now, stock, age, season, time = now$fracyr_seasons[season]) {
  rates <- matrix(0, 6, 6)
  rates[cbind(now$fleet_regions, 3:5)] <- now$FAA[, age] * now$open[, season]
  rates[1:2, 6] <- now$MAA[stock, , age] + now$L
  diag(rates) <- -rowSums(rates)
  moves <- diag(6)
  if (now$mig_type[stock] == 1) {
    rates[1:2, 1:2] <- rates[1:2, 1:2] + now$mu[stock, age, season, , ]
  } else {
    moves[1:2, 1:2] <- now$mu[stock, age, season, , ]
  }
  exponential(rates * time) %*% moves
}

until <- function(now, stock, age, last = 3, ...) {
  fates <- diag(6)
  for (i in seq_len(last - 1)) fates <- fates %*% season(now, stock, age, i)
  (fates %*% season(now, stock, age, last, ...))[1:2, ]
}

at_spawning <- function(now, stock, age) {
  until(now, stock, age, now$spawn_seasons[stock], now$fracyr_SSB[1, stock])[, stock] *
    now$mature_all[stock, age] * now$waa_ssb[stock, age]
}

dynamics <- function(data, report, parameters) {
  years <- history + 3
  expected <- array(0, c(2, 2, years + 1, ages))
  where <- aperm(array(data$NAA_where, c(2, 2, ages, years + 1)), c(1, 2, 4, 3))
  deviations <- draw(-0.3, 0.3, dim(where)) * where * (slice.index(where, 3) > 1)
  expected[, , 1, ] <- exp(parameters$log_N1)
  spawners <- matrix(0, years, 2)
  catch <- array(0, c(3, years, ages))
  seen <- array(0, c(2, history, ages))
  for (y in 1:years) for (s in 1:2) {
    now <- conditions(data, report, y)
    numbers <- expected * exp(deviations) * where
    for (a in 1:ages) {
      fates <- numbers[s, , y, a] %*% until(now, s, a)
      expected[s, , y + 1, min(a + 1, ages)] <- expected[s, , y + 1, min(a + 1, ages)] + fates[1:2]
      catch[, y, a] <- catch[, y, a] + fates[3:5]
      spawners[y, s] <- spawners[y, s] + numbers[s, , y, a] %*% at_spawning(now, s, a)
      for (i in seq_len(2 * (y <= history))) {
        there <- until(now, s, a, data$index_seasons[i], data$fracyr_indices[y, i])[, 3 - i]
        seen[i, y, a] <- seen[i, y, a] + report$QAA[i, y, a] * numbers[s, , y, a] %*% there
      }
    }
    curve <- exp(parameters$mean_rec_pars[s, ]) * spawners[y, s]
    expected[s, s, y + 1, 1] <- curve[1] * c(exp(-curve[2]), 1 / (1 + curve[2]))[s]
  }
  weighed <- seen * data$waa[5:4, , ]
  sampled <- seen
  sampled[2, , ] <- weighed[2, , ]
  list(NAA = numbers[, , 1:years, ], pred_NAA = expected[, , 1:years, ], SSB = spawners,
       NAA_devs = deviations[, , 1:years, ], pred_CAA = catch, pred_IAA = seen,
       pred_catch = apply(catch * report$waa_catch, 2:1, sum), pred_catch_paa = shares_of(catch),
       pred_indices = cbind(rowSums(weighed[1, , ]), rowSums(seen[2, , ])),
       pred_index_paa = shares_of(sampled))
}

# Each stock's spawning biomass, and under it its yield.
per_recruit <- function(now, f) {
  now$FAA <- now$FAA * f / sum(now$FAA[, 2])
  sapply(1:2, function(stock) {
    fish <- diag(2)[stock, ]
    totals <- 0
    for (age in 1:ages) {
      fates <- until(now, stock, age)
      if (age == ages) fish <- fish %*% solve(diag(2) - fates[, 1:2])
      totals <- totals + c(fish %*% at_spawning(now, stock, age),
                           fish %*% fates[, 3:5] %*% now$waa_catch[, age])
      fish <- fish %*% fates[, 1:2]
    }
    totals
  })
}

static_points <- function(now, curve) {
  yield <- function(f) {
    each <- per_recruit(now, f)
    slopes <- curve[, 1] * each[1, ]
    sum(each[2, ] * c(log(slopes[1]), slopes[2] - 1) / (curve[, 2] * each[1, ]))
  }
  unfished <- per_recruit(now, 0)[1, ]
  left <- function(f) sum((per_recruit(now, f)[1, ] - 0.35 * unfished) * now$SPR_weights)
  slope <- function(f) sum(c(1, -8, 8, -1) * sapply(f + c(-2, -1, 1, 2) * 5e-4, yield))
  lapply(list(log_M_static = now$MAA, log_SPR0_static = c(unfished, unfished %*% now$SPR_weights),
              log_FXSPR_static = uniroot(left, c(0.3, 2), tol = 1e-13)$root,
              log_FMSY_static = uniroot(slope, c(0.3, 1), tol = 1e-11)$root), log)
}

spatial <- function(barred = FALSE, closed_f = 0, m_years = 4:5) {
  set.seed(18)
  data <- spatial_data()
  data$NAA_where[1, 2, 3] <- !barred
  parameters <- list(F_pars = draw(-0.2, 0.2, history, 3) - 1.6 * (1:history == 1),
                     log_N1 = draw(5, 7, 2, 2, ages), log_NAA_sigma = draw(-2, -1, 2, 2, ages),
                     mean_rec_pars = rbind(c(0.9, -8.1), c(1.3, -6.6)),
                     trans_NAA_rho = draw(-1, 1, 2, 2, 3))
  ran <- c(data, list(open = pmax(data$fleet_seasons, closed_f)))
  report <- schedules(data, parameters)
  report <- c(report, dynamics(ran, report, parameters))
  last <- conditions(ran, report, history)
  fates <- apply(expand.grid(1:2, 1:3, 1:ages), 1, function(at) season(last, at[1], at[3], at[2]))
  report$seasonal_Ps_terminal_year <- array(t(fates), c(2, 3, ages, 6, 6))
  report$nll_NAA <- outer(1:2, 1:2, Vectorize(function(s, r) {
    live <- data$NAA_where[s, r, ] == 1
    rho <- tanh(parameters$trans_NAA_rho[s, r, ] / 2)
    process_density(report$NAA_devs[s, r, -1, live], exp(parameters$log_NAA_sigma[s, r, live]),
                    rho[1], rho[2])
  }))
  means <- conditions(ran, report, 4:5)
  means$MAA <- mean_over(report$MAA, 3, m_years)
  report <- c(report, static_points(means, exp(parameters$mean_rec_pars)))
  finish(list(data = data, rep = report, parList = parameters), c(1, 5, 1), c(5, 1))
}

# The first layout: one stock whose recruits are a random walk, two fleets and an index of biomass.
first_layout <- function(survey_time = 0.4) {
  set.seed(81)
  m <- draw(0.2, 0.4, history, ages)
  f <- draw(0.1, 0.4, history, 2)
  blocks <- draw(0.2, 1, 3, history, ages)
  waa <- draw(0.3, 2, 2, history, ages)
  mature <- draw(0.1, 1, history, ages)
  f_at_age <- c(t(f)) * blocks[1:2, , ]
  z <- m + colSums(f_at_age)
  deviations <- draw(-0.3, 0.3, history, ages)
  numbers <- expected <- draw(100, 900, history, ages)
  for (y in 2:history) {
    alive <- numbers[y - 1, ] * exp(-z[y - 1, ])
    expected[y, ] <- c(numbers[y - 1, 1], alive[1:2], alive[3] + alive[4])
    numbers[y, ] <- expected[y, ] * exp(deviations[y, ])
  }
  catch <- f_at_age * rep(numbers / z * (1 - exp(-z)), each = 2)
  q_at_age <- 0.03 * blocks[3, , , drop = FALSE]
  seen <- q_at_age * c(numbers * exp(-survey_time * z))
  data <- list(
    n_fleets = 2, n_indices = 1, n_ages = ages, n_years_model = history, waa = waa, mature = mature,
    fracyr_SSB = rep(0.3, history), fracyr_indices = matrix(survey_time, history), q_lower = 0,
    q_upper = 1, waa_pointer_ssb = 2, waa_pointer_fleets = 1:2, waa_pointer_indices = 1,
    units_indices = 1, units_index_paa = 2, n_NAA_sigma = 2, NAA_sigma_pointers = c(1, 2, 2, 2),
    N1_model = 0, recruit_model = 1, selblock_pointer_fleets = col(f),
    selblock_pointer_indices = matrix(3, history)
  )
  parameters <- list(log_N1_pars = log(numbers[1, ]), log_NAA = log(numbers[-1, ]),
                     log_NAA_sigma = log(c(0.5, 0.2)), trans_NAA_rho = atanh(c(0.3, -0.4)))
  report <- list(
    NAA = numbers, pred_NAA = expected, MAA = m, ZAA = z, "F" = f, FAA = f_at_age, QAA = q_at_age,
    selAA = lapply(1:3, function(i) blocks[i, , ]), pred_CAA = catch, pred_IAA = seen,
    SSB = rowSums(numbers * exp(-0.3 * z) * mature * waa[2, , ]), q = matrix(0.03, history),
    pred_catch = apply(catch * waa, 2:1, sum), pred_catch_paa = shares_of(catch),
    pred_indices = matrix(rowSums(seen[1, , ] * waa[1, , ])), pred_index_paa = shares_of(seen),
    logit_q_mat = matrix(qlogis(0.03), history),
    nll_NAA = process_density(deviations[-1, ], c(0.5, 0.2, 0.2, 0.2), 0.3, -0.4)
  )
  fit <- finish(list(data = data, rep = report, parList = parameters), c(5, 1), 1)
  by_gear <- c("FAA", "QAA", "pred_CAA", "pred_IAA", "pred_catch_paa", "pred_index_paa")
  fit$rep[by_gear] <- lapply(fit$rep[by_gear], aperm, c(2, 1, 3))
  fit
}

package <- new.env()
for (file in list.files("R", full.names = TRUE)) source(file, package)
fits <- list(spatial = spatial(), barred = spatial(barred = TRUE), closed = spatial(closed_f = 0.6),
             table = spatial(m_years = c(3, 4, 5, 1, 1, 1)), plain = first_layout(),
             early = first_layout(-1 / 6))
for (name in names(fits)) {
  package$masref_write_fit(fits[[name]], file.path(commandArgs(TRUE), name))
}

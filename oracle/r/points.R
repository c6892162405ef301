# The points on the curves of refpoints.R (SDD 3.2.4.4.5). A curve is a function of F with a value
# for each scope. A search gives a status (0 found, 1 past the grid, 2 none) and F.

# Many searches ask for the same F.
remembered <- function(fun) {
  known <- new.env()
  function(f) {
    key <- paste(sprintf("%a", f), collapse = " ")
    if (is.null(known[[key]])) assign(key, fun(f), known)
    known[[key]]
  }
}

# By Richardson's extrapolation of two central differences.
slope_of <- function(curve, f, h = 2e-4 * (1 + f)) {
  (8 * (curve(f + h) - curve(f - h)) - curve(f + 2 * h) + curve(f - 2 * h)) / (12 * h)
}

past_grid <- function(grid) {
  doubled <- max(grid) * 2^(1:40)
  c(doubled[doubled < 200], 200)
}

# SDD F_MSY steps 6 and 7.
find_peak <- function(curve, grid, refine) {
  values <- vapply(grid, curve, 0)
  k <- which.max(values)
  if (k == 1) {
    # No yield anywhere on the grid: the stock may collapse within the first step.
    if (curve(1e-6) == 0) return(c(2, NA))
    if (!refine) return(c(1, NA))
    while (curve(grid[2]) == 0) grid <- grid / 2
    return(find_peak(curve, grid, refine))
  }
  if (k == length(grid)) {
    further <- c(values[k], vapply(past_grid(grid), curve, 0))
    return(c(if (any(diff(further) < -1e-9 * values[k])) 1 else 2, NA))
  }
  if (!refine) return(c(0, grid[k]))
  # The top is too flat for optimize to give more than half the digits; its slope gives the rest.
  near <- optimize(curve, grid[k + c(-1, 1)], maximum = TRUE, tol = 1e-5)$maximum
  c(0, uniroot(function(f) slope_of(curve, f), near + c(-2e-5, 2e-5), extendInt = "downX",
               tol = 1e-10)$root)
}

# Where `excess` first falls to 0. On the grid it is the neighbour with the smaller excess (SDD F_X%
# step 6), or the one `beyond`.
find_level <- function(excess, grid, refine, beyond = FALSE) {
  values <- vapply(grid, excess, 0)
  if (!isTRUE(values[1] > 1e-12)) return(c(2, NA))
  k <- match(TRUE, values <= 0)
  if (is.na(k)) {
    return(c(if (is.null(Find(function(f) excess(f) <= 0, past_grid(grid)))) 2 else 1, NA))
  }
  if (refine) return(c(0, uniroot(excess, grid[k - 1:0], tol = 1e-12)$root + beyond * 1e-11))
  c(0, grid[if (beyond) k else k - 2 + which.min(abs(values[k - 1:0]))])
}

# The run's recruits and spawning output, each [scope, year].
history_of <- function(model, stocks) {
  yearly <- function(pick) {
    vapply(seq_along(model$years), function(year) {
      by_scope(each_place(stocks, function(stock) {
        records <- stock$records[step_of(model, year, seq_along(model$seasons))]
        Reduce(`+`, lapply(records, pick, stock$population$recruitment$from_eggs))
      }))
    }, numeric(1 + length(stocks) + length(model$areas)))
  }
  list(recruits = yearly(function(r, eggs) by_area(model, r$recruits)),
       output = yearly(function(r, eggs) if (eggs) r$eggs else r$biomass[seq_along(model$areas)]))
}

# SDD F_Med step 2, by scope, over the year classes whose spawners are in the run.
median_survival <- function(model, history) {
  born <- seq_len(max(0, length(model$years) - model$ages[1]))
  output <- history$output[, born, drop = FALSE]
  survival <- history$recruits[, born + model$ages[1], drop = FALSE] / output
  vapply(seq_len(nrow(output)), function(i) median(survival[i, output[i, ] > 0]), 0)
}

# A case's curves. Without recruitment there is no `equilibrium`, and without years no `dynamic`.
open_curves <- function(case) {
  dated <- !is.null(case[["years"]])
  whole <- all(vapply(case$populations, function(block) !is.null(block[["recruitment"]]), TRUE))
  case$years <- field(case, "years", list(first = 1, last = 1))
  case$populations <- lapply(case$populations, function(block) {
    replace(block, "recruitment", list(field(block, "recruitment", list(model = "mean", r0 = 1))))
  })
  model <- build_model(case)
  settings <- model$reference_points
  stocks <- simulate_years(model, equilibria(model))
  over <- function(name, default) {
    years <- window_of(settings[[name]], model$years, default)
    lives_at <- function(whole) {
      Map(window_life, stocks, f_shares(model, stocks, years, whole), list(model), list(years))
    }
    lives <- lives_at(keeps_pattern(model))
    ages <- model$ages[window_of(settings[["mean_f_ages"]], model$ages, NULL)]
    list(years = years, lives = lives,
         lives_by_area = if (keeps_pattern(model)) lives_at(FALSE) else lives,
         per_recruit = remembered(function(f) per_recruit_at(model, lives, f)),
         mean_f = if (length(ages) > 0) mean_f_factor(model, lives, ages))
  }
  curves <- over("biology_years", length(model$years))
  c(curves, list(model = model, stocks = stocks, settings = settings), if (whole) list(
    equilibrium = remembered(function(f) equilibrium_at(model, curves$lives, f)),
    dynamic = if (dated) over("dynamic_years", seq_along(model$years))
  ))
}

f_label <- function(f) paste(sprintf("%.10g", f), collapse = " ")

curve_rows <- function(f, curves) {
  put <- function(name, values, keep = TRUE) {
    scope_rows(curves$model, name, values, keep, item = f_label(f))
  }
  each <- curves$per_recruit(f)
  unfished <- curves$per_recruit(0)[, "output"]
  table <- c(put("ypr", each[, "yield"]), put("sbpr", each[, "biomass"]),
             put("spr", each[, "output"] / unfished, unfished > 0))
  if (is.null(curves$equilibrium)) return(table)
  names <- c(yield = "yield", closed = "yield_closed", biomass = "spawning_biomass",
             recruits = "recruits")
  c(table, do.call(c, lapply(names(names), function(measure) {
    put(paste0("equilibrium_", names[[measure]]), curves$equilibrium(f)[, measure])
  })))
}

# The rows of one point. `found` is [status and F, scope].
point_rows <- function(model, curves, name, found, ...) {
  ok <- found[1, ] == 0
  put <- function(prefix, values, keep = ok) {
    scope_rows(model, paste0(prefix, name), values, keep, ...)
  }
  there <- function(curve, measure) {
    vapply(seq_along(ok), function(i) if (ok[i]) curve(found[2, i])[i, measure] else NA_real_, 0)
  }
  yield <- if (name == "msy_closed") "closed" else "yield"
  # MSY 20-26 divide by the equilibrium's own recruits.
  at_msy <- startsWith(name, "msy")
  each <- curves$per_recruit
  if (at_msy) each <- function(f) ratio(curves$equilibrium(f), curves$equilibrium(f)[, "recruits"])
  table <- c(put("status_", found[1, ], TRUE), put("f_", found[2, ]),
             if (!is.null(curves$mean_f)) put("mean_f_", found[2, ] * curves$mean_f),
             put("ypr_", there(each, yield)), put("sbpr_", there(each, "biomass")))
  if (is.null(curves$equilibrium)) return(table)
  c(table, put(if (at_msy) "" else "yield_", there(curves$equilibrium, yield)),
    put("spawning_biomass_", there(curves$equilibrium, "biomass")),
    put("recruits_", there(curves$equilibrium, "recruits")))
}

# The years against MSY, and each population at the whole system's F_MSY.
standing_rows <- function(curves, found) {
  model <- curves$model
  ok <- found[1, ] == 0
  biomass <- function(f) curves$equilibrium(f)[, "biomass"]
  at_msy <- vapply(seq_along(ok), function(i) if (ok[i]) biomass(found[2, i])[i] else NA_real_, 0)
  years <- if (!is.null(curves$dynamic)) seq_along(model$years)
  table <- do.call(c, lapply(years, function(year) {
    run <- forecast_measures(model, curves$stocks, year)
    c(scope_rows(model, "relative_f", run[, "f"] / found[2, ], ok, year = model$years[year]),
      scope_rows(model, "relative_spawning_biomass", ratio(run[, "spawning_biomass"], at_msy), ok,
                 year = model$years[year]))
  }))
  if (!ok[1]) return(table)
  own <- seq_along(ok) %in% (1 + seq_along(model$populations))
  left <- biomass(found[2, 1])
  c(table, scope_rows(model, "depletion_at_overall_msy", ratio(left, biomass(0)), own),
    scope_rows(model, "overfished_at_overall_msy", left < at_msy * (1 - 1e-9), own & ok))
}

# How to find the point `name`: a search, and the curve that it is given.
point_search <- function(curves, name, percentage = NULL) {
  column <- function(curve, measure) function(f) curve(f)[, measure]
  peak <- function(curve) list(find = find_peak, curve = curve)
  level <- function(curve) list(find = find_level, curve = curve)
  share <- function(curve) level(function(f) curve(f) / curve(0) - percentage / 100)
  ypr <- column(curves$per_recruit, "yield")
  output <- column(curves$per_recruit, "output")
  switch(
    name,
    max = peak(ypr),
    "0_1" = level(function(f) slope_of(ypr, f) / slope_of(ypr, 0) - 0.1),
    spr = , dynamic = share(output),
    msy = peak(column(curves$equilibrium, "yield")),
    msy_closed = peak(column(curves$equilibrium, "closed")),
    depletion = share(column(curves$equilibrium, "biomass")),
    crash = list(find = function(...) find_level(..., beyond = TRUE),
                 curve = remembered(function(f) recovery_at(curves$model, curves$lives, f) - 1)),
    med = {
      survival <- median_survival(curves$model, history_of(curves$model, curves$stocks))
      level(function(f) output(f) * survival - 1)
    },
    stop("unknown reference point f_", name)
  )
}

# The whole system's exact F at a point, wherever it lies (EXT 21).
system_point <- function(case, point, percentage) {
  search <- point_search(open_curves(case), sub("^f_", "", point), percentage)
  on_grid <- function(grid) search$find(function(f) search$curve(f)[[1]], grid, TRUE)
  usual <- seq(0, 3, 0.2)
  found <- on_grid(usual)
  if (found[1] == 1) found <- on_grid(c(usual, 3 * (200 / 3)^(1:40 / 40)))
  if (found[1] != 0) stop(point, " does not exist")
  found[2]
}

all_point_rows <- function(curves, grid, refine) {
  model <- curves$model
  locate <- function(name, of = curves, percentage = NULL) {
    search <- point_search(of, name, percentage)
    vapply(seq_len(nrow(curves$per_recruit(0))), function(i) {
      search$find(function(f) search$curve(f)[[i]], grid, refine)
    }, numeric(2))
  }
  put <- function(name, found = locate(name)) point_rows(model, curves, name, found)
  percentages <- unlist(field(curves$settings, "percentages", c(20, 30, 35, 40)))
  percent_rows <- function(name, of = curves) {
    do.call(c, lapply(percentages, function(x) {
      point_rows(model, of, name, locate(name, of, x), item = f_label(x))
    }))
  }
  table <- c(put("max"), put("0_1"), percent_rows("spr"))
  if (is.null(curves$equilibrium)) return(table)
  msy <- locate("msy")
  table <- c(table, put("msy", msy), standing_rows(curves, msy), put("msy_closed"),
             percent_rows("depletion"), put("crash"))
  dynamic <- curves$dynamic
  if (is.null(dynamic)) return(table)
  recruits <- rowMeans(history_of(model, curves$stocks)$recruits[, dynamic$years, drop = FALSE])
  dynamic$equilibrium <- function(f) cbind(dynamic$per_recruit(f), recruits = 1) * recruits
  c(table, put("med"), percent_rows("dynamic", dynamic))
}

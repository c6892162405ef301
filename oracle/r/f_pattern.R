# What one F means: how it is spread over places, fleets and seasons, and how it is measured (EXT 18
# to 20). A pattern holds, for each stock and season, a matrix [cell, fleet] of fully selected F.

keeps_pattern <- function(model) {
  choice(model$reference_points, "f_pattern", c("same_in_every_area", "as_fished")) == "as_fished"
}

f_measure <- function(model) {
  choice(model$reference_points, "f_measure", c("summed", "apical", "mean"))
}

# A matrix [area, gear].
where_gears_work <- function(model, gears) {
  matrix(vapply(gears, `[[`, logical(length(model$areas)), "works"), length(model$areas))
}

# The mean pattern of some years that have been run.
fished_pattern <- function(model, stocks, years) {
  works <- where_gears_work(model, model$populations[[1]]$fleets)[model$cell$area, , drop = FALSE]
  lapply(stocks, function(stock) {
    lapply(seq_along(model$seasons), function(season) {
      works * mean_of(stock$records[step_of(model, years, season)], function(r) r$counted_f)
    })
  })
}

# A pattern's measure as [area, population], at the mean selectivity of `years`.
place_measures <- function(model, pattern, years) {
  measure <- f_measure(model)
  counted <- window_of(model$reference_points[["mean_f_ages"]], model$ages, NULL)
  do.call(cbind, Map(function(seasons, population) {
    if (measure == "summed") return(rowSums(Reduce(`+`, seasons))[model$lead])
    at_age <- Reduce(`+`, Map(function(f, season) {
      rowSums(f * fates(model, population, step_of(model, years, season))$killed)
    }, seasons, seq_along(seasons)))
    if (measure == "apical") return(c(tapply(at_age, model$cell$area, max), use.names = FALSE))
    by_area(model, at_age * (model$female & model$cell$age %in% counted)) / length(counted)
  }, pattern, model$populations))
}

system_measure <- function(model, places) {
  switch(f_measure(model), summed = max(colSums(places)), apical = max(places),
         mean = mean(places[each_place(model$populations, function(x) x$habitat)]))
}

# The pattern at F = 1, with the selectivity of `years`. Unless `whole`, each place has that F.
f_shares <- function(model, stocks, years, whole = keeps_pattern(model)) {
  fished <- window_of(model$reference_points[["f_years"]], model$years, model$history)
  pattern <- fished_pattern(model, stocks, fished)
  works <- where_gears_work(model, model$populations[[1]]$fleets)[model$cell$area, , drop = FALSE]
  pattern <- lapply(pattern, function(seasons) {
    idle <- if (whole) all(unlist(pattern) == 0) else rowSums(Reduce(`+`, seasons)) == 0
    Map(function(f, length) f + idle * length * works, seasons, model$seasons)
  })
  measures <- place_measures(model, pattern, years)
  if (whole) measures[] <- system_measure(model, measures)
  lapply(seq_along(pattern), function(p) lapply(pattern[[p]], ratio, measures[model$cell$area, p]))
}

# A year's F for each scope. `biomass` [area, population] weights the places that have a fleet.
year_f <- function(model, stocks, year, biomass) {
  places <- place_measures(model, fished_pattern(model, stocks, year), year)
  if (keeps_pattern(model)) return(system_measure(model, places))
  fished <- biomass * (rowSums(where_gears_work(model, model$populations[[1]]$fleets)) > 0)
  ratio(by_scope(places * fished), by_scope(fished))
}

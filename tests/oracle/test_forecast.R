# Stochastic forecasts, their risks and their advice against oracle/r, given the same deviates.
# Origin: R oracle.
invisible(compiler::enableJIT(0))
home <- Sys.getenv("MASREF_SOURCE")
for (file in setdiff(list.files(file.path(home, "oracle", "r"), "[.]R$"), "masref.R")) {
  source(file.path(home, "oracle", "r", file))
}
seasonal <- jsonlite::read_json(file.path(home, "cases", "forecast-by-fleet", "case.json"))
from_age_zero <- jsonlite::read_json(file.path(home, "examples", "case-study-1.json"))
from_age_zero$years$last <- 2
from_age_zero$fleets[[1]]$f <- 0.3

# Runs the program, and opens the same forecast here.
both <- function(case, block, ...) {
  case$forecast <- jsonlite::parse_json(block)
  path <- tempfile(fileext = ".json")
  jsonlite::write_json(case, path, auto_unbox = TRUE, digits = NA)
  measures <- "spawning_biomass,depletion,biomass,recruits,catch_biomass,f,harvest_rate"
  text <- system2(Sys.getenv("MASREF"), stdout = TRUE,
                  c("forecast", path, "--each", "--quantities", measures, ..., "-o", "-"))
  table <- read.csv(text = text, colClasses = "character")
  forecast <- open_forecast(case, case$forecast$years)
  list(table = table, forecast = forecast, all_draws = read_draws(forecast$model, table))
}

check_rows <- function(table, blocks) {
  want <- read.csv(text = table_lines(blocks), colClasses = "character")
  key <- function(rows) do.call(paste, rows[names(rows) != "value"])
  got <- as.numeric(table$value[match(key(want), key(table))])
  value <- as.numeric(want$value)
  # A spread of equal values is 0 but for the rounding of their mean.
  size <- ifelse(want$item == "sd", as.numeric(want$value[
    match(key(transform(want, item = "mean")), key(want))
  ]), value)
  wrong <- is.na(got) | abs(got - value) > 1e-10 * abs(size)
  if (any(wrong)) stop(key(want)[wrong][1], ": ", got[wrong][1], ", not ", value[wrong][1])
  cat(nrow(want), "values agree\n")
}

check_summaries <- function(case, block, ...) {
  run <- both(case, block, ...)
  values <- run_replicates(run$forecast, list(), run$all_draws)
  stopifnot(sd(values[1, "recruits", run$forecast$years, ]) > 0)
  check_rows(run$table, summary_rows(run$forecast, values))
  c(run, list(values = values))
}

invisible(check_summaries(seasonal, '{"years": 3, "replicates": 4, "f": 0.2,
  "fleets": [{"name": "line", "catch": [70, 30]}], "implementation": {"sigma": 0.2, "bias": 1.1},
  "recruitment": {"from": "past_deviations", "years": {"first": 2012, "last": 2014}}}'))
invisible(check_summaries(seasonal, '{"years": 2, "replicates": 4, "catch": [900, 600],
  "fleets": [{"name": "net", "effort": 3}], "recruitment": {"from": "past_recruits"}}'))
invisible(check_summaries(from_age_zero, '{"years": 3, "replicates": 4,
  "rule": {"f": 0.4, "trigger": 1.2e8, "biomass": "absolute", "max_catch": 5e7},
  "recruitment": {"sigma": {"by": "population", "values": [0.7, 0.2]}, "autocorrelation": -0.4,
                  "correlation": 0.3}}'))

# A rule in apical F as fished, with discards, one curve for both areas and a ramp that ends at 0.4.
yearly <- function(...) list(by = "year", values = list(...))
chosen <- seasonal
chosen$reference_points <- list(f_pattern = "as_fished", f_measure = "apical",
                                f_years = list(first = 2012, last = 2013))
chosen$fleets[[1]][c("retention", "discard_mortality")] <-
  list(list(model = "logistic", a50 = 1.8, rate = 2.5), 0.3)
chosen$populations[[1]]$recruitment[c("sigma", "bias_ramp")] <-
  list(yearly(0.3, 0.5, 0.4, 0.7), yearly(0.2, 1, 0.8, 0.4))
chosen$populations[[2]]$recruitment <- list(
  model = "ricker", r0 = 1000, steepness = 0.8, sigma = 0.3, autocorrelation = 0.5,
  area_shares = list(by = "area", values = list(0.35, 0.65)),
  deviations = yearly(0.3, -0.2, 0.4, 0.6), deviation_years = list(first = 2012, last = 2013)
)
invisible(check_summaries(chosen, '{"years": 3, "replicates": 3, "rule_by_area": true,
  "rule": {"f": 0.45, "trigger": 0.7, "limit": 0.1}}'))

# The probabilities of a rule, by scope and year and for at least one year after the interim.
run <- check_summaries(seasonal, '{"years": 4, "replicates": 8, "interim_years": 1, "f": 0.6,
  "rule": {"f": 0.45, "trigger": 0.6, "limit": 0.1}, "rule_by_area": true,
  "implementation": {"sigma": 0.3},
  "risk": {"f_limit": 0.35, "f_target": 0.3, "harvest_rate_limit": 0.2, "harvest_rate_target": 0.18,
           "biomass_limit": 0.42, "biomass_target": 0.5, "neighbourhood": 0.15}}')
of <- function(measure) run$values[, measure, , ]
events <- list(overfishing = of("f") > 0.35, near_f_target = abs(of("f") / 0.3 - 1) <= 0.15,
               above_harvest_limit = of("harvest_rate") > 0.2,
               near_harvest_target = abs(of("harvest_rate") / 0.18 - 1) <= 0.15,
               below_limit = of("depletion") < 0.42, reaching_target = of("depletion") >= 0.5,
               near_target = abs(of("depletion") / 0.5 - 1) <= 0.15)
for (name in names(events)) {
  happened <- events[[name]]
  stopifnot(any(happened), !all(happened))
  put <- function(values, ...) {
    scope_rows(run$forecast$model, paste0("probability_", name), values, ...)
  }
  by_year <- lapply(1:4, function(t) put(rowMeans(happened[, t, ]), year = 2014 + t))
  ever <- apply(happened[, -1, ], c(1, 3), any)
  check_rows(run$table, c(do.call(c, by_year), put(rowMeans(ever))))
}

# Each piece of advice keeps to its risk, and a little more fishing does not.
run <- both(seasonal, '{"years": 3, "replicates": 5, "interim_years": 1, "f": 0.3,
  "implementation": {"sigma": 0.2},
  "risk": {"f_limit": 0.4, "biomass_limit": 0.35, "biomass_target": 0.5}}',
            "--probability", 0.25, "--rebuild", 0.6)
advice <- function(quantity, item = "", population = "") {
  rows <- run$table$quantity == quantity & run$table$item == item &
    run$table$population == population
  as.numeric(run$table$value[rows])
}
check_edge <- function(kind, amounts, safe) {
  for (side in c(-1, 1)) {
    nudged <- amounts * c(rep(1, length(amounts) - 1), 1 + side * 1e-6)
    values <- run_replicates(run$forecast, setNames(list(nudged), kind), run$all_draws)
    stopifnot(safe(values) == (side < 0))
  }
}
check_edge("catch", advice("catch_at_probability"), function(x) mean(x[1, "f", 3, ] > 0.4) <= 0.25)
check_edge("catch", advice("constant_catch", "f_limit"),
           function(x) all(rowMeans(x[1, "f", -1, ] > 0.4) <= 0.25))
check_edge("catch", advice("constant_catch", "biomass_limit"),
           function(x) all(rowMeans(x[1, "depletion", -1, ] < 0.35) <= 0.25))
check_edge("f", advice("f_rebuild"), function(x) mean(x[1, "depletion", 3, ] >= 0.5) >= 0.6)
check_edge("f", advice("f_rebuild", population = "south"),
           function(x) mean(x[3, "depletion", 3, ] >= 0.5) >= 0.6)

# The stochastic MSY is the mean of the second half of the years, and more than at F on either side.
run <- both(seasonal, '{"years": 12, "msy_years": 12, "replicates": 2}', "--msy")
yields <- vapply(advice("f_msy_stochastic") * c(1, 0.999, 1.001), function(f) {
  mean(run_replicates(run$forecast, list(f = f), run$all_draws)[1, "catch_biomass", 7:12, ])
}, 0)
stopifnot(which.max(yields) == 1, abs(advice("msy_stochastic")[1] / yields[1] - 1) < 1e-10)

# What `masref simulate` draws, against the distributions and moments that docs/objective.md
# implies, around the predictions of oracle/r. The stock is in equilibrium, so that every year is a
# replicate of the first. The seeds are fixed. Origin: R oracle, analytic.
invisible(compiler::enableJIT(0))
home <- Sys.getenv("MASREF_SOURCE")
for (file in setdiff(list.files(file.path(home, "oracle", "r"), "[.]R$"), "masref.R")) {
  source(file.path(home, "oracle", "r", file))
}
years <- 2000
case <- jsonlite::parse_json('{
  "masref": 1, "ages": {"first": 1, "plus": 3}, "years": {"first": 1, "last": 1},
  "areas": ["north", "south"],
  "populations": [{
    "name": "cod", "natural_mortality": 0.3, "movement": [[0.9, 0.1], [0.3, 0.7]],
    "growth": {"model": "von_bertalanffy", "l_inf": 60, "k": 0.5, "a0": -0.2},
    "weight": {"model": "allometric", "a": 1e-5, "b": 3},
    "maturity": {"model": "logistic", "a50": 2, "slope": 0.4}, "spawning_time": 0.3,
    "recruitment": {"model": "mean", "r0": {"by": "area", "values": [900, 400]},
                    "female_fraction": 0.4}}],
  "fleets": [{"name": "trawl", "selectivity": {"model": "logistic", "a50": 1.5, "slope": 0.6},
              "f": 0.25, "initial_f": 0.25}],
  "surveys": [{"name": "net", "selectivity": {"model": "logistic", "a50": 1, "slope": 0.8},
               "time": 0.6, "catchability": 0.2}],
  "observations": {"length_bins": [0, 35, 45], "components": [
    {"quantity": "catch_biomass", "fleet": "trawl", "likelihood": "lognormal", "cv": 0.9},
    {"quantity": "catch_numbers", "fleet": "trawl", "likelihood": "lognormal", "sd": 0.7,
     "bias_correction": false},
    {"quantity": "survey_biomass", "fleet": "net", "likelihood": "normal", "cv": 0.2},
    {"quantity": "survey_numbers", "fleet": "net", "likelihood": "gamma", "cv": 0.6},
    {"quantity": "exploitable_biomass", "fleet": "trawl", "likelihood": "student_t", "cv": 0.1,
     "df": 2.5, "catchability": 0.3},
    {"quantity": "catch_mean_weight", "fleet": "trawl", "likelihood": "cauchy", "sd": 0.05},
    {"quantity": "survey_mean_weight", "fleet": "net", "likelihood": "normal", "sd": 0.07},
    {"quantity": "catch_proportion", "fleet": "trawl", "likelihood": "multinomial", "n": 19.6},
    {"quantity": "catch_sex_proportion", "fleet": "trawl", "likelihood": "robust_normal", "n": 30},
    {"quantity": "survey_proportion", "fleet": "net", "likelihood": "dirichlet_multinomial",
     "n": 40, "theta": 0.3},
    {"quantity": "survey_length_proportion", "fleet": "net", "n": 25, "beta": 4, "length_cv": 0.15,
     "likelihood": "dirichlet_multinomial"}]}}')

simulated <- function(case, years, ...) {
  case$years$last <- years
  path <- tempfile(fileext = ".json")
  jsonlite::write_json(case, path, auto_unbox = TRUE, digits = NA)
  read_long(text = system2(Sys.getenv("MASREF"), c("simulate", path, ...), stdout = TRUE))
}

predicted <- function(case, component, seen) {
  model <- build_model(case)
  stocks <- simulate_years(model, equilibria(model))
  run <- list(model = model, stocks = stocks, table = dynamic_rows(model, stocks))
  predict_component(component, seen, run, unlist(case$observations$length_bins))
}

# The mean of independent draws is within four of its standard errors of `want`.
check_mean <- function(what, draws, want) {
  z <- (mean(draws) - want) / sd(draws) * sqrt(length(draws))
  cat(sprintf("%-50s %9.4f for %9.4f, z = %5.2f\n", what, mean(draws), want, z))
  stopifnot(abs(z) < 4)
}

# Draws that have gone through their distribution function are uniform and independent.
check_uniform <- function(what, u) {
  stopifnot(length(u) == years, ks.test(u, "punif")$p.value > 1e-4)
  z <- qnorm(u)
  check_mean(paste(what, "mean"), z, 0)
  check_mean(paste(what, "variance"), z^2, 1)
  check_mean(paste(what, "lag 1"), z[-1] * z[-years], 0)
}

check_values <- function(component, x, mean) {
  sd <- field(component, "sd", component[["cv"]] * mean)
  check_uniform(component$quantity, switch(
    component$likelihood,
    lognormal = if (is.null(component[["cv"]])) {
      plnorm(x, log(mean), sd)
    } else {
      plnorm(x, log(mean^2 / sqrt(mean^2 + sd^2)), sqrt(log1p(component$cv^2)))
    },
    normal = pnorm(x, mean, sd), gamma = pgamma(x, (mean / sd)^2, mean / sd^2),
    student_t = pt((x - mean) / sd, component$df), cauchy = pcauchy(x, mean, sd)
  ))
}

# Shares [bin, year] of whole fish have the mean p, and the covariance (diag(p) - pp') / n with the
# effective n of SDD App. 6.
check_shares <- function(component, shares, p) {
  n <- round(component$n)
  stopifnot(ncol(shares) == years, abs(colSums(shares) - 1) < 1e-12,
            abs(shares * n - round(shares * n)) < 1e-9)
  if (component$likelihood == "dirichlet_multinomial") {
    beta <- concentration_of(component, n)
    n <- (n + n * beta) / (n + beta)
  }
  for (i in seq_along(p)) {
    check_mean(paste(component$quantity, "bin", i), shares[i, ], p[i])
    for (j in seq_len(i)) {
      check_mean(paste(component$quantity, "covariance", i, j),
                 (shares[i, ] - p[i]) * (shares[j, ] - p[j]), ((i == j) - p[j]) * p[i] / n)
    }
  }
}

drawn <- simulated(case, years, "--seed", 11)
for (component in case$observations$components) {
  own <- drawn[drawn$quantity == component$quantity, ]
  own <- own[order(as.numeric(own$year)), ]
  want <- predicted(case, component, own[own$year == "1", ])
  if (is.null(bin_columns(component$quantity))) {
    check_values(component, own$value, want)
  } else {
    check_shares(component, matrix(own$value, length(want)), want)
  }
}

# Deviations are the independent ones of SDD 47, with each area's sigma, under autocorrelation too.
sigma <- c(0.3, 0.8)
case$populations[[1]]$recruitment[c("sigma", "autocorrelation")] <-
  list(list(by = "area", values = sigma), 0.6)
case$observations$components <- list(list(quantity = "catch_biomass", fleet = "trawl",
                                          likelihood = "normal", cv = 1e-9))
truth <- tempfile(fileext = ".json")
invisible(simulated(case, years, "--seed", 12, "--deviations", truth))
true_case <- jsonlite::read_json(truth)
model <- read_domain(true_case)
z <- expand(model, true_case$populations[[1]]$recruitment$deviations, 1)[model$lead, ] / sigma
for (area in 1:2) check_uniform(paste("deviations in area", area), pnorm(z[area, ]))
check_mean("deviations between areas", z[1, ] * z[2, ], 0)

# The observations are then those of the true case.
drawn <- simulated(case, 5, "--seed", 13, "--deviations", truth)
want <- predicted(jsonlite::read_json(truth), case$observations$components[[1]], drawn)
stopifnot(length(want) == 5, sd(want) > 0.01 * mean(want), abs(drawn$value / want - 1) < 1e-8)

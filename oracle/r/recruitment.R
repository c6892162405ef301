# Recruitment: who produces, the deviations, and where the recruits settle. Values by place are a
# matrix [area, step].

# SDD 47 from a stationary start, in the steps that have a deviation (EXT 4, 5 and 7). `half` is the
# bias correction that is taken off `epsilon`.
read_deviations <- function(model, block, by_place, steady_start) {
  years <- window_of(block[["deviation_years"]], model$years, seq_along(model$years))
  years <- setdiff(years, if (steady_start) 1)
  acts <- model$step$year %in% years
  phi <- by_place("autocorrelation", 0)
  given <- by_place("deviations", 0)
  epsilon <- 0 * given
  for (step in which(acts)) {
    epsilon[, step] <- if (model$step$year[step] == years[1]) {
      given[, step] / sqrt(1 - phi[, step]^2)
    } else {
      phi[, step] * epsilon[, step - length(model$seasons)] + given[, step]
    }
  }
  correct <- acts & !is.null(block[["deviations"]]) & field(block, "bias_correction", TRUE)
  half <- by_place("bias_ramp", 1) * by_place("sigma", 0)^2 / (1 - phi^2) / 2
  half[, !correct] <- 0
  list(acts = acts, epsilon = epsilon, half = half, multiplier = exp(epsilon - half))
}

# `given` is the population's block in the case, and `population` what has been read of it.
read_recruitment <- function(model, given, path, population) {
  block <- given$recruitment
  get <- parameters(model, block, path, 1)
  by_place <- function(name, default = NULL) get(name, default)[model$lead, , drop = FALSE]
  natal <- block[["natal_area"]]
  distribution <- read_matrix(model, block[["distribution"]], paste0(path, ".distribution"))
  if (!is.null(block[["area_shares"]])) {
    # EXT 3: the first area of the habitat produces for all.
    natal <- model$areas[population$habitat][1]
    distribution[] <- rep(t(by_place("area_shares")), each = model$cells)
  }
  seasonal <- "season" %in% axes_of(given[["spawning_time"]])
  lengths <- list(by = "season", values = model$seasons)
  females <- if (length(model$sexes) == 1) expand(model, 1, 1) else get("female_fraction", 0.5)
  c(read_deviations(model, block, by_place, population$initial$steady_recruits), list(
    model = block$model, natal = !is.null(natal),
    from_eggs = choice(block, "spawning_output", c("biomass", "eggs")) == "eggs",
    produces = population$habitat & in_areas(model, natal) &
      in_areas(model, block[["spawning_areas"]]),
    curve = sapply(c("r0", "steepness", "alpha", "beta", "c"), by_place, simplify = FALSE),
    share = by_place("season_share", if (seasonal) lengths else 1),
    females = females[model$lead, , drop = FALSE], distribution = distribution
  ))
}

# Recruits produced by each area, before deviations.
produce <- function(population, step, output, unfished_output) {
  recruitment <- population$recruitment
  curve <- lapply(recruitment$curve, function(value) value[, step])
  stock_recruit(recruitment$model, curve, output, unfished_output) *
    recruitment$share[, step] * recruitment$produces
}

# The matrix that turns each area's product into recruits by cell.
settlement <- function(model, population, step) {
  recruitment <- population$recruitment
  to <- t(matrix(recruitment$distribution[model$lead, step, ], length(model$areas)))
  females <- recruitment$females[, step]
  split <- outer(model$female, females) + outer(!model$female, 1 - females)
  to[model$cell$area, , drop = FALSE] * split * model$first
}

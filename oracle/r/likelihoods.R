# The likelihoods (SDD 63-72 and App. 6), from R's own densities. A term's `pieces` are `full`, a
# negative log density, and the same taken apart: its `kernel`, and each constant under its flag.

pieces <- function(full, kernel, log_sigma = 0, two_pi = 0, log_observed = 0, coefficient = 0) {
  c(full = sum(full), kernel = sum(kernel), log_sigma = sum(log_sigma), two_pi = sum(two_pi),
    log_observed = sum(log_observed), coefficient = sum(coefficient))
}

# EXT 15. `block` is a component or the settings of a deviations' term.
with_constants <- function(block, pieces, observations) {
  chosen <- block[["constants"]]
  if (is.null(chosen) && field(observations, "full_densities", FALSE)) return(pieces[["full"]])
  flags <- list(kernel = TRUE, log_sigma = TRUE, two_pi = FALSE, log_observed = FALSE,
                coefficient = FALSE)
  sum(pieces[names(which(unlist(modifyList(flags, as.list(chosen)))))])
}

# The pieces of normal densities with the standardised residuals z.
normal_pieces <- function(full, z, sd, ...) {
  pieces(full, z^2 / 2, log(sd), length(z) * log(2 * pi) / 2, ...)
}

# A row's own `cv` or `sd` comes before the component's.
spread_of <- function(component, seen) {
  own <- !is.na(seen$cv) | !is.na(seen$sd)
  lapply(c(cv = "cv", sd = "sd"), function(x) ifelse(own, seen[[x]], field(component, x, NA)))
}

# SDD 63, 64 and 67-70, and the densities beyond them.
value_terms <- function(component, seen) {
  x <- seen$value
  mean <- seen$predicted
  spread <- spread_of(component, seen)
  sd <- ifelse(is.na(spread$sd), spread$cv * mean, spread$sd)
  z <- (x - mean) / sd
  if (component$likelihood == "lognormal") {
    sd <- ifelse(is.na(spread$sd), sqrt(log1p(spread$cv^2)), spread$sd)
    bias <- field(component, "bias_correction", TRUE) * sd / 2
    z <- log(x / mean) / sd + bias
  }
  whole <- function(log_density) pieces(-log_density, -log_density)
  list(residuals = z, count = length(x), pieces = switch(
    component$likelihood,
    lognormal = normal_pieces(-dlnorm(x, log(mean) - bias * sd, sd, log = TRUE), z, sd, log(x)),
    normal = normal_pieces(-dnorm(x, mean, sd, log = TRUE), z, sd),
    student_t = whole(dt(z, values_of(component$df), log = TRUE) - log(sd)),
    cauchy = whole(dcauchy(x, mean, sd, log = TRUE)),
    gamma = whole(dgamma(x, shape = (mean / sd)^2, scale = sd^2 / mean, log = TRUE)),
    stop("unknown likelihood for values: ", component$likelihood)
  ))
}

concentration_of <- function(component, n) {
  if (is.null(component[["theta"]])) values_of(component$beta) else values_of(component$theta) * n
}

# SDD 71, 72 and App. 6 for the bins of one composition that have a term. Counts need not be whole,
# which dmultinom would make them.
counted_composition <- function(bins, component) {
  observed <- bins$value
  expected <- bins$predicted
  n <- effective <- bins$n[1]
  counts <- n * observed
  if (component$likelihood == "dirichlet_multinomial") {
    beta <- concentration_of(component, n)
    effective <- n * (1 + beta) / (n + beta)
    # With bins missing, it is that of the others given their total.
    if (nrow(bins) < bins$count[1]) n <- sum(counts)
  }
  kernel <- switch(
    component$likelihood,
    multinomial = -sum((counts * log(pmax(expected, field(component, "floor", 0))))[counts > 0]),
    robust_normal = {
      variance <- observed * (1 - observed) + 0.1 / bins$count[1]
      sum(log(variance) / 2 - log(exp(-n * (observed - expected)^2 / (2 * variance)) + 0.01))
    },
    dirichlet_multinomial = {
      alpha <- beta * expected
      lgamma(n + sum(alpha)) - lgamma(sum(alpha)) -
        sum((lgamma(counts + alpha) - lgamma(alpha))[counts > 0])
    },
    stop("unknown likelihood for compositions: ", component$likelihood)
  )
  ways <- (lfactorial(n) - sum(lfactorial(counts))) * (component$likelihood != "robust_normal")
  list(pieces = pieces(kernel - ways, kernel, coefficient = -ways),
       residuals = (observed - expected) / sqrt(expected * (1 - expected) / effective))
}

# EXT 17. The full density is worked out the long way: the log ratios to the last bin are
# multivariate normal, and their Jacobian is 1 over the product of the shares.
logistic_normal <- function(bins, component) {
  used <- bins$value > 0
  free <- sum(used) - 1
  residuals <- rep(NA_real_, nrow(bins))
  if (free < 1) return(list(pieces = pieces(0, 0), residuals = residuals))
  sigma <- values_of(component$sigma)
  observed <- proportions(bins$value[used])
  logs <- log(observed / proportions(bins$predicted[used]))
  covariance <- sigma^2 * (diag(free) + 1)
  full <- sum(log(observed)) + (mahalanobis(head(logs, -1) - tail(logs, 1), FALSE, covariance) +
                                  determinant(2 * pi * covariance)$modulus) / 2
  z <- (logs - mean(logs)) / sigma
  list(pieces = pieces(full, z^2 / 2, free * log(sigma), (free * log(2 * pi) + log(free + 1)) / 2,
                       log(observed)),
       residuals = replace(residuals, used, z / sqrt(free / (free + 1))))
}

# What McAllister and Ianelli, and Francis (TA1.8), would multiply n by, from whole compositions.
data_weights <- function(samples) {
  samples <- Filter(function(bins) nrow(bins) == bins$count[1], samples)
  over <- function(statistic) vapply(samples, statistic, 0)
  n <- over(function(bins) bins$n[1])
  effective <- over(function(bins) {
    sum(bins$predicted * (1 - bins$predicted)) / sum((bins$value - bins$predicted)^2)
  })
  errors <- over(function(bins) {
    x <- bins$position
    variance <- sum(bins$predicted * (x - sum(bins$predicted * x))^2)
    sum(x * (bins$value - bins$predicted)) / sqrt(variance / bins$n[1])
  })
  weights <- c(mcallister_ianelli_weight = 1 / mean(1 / effective) / mean(n),
               francis_weight = 1 / var(errors))
  weights[is.finite(weights)]
}

component_term <- function(component, seen) {
  if (is.null(seen$sample)) return(value_terms(component, seen))
  samples <- split(seen, seen$sample)
  counted <- component$likelihood != "logistic_normal"
  each <- lapply(samples, if (counted) counted_composition else logistic_normal, component)
  part <- function(name) lapply(each, `[[`, name)
  list(pieces = Reduce(`+`, part("pieces"), pieces(0, 0)), count = length(samples),
       residuals = if (nrow(seen) > 0) unsplit(part("residuals"), seen$sample),
       weights = if (counted) data_weights(samples))
}

# SDD 65 and 66 for the values of `deviations` as they are given, if they act in a cell and step of
# `acts`.
deviation_pieces <- function(model, block, acts, as_printed) {
  # A value that years share has the first year's sigma.
  if (is.matrix(acts) && !"year" %in% axes_of(block$deviations)) acts <- rowSums(acts) > 0
  cells <- which(rep_len(acts, model$cells * model$steps))
  cells <- cells[!duplicated(offsets(model, block$deviations, 1)[cells])]
  sigma <- expand(model, field(block, "sigma", 0), 1)[cells]
  centred <- expand(model, block$deviations, 1)[cells] + as_printed * sigma^2 / 2
  normal_pieces(-dnorm(centred, 0, sigma, log = TRUE), centred / sigma, sigma)
}

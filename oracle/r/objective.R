# The objective (SDD 62-72), from the result table and R's own densities.

read_rows <- function(source) {
  table <- read.csv(source, colClasses = "character")
  for (name in c(index_names, "item", "cv", "sd", "n")) {
    if (is.null(table[[name]])) table[[name]] <- character(nrow(table))
  }
  for (name in c("value", "cv", "sd", "n")) {
    table[[name]] <- suppressWarnings(as.numeric(table[[name]]))
    table[[name]][table[[name]] %in% -999] <- NA
  }
  table
}

index_names <- c("population", "area", "fleet", "sex", "age", "year", "season")

# The rows of `part` that lie under one observation.
under <- function(part, row, ignoring = NULL) {
  named <- setdiff(index_names[unlist(row[index_names]) != ""], ignoring)
  part[Reduce(`&`, lapply(named, function(name) part[[name]] == row[[name]]), TRUE), ]
}

# The mean length of the fish in each row of a catch or survey.
lengths_of <- function(model, case, stocks, part) {
  name_of <- function(entries) vapply(entries, `[[`, "", "name")
  cell <- match(part$age, model$ages) + length(model$ages) *
    (match(part$area, model$areas) - 1 + length(model$areas) * (match(part$sex, model$sexes) - 1))
  step <- step_of(model, match(part$year, model$years), match(part$season, 1:366, nomatch = 1))
  mapply(function(population, step, cell, gear) {
    stocks[[population]]$records[[step]]$size$length[cell, 2 + gear]
  }, match(part$population, name_of(case$populations)), step, cell,
  match(part$fleet, name_of(c(case$fleets, case$surveys))))
}

predict_row <- function(row, component, results, in_bin) {
  total <- function(name, ignoring = NULL) sum(under(results[[name]], row, ignoring)$value)
  gear <- sub("_.*", "", row$quantity)
  numbers <- paste0(gear, "_numbers")
  switch(sub("^(catch|survey)_", "", row$quantity),
    proportion = total(numbers) / total(numbers, "age"),
    sex_proportion = total(numbers) / total(numbers, "sex"),
    length_proportion = in_bin(under(results[[numbers]], row), row$item) / total(numbers),
    mean_weight = total(paste0(gear, "_biomass")) / total(numbers),
    total(row$quantity) * field(component, "catchability", 1)
  )
}

# Each returns the negative log density as the SDD has it, and the full one.
value_nll <- function(data, component) {
  o <- data$value
  e <- data$expected
  cv <- ifelse(is.na(data$cv) & is.na(data$sd), field(component, "cv", NA), data$cv)
  sd <- ifelse(is.na(data$cv) & is.na(data$sd), field(component, "sd", NA), data$sd)
  sigma <- ifelse(is.na(sd), sqrt(log(1 + cv^2)), sd)
  scale <- ifelse(is.na(sd), cv * e, sd)
  shift <- field(component, "bias_correction", TRUE) * sigma^2 / 2
  full <- -switch(component$likelihood,
    lognormal = dlnorm(o, log(e) - shift, sigma, log = TRUE),
    normal = dnorm(o, e, scale, log = TRUE),
    student_t = dt((o - e) / scale, component$df, log = TRUE) - log(scale),
    cauchy = dcauchy(o, e, scale, log = TRUE),
    gamma = dgamma(o, shape = 1 / cv^2, scale = e * cv^2, log = TRUE)
  )
  dropped <- switch(component$likelihood, lognormal = log(o) + log(2 * pi) / 2,
                    normal = log(2 * pi) / 2, 0)
  c(sum(full - dropped), sum(full))
}

composition_nll <- function(data, component) {
  o <- data$value
  e <- data$expected
  n <- if (is.na(data$n[1])) component$n else data$n[1]
  coefficient <- lfactorial(n) - sum(lfactorial(n * o))
  if (component$likelihood == "robust_normal") {
    v <- o * (1 - o) + 0.1 / length(o)
    return(rep(sum(log(v) / 2 - log(exp(-(o - e)^2 * n / (2 * v)) + 0.01)), 2))
  }
  if (component$likelihood == "multinomial") {
    nll <- -n * sum((o * log(pmax(e, field(component, "floor", 0))))[o > 0])
  } else {
    beta <- field(component, "beta", n * field(component, "theta", NA))
    nll <- lgamma(n + beta) - lgamma(beta) - sum(lgamma(n * o + beta * e) - lgamma(beta * e))
  }
  c(nll, nll - coefficient)
}

component_nll <- function(component, observed, results, model, case, stocks) {
  chosen <- intersect(c("quantity", "population", "area", "fleet"), names(component))
  data <- observed[!is.na(observed$value) & !observed$n %in% 0, ]
  data <- data[Reduce(`&`, lapply(chosen, function(name) data[[name]] == component[[name]])), ]
  edges <- unlist(case$observations$length_bins)
  in_bin <- function(part, edge) {
    limits <- c(-Inf, edges[-1], Inf)[match(as.numeric(edge), edges) + 0:1]
    size <- lengths_of(model, case, stocks, part)
    sd <- component$length_cv * size
    sum(part$value * (pnorm(limits[2], size, sd) - pnorm(limits[1], size, sd)))
  }
  data$expected <- vapply(split(data, seq_len(nrow(data))), predict_row, 0, component, results,
                          in_bin)
  if (!grepl("_proportion$", component$quantity)) return(value_nll(data, component))
  bins <- switch(sub("^[a-z]+_", "", component$quantity),
                 proportion = "age", sex_proportion = "sex")
  samples <- split(data, do.call(paste, data[setdiff(index_names, bins)]))
  rowSums(vapply(samples, composition_nll, numeric(2), component))
}

# The values at a path, as the case gives them.
values_at <- function(case, path) {
  for (word in strsplit(path, ".", fixed = TRUE)[[1]]) {
    case <- if (is.null(names(case))) Find(function(x) x$name == word, case) else case[[word]]
  }
  unlist(if (is.list(case) && !is.null(case$values)) case$values else case)
}

prior_nll <- function(prior, case) {
  x <- unlist(lapply(unlist(prior$parameter), values_at, case = case))
  covariance <- function() matrix(unlist(prior$covariance), length(x))
  sum(switch(prior$model,
    normal = -dnorm(x, prior[["mean"]], prior[["sd"]], log = TRUE),
    lognormal = -dlnorm(x, prior$mean_log, prior$sd_log, log = TRUE),
    beta = -dbeta(x, prior$alpha, prior$beta, log = TRUE),
    gamma = -dgamma(x, prior$shape, prior$rate, log = TRUE),
    uniform = -dunif(x, prior$lower, prior$upper, log = TRUE),
    multivariate_normal = (mahalanobis(x, unlist(prior$means), covariance()) +
                             log(det(2 * pi * covariance()))) / 2,
    squares = x^2, sum = sum(x)^2, differences = diff(x)^2
  ))
}

# For one sigma, and initial deviations by age alone.
deviation_parts <- function(case, population) {
  parts <- list()
  for (block in c("recruitment", "initial")) {
    kind <- paste0(block, "_deviations")
    term <- case$observations[[kind]]
    if (is.null(population[[block]]$deviations) || isFALSE(term$active)) next
    d <- values_at(population, paste0(block, ".deviations"))
    sigma <- population[[block]]$sigma
    z <- (if (block == "initial") d[-1] else d) / sigma + isTRUE(term$as_printed) * sigma / 2
    parts[[paste0(kind, ".", population$name)]] <- field(term, "weight", 1) *
      sum(log(sigma) + z^2 / 2)
  }
  parts
}

objective_rows <- function(path, model, stocks, table) {
  case <- jsonlite::read_json(path)
  if (is.null(case$observations$file)) return(list())
  observed <- read_rows(file.path(dirname(path), case$observations$file))
  results <- read_rows(textConnection(table_lines(table)))
  results <- split(results, results$quantity)
  switched_on <- function(entries) Filter(function(entry) !isFALSE(entry$active), entries)
  parts <- list()
  full <- 0
  for (component in switched_on(case$observations$components)) {
    nll <- component_nll(component, observed, results, model, case, stocks)
    words <- unlist(component[c("quantity", "fleet", "population", "area")])
    name <- field(component, "name", paste(words, collapse = "."))
    parts[[name]] <- field(component, "weight", 1) * nll[1]
    full <- full + nll[2]
  }
  parts <- c(parts, unlist(lapply(case$populations, deviation_parts, case = case)))
  for (kind in c("priors", "penalties")) {
    for (prior in switched_on(case[[kind]])) {
      parts[[paste0(kind, ".", prior$name)]] <- field(prior, "weight", 1) * prior_nll(prior, case)
    }
  }
  c(rows("objective", sum(unlist(parts))), rows("objective", unlist(parts), item = names(parts)),
    rows("log_likelihood", -full))
}

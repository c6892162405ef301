# The objective (SDD 62-72 and App. 6) as docs/objective.md has it, from R's own densities. A term
# is a list of `full`, a negative log density, and `short`, the same without the SDD's constants.

place_columns <- c("population", "area", "fleet", "sex", "age", "year", "season")

# A result table with every column present, blank where it is missing.
read_long <- function(...) {
  table <- read.csv(..., colClasses = "character", na.strings = character())
  for (name in setdiff(c(place_columns, "item", "cv", "sd", "n"), names(table))) {
    table[[name]] <- character(nrow(table))
  }
  numeric <- c("value", "cv", "sd", "n")
  table[numeric] <- type.convert(table[numeric], as.is = TRUE)
  table$value[table$value %in% -999] <- NA
  table
}

key_of <- function(table, columns) {
  do.call(paste, c(list(character(nrow(table))), table[columns], sep = "\r"))
}

# For each row of `at`, the sum of `values` [row of `cells`, column] over its blank indices.
totals_at <- function(at, cells, values = cbind(cells$value)) {
  given <- as.matrix(at[place_columns]) != "" & rep(colSums(cells[place_columns] != "") > 0,
                                                    each = nrow(at))
  totals <- matrix(0, nrow(at), ncol(values))
  for (alike in split(seq_len(nrow(at)), given %*% 2^seq_along(place_columns))) {
    columns <- place_columns[given[alike[1], ]]
    sums <- rbind(rowsum(values, key_of(cells, columns)), 0)
    totals[alike, ] <- sums[match(key_of(at[alike, ], columns), rownames(sums), nrow(sums)), ]
  }
  totals
}

# Mean lengths at the gears' times, in the rows that the gears' numbers have.
gear_lengths <- function(model, stocks, kind) {
  do.call(c, lapply(stocks, function(stock) {
    population <- stock$population
    gears <- population[[if (kind == "catch") "fleets" else "surveys"]]
    before <- 2 + (kind == "survey") * length(population$fleets)
    do.call(c, Map(function(gear, use) {
      step_rows(model, "length", series(stock, function(r) r$size$length[, use]), "cell",
                kind == "catch" | gear$on, gear$works, population = population$name,
                fleet = gear$name)
    }, gears, before + seq_along(gears)))
  }))
}

# The column along which a quantity is a composition, or NA.
bin_column <- function(quantity) {
  unname(c(proportion = "age", sex_proportion = "sex",
           length_proportion = "item")[sub("^(catch|survey)_", "", quantity)])
}

# The predictions for a component's rows. `run` holds the model, its stocks and their table.
predict_component <- function(component, seen, run, edges) {
  cells_of <- function(quantity) {
    read_long(text = table_lines(Filter(function(block) block$quantity == quantity, run$table)))
  }
  quantity <- component$quantity
  kind <- sub("_.*", "", quantity)
  bins <- bin_column(quantity)
  scale <- values_of(field(component, "catchability", 1))
  rate_of <- c(catch_mean_weight = "catch_numbers", survey_mean_weight = "survey_numbers",
               harvest_rate = "biomass", exploitation_rate = "exploitable_biomass")
  if (quantity %in% names(rate_of)) {
    above <- cells_of(if (kind == "survey") "survey_biomass" else "catch_biomass")
    return(scale * c(ratio(totals_at(seen, above), totals_at(seen, cells_of(rate_of[quantity])))))
  }
  if (is.na(bins)) return(scale * c(totals_at(seen, cells_of(quantity))))
  numbers <- cells_of(paste0(kind, "_numbers"))
  all <- totals_at(replace(seen, bins, ""), numbers)
  if (bins != "item") return(c(ratio(totals_at(seen, numbers), all)))
  mean <- read_long(text = table_lines(gear_lengths(run$model, run$stocks, kind)))$value
  sd <- mean * values_of(component$length_cv)
  shares <- mapply(function(lower, upper) {
    # Each tail from its own side, where a difference of probabilities keeps its digits.
    ifelse(lower > mean, pnorm(lower, mean, sd, FALSE) - pnorm(upper, mean, sd, FALSE),
           pnorm(upper, mean, sd) - pnorm(lower, mean, sd))
  }, c(-Inf, edges[-1]), c(edges[-1], Inf))
  by_bin <- totals_at(seen, numbers, numbers$value * shares)
  c(ratio(by_bin[cbind(seq_len(nrow(seen)), match(as.numeric(seen$item), edges))], all))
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
  full <- -switch(
    component$likelihood,
    lognormal = dlnorm(x, log(mean) - bias * sd, sd, log = TRUE),
    normal = dnorm(x, mean, sd, log = TRUE),
    student_t = dt(z, values_of(component$df), log = TRUE) - log(sd),
    cauchy = dcauchy(x, mean, sd, log = TRUE),
    gamma = dgamma(x, shape = (mean / sd)^2, scale = sd^2 / mean, log = TRUE)
  )
  gaussian <- component$likelihood %in% c("normal", "lognormal")
  list(full = sum(full), short = sum(if (gaussian) log(sd) + z^2 / 2 else full), residuals = z,
       count = length(x))
}

concentration_of <- function(component, n) {
  if (is.null(component[["theta"]])) values_of(component$beta) else values_of(component$theta) * n
}

# SDD 71, 72 and App. 6 for the bins of one composition that have a term. Counts need not be whole,
# which dmultinom would make them.
composition_terms <- function(component, bins) {
  observed <- bins$value
  expected <- bins$predicted
  n <- bins$n[1]
  counts <- n * observed
  # With bins missing, the Dirichlet-multinomial is that of the others given their total.
  partial <- nrow(bins) < bins$count[1]
  if (partial && component$likelihood == "dirichlet_multinomial") n <- sum(counts)
  short <- switch(
    component$likelihood,
    multinomial = -sum((counts * log(pmax(expected, field(component, "floor", 0))))[counts > 0]),
    robust_normal = {
      variance <- observed * (1 - observed) + 0.1 / bins$count[1]
      sum(log(variance) / 2 - log(exp(-n * (observed - expected)^2 / (2 * variance)) + 0.01))
    },
    dirichlet_multinomial = {
      alpha <- concentration_of(component, bins$n[1]) * expected
      lgamma(n + sum(alpha)) - lgamma(sum(alpha)) -
        sum((lgamma(counts + alpha) - lgamma(alpha))[counts > 0])
    }
  )
  ways <- lfactorial(n) - sum(lfactorial(counts))
  c(short = short, full = short - ways * (component$likelihood != "robust_normal"))
}

component_label <- function(component) {
  choices <- unlist(component[c("quantity", "fleet", "population", "area")])
  field(component, "name", paste(choices, collapse = "."))
}

# A component's rows that are not missing, with their predictions.
component_data <- function(component, observed, run, edges) {
  chosen <- observed$quantity == component$quantity
  for (name in intersect(names(component), c("fleet", "population", "area"))) {
    chosen <- chosen & observed[[name]] == component[[name]]
  }
  seen <- observed[chosen, ]
  seen$predicted <- predict_component(component, seen, run, edges)
  bins <- bin_column(component$quantity)
  if (!is.na(bins)) {
    seen$n[is.na(seen$n)] <- field(component, "n", NA)
    seen$sample <- key_of(seen, setdiff(place_columns, bins))
    seen$count <- length(switch(bins, age = run$model$ages, sex = run$model$sexes, item = edges))
  }
  nothing <- is.na(bins) & seen$value == 0 & seen$predicted == 0
  seen[!(is.na(seen$value) | seen$n %in% 0 | nothing), ]
}

component_term <- function(component, seen) {
  if (is.null(seen$sample)) return(value_terms(component, seen))
  each <- vapply(split(seen, seen$sample), composition_terms, c(short = 0, full = 0),
                 component = component)
  n <- seen$n
  if (component$likelihood == "dirichlet_multinomial") {
    beta <- concentration_of(component, n)
    n <- n * (1 + beta) / (n + beta)
  }
  sd <- sqrt(seen$predicted * (1 - seen$predicted) / n)
  c(as.list(rowSums(each)),
    list(residuals = (seen$value - seen$predicted) / sd, count = ncol(each)))
}

fit_rows <- function(label, seen, term) {
  if (nrow(seen) == 0) return(NULL)
  seen$item <- ifelse(seen$item == "", label, paste(label, seen$item))
  residuals <- term$residuals[is.finite(term$residuals)]
  place <- do.call(paste, c(lapply(seen[c(place_columns, "item")], csv_text), sep = ","))
  put <- function(quantity, values) {
    lines <- sprintf("%s,%s,%.17g", quantity, place, values)
    list(quantity = quantity, lines = lines[is.finite(values)])
  }
  c(list(put("predicted", seen$predicted), put("residual", term$residuals)),
    rows("residual_rmse", sqrt(mean(residuals^2)), item = label))
}

# SDD 65 and 66 for the values of `deviations` as they are given, if they act on an age in `acts`.
deviation_term <- function(model, block, acts, as_printed) {
  cells <- which(rep_len(acts, model$cells * model$steps))
  cells <- cells[!duplicated(offsets(model, block$deviations, 1)[cells])]
  sigma <- expand(model, field(block, "sigma", 0), 1)[cells]
  deviations <- expand(model, block$deviations, 1)[cells]
  full <- -sum(dnorm(deviations, -as_printed * sigma^2 / 2, sigma, log = TRUE))
  list(full = full, short = full - length(deviations) * log(2 * pi) / 2)
}

# The values of the parameter at a path. Names may hold dots, and default to positions.
values_at_path <- function(node, path) {
  labels <- names(node)
  if (is.null(labels)) labels <- unlist(Map(field, node, "name", seq_along(node)))
  if (path %in% labels) return(values_of(node[[match(path, labels)]]))
  inside <- which(startsWith(path, paste0(labels, ".")))
  if (length(inside) == 0) stop("a prior or penalty needs the case to give ", path)
  k <- inside[which.max(nchar(labels[inside]))]
  values_at_path(node[[k]], substring(path, nchar(labels[k]) + 2))
}

prior_or_penalty <- function(block, case) {
  x <- unlist(lapply(block$parameter, values_at_path, node = case))
  get <- function(name) values_of(block[[name]])
  sum(switch(
    block$model,
    normal = -dnorm(x, get("mean"), get("sd"), log = TRUE),
    lognormal = -dlnorm(x, get("mean_log"), get("sd_log"), log = TRUE),
    beta = -dbeta(x, get("alpha"), get("beta"), log = TRUE),
    gamma = -dgamma(x, get("shape"), get("rate"), log = TRUE),
    uniform = -dunif(x, get("lower"), get("upper"), log = TRUE),
    multivariate_normal = {
      covariance <- matrix(get("covariance"), length(x))
      (mahalanobis(x, get("means"), covariance) + determinant(2 * pi * covariance)$modulus) / 2
    },
    squares = x^2, sum = sum(x)^2, differences = diff(x)^2
  ))
}

is_active <- function(block) field(block, "active", TRUE)

weighted <- function(block, label, value) setNames(field(block, "weight", 1) * value, label)

deviations_parts <- function(case, model, form) {
  unlist(lapply(case$populations, function(population) {
    lapply(c("recruitment", "initial"), function(kind) {
      name <- paste0(kind, "_deviations")
      settings <- case[["observations"]][[name]]
      if (is.null(population[[kind]][["deviations"]]) || !is_active(settings)) return(NULL)
      term <- deviation_term(model, population[[kind]], model$first == (kind == "recruitment"),
                             field(settings, "as_printed", FALSE))
      weighted(settings, paste0(name, ".", population$name), term[[form]])
    })
  }))
}

parameter_parts <- function(case) {
  unlist(lapply(c("priors", "penalties"), function(kind) {
    unname(Map(function(block, k) {
      if (!is_active(block)) return(NULL)
      weighted(block, paste0(kind, ".", field(block, "name", k)), prior_or_penalty(block, case))
    }, case[[kind]], seq_along(case[[kind]])))
  }))
}

# The objective of the case in the file `path`, whose run gave `stocks` and `table`.
objective_rows <- function(path, model, stocks, table) {
  case <- jsonlite::read_json(path)
  if (!any(c("observations", "priors", "penalties") %in% names(case))) return(NULL)
  block <- case[["observations"]]
  form <- if (field(block, "full_densities", FALSE)) "full" else "short"
  components <- if (!is.null(block[["file"]])) Filter(is_active, block[["components"]])
  observed <- if (length(components) > 0) read_long(file.path(dirname(path), block$file))
  run <- list(model = model, stocks = stocks, table = table)
  data <- lapply(components, component_data, observed, run, unlist(block[["length_bins"]]))
  terms <- Map(component_term, components, data)
  labels <- lapply(components, component_label)
  parts <- c(unlist(Map(weighted, components, labels, lapply(terms, `[[`, form))),
             deviations_parts(case, model, form), parameter_parts(case))
  c(rows("objective", c(sum(parts), parts), item = c("", names(parts))),
    rows("log_likelihood", -sum(vapply(terms, `[[`, 0, "full"))),
    rows("observation_count", sum(vapply(terms, `[[`, 0, "count"))),
    do.call(c, Map(fit_rows, labels, data, terms)))
}

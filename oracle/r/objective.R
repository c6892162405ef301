# The objective (SDD 62-72 and App. 6) as docs/objective.md has it: the sum of its parts.

component_label <- function(component) {
  choices <- unlist(component[c("quantity", "fleet", "population", "area")])
  field(component, "name", paste(choices, collapse = "."))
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
    if (length(residuals) > 0) rows("residual_rmse", sqrt(mean(residuals^2)), item = label),
    do.call(c, unname(Map(rows, names(term$weights), term$weights, item = label))))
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

deviations_parts <- function(case, model) {
  unlist(Map(function(given, population) {
    acts <- list(recruitment = outer(model$first, population$recruitment$acts, "&"),
                 initial = !model$first, survival = survival_acts(model))
    lapply(names(acts), function(kind) {
      name <- paste0(kind, "_deviations")
      settings <- case[["observations"]][[name]]
      if (is.null(given[[kind]][["deviations"]]) || !is_active(settings)) return(NULL)
      pieces <- deviation_pieces(model, given[[kind]], acts[[kind]],
                                 field(settings, "as_printed", FALSE))
      weighted(settings, paste0(name, ".", given$name),
               with_constants(settings, pieces, case[["observations"]]))
    })
  }, case$populations, model$populations))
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
  components <- if (!is.null(block[["file"]])) Filter(is_active, block[["components"]])
  observed <- if (length(components) > 0) read_long(file.path(dirname(path), block$file))
  run <- list(model = model, stocks = stocks, table = table)
  data <- lapply(components, component_data, observed, run, unlist(block[["length_bins"]]))
  terms <- Map(component_term, components, data)
  labels <- lapply(components, component_label)
  values <- Map(with_constants, components, lapply(terms, `[[`, "pieces"), list(block))
  parts <- c(unlist(Map(weighted, components, labels, values)), deviations_parts(case, model),
             parameter_parts(case))
  c(rows("objective", c(sum(parts), parts), item = c("", names(parts))),
    rows("log_likelihood", -sum(vapply(terms, function(term) term$pieces[["full"]], 0))),
    rows("observation_count", sum(vapply(terms, `[[`, 0, "count"))),
    # Which values `estimate` frees is not worked out here.
    if (length(case[["estimate"]]) == 0) rows("parameter_count", 0),
    do.call(c, Map(fit_rows, labels, data, terms)))
}

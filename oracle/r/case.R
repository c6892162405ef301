# Reading a case, which is taken to be valid. Every parameter becomes a matrix with a row for each
# cell (age fastest, then area, then sex) and a column for each step (season fastest, then year).

# Lists are read by exact name: `$` would take `time` for an absent `t`, or `fleets` for `f`.
field <- function(block, name, default = NULL) {
  if (is.null(block[[name]])) default else block[[name]]
}

# Stops at what is not implemented here, which an adapter calls unsupported.
decline <- function(...) stop(errorCondition(paste0(...), class = "unsupported"))

# Stops at a key that `known` lacks. `known` holds each kind of block's keys, under the block's path
# without names. Any other block is a parameter's array, or a range.
refuse_unknown <- function(node, known, who, kind = "case", place = NULL) {
  keys <- names(node)
  allowed <- strsplit(field(known, kind, "by values first last"), "\\s+")[[1]]
  for (key in setdiff(keys, allowed)) {
    decline(who, " does not know the field ", paste(c(place, key), collapse = "."))
  }
  for (i in which(vapply(node, is.list, TRUE))) {
    if (is.null(keys)) {
      refuse_unknown(node[[i]], known, who, kind, c(place, field(node[[i]], "name", i)))
    } else {
      inner <- paste(c(setdiff(kind, "case"), keys[i]), collapse = ".")
      refuse_unknown(node[[i]], known, who, inner, c(place, keys[i]))
    }
  }
}

# A field that holds one of some words, by default the first.
choice <- function(block, name, words) {
  word <- field(block, name, words[1])
  if (!word %in% words) decline(name, ": expected one of ", toString(words), ", found ", word)
  word
}

read_domain <- function(case) {
  ages <- case$ages$first:case$ages$plus
  years <- case$years$first:case$years$last
  areas <- if (is.null(case$areas)) "1" else unlist(case$areas)
  sexes <- unlist(field(case, "sexes", c("female", "male")))
  seasons <- unlist(field(case, "seasons", 1))
  cell <- as.list(expand.grid(age = seq_along(ages), area = seq_along(areas),
                              sex = seq_along(sexes)))
  step <- as.list(expand.grid(season = seq_along(seasons), year = seq_along(years)))
  cells <- length(cell$age)
  steps <- length(step$year)
  female <- cell$sex == match("female", sexes, nomatch = 1)
  first <- cell$age == 1
  plus <- cell$age == length(ages)
  list(
    ages = ages, years = years, areas = areas, sexes = sexes, seasons = seasons,
    starts = cumsum(c(0, seasons))[seq_along(seasons)],
    cell = cell, step = step, cells = cells, steps = steps,
    age = ages[cell$age], female = female, first = first, plus = plus, lead = first & female,
    ageing = diag(cells)[, seq_len(cells) + !plus, drop = FALSE],
    index = c(lapply(cell, rep, times = steps), lapply(step, rep, each = cells)),
    size = c(population = length(case$populations), area = length(areas), sex = length(sexes),
             age = length(ages), year = length(years), season = length(seasons))
  )
}

by_step <- function(model, values) matrix(values, model$cells, model$steps, byrow = TRUE)
by_group <- function(model, values) colSums(matrix(values, length(model$ages)))
by_area <- function(model, values) rowSums(matrix(by_group(model, values), length(model$areas)))
step_of <- function(model, year, season) (year - 1) * length(model$seasons) + season
axes_of <- function(parameter) if (is.list(parameter)) unlist(parameter[["by"]])

# For each cell and step, the number of entries of `values` that come before its own.
offsets <- function(model, parameter, population) {
  index <- c(model$index, population = population)
  offset <- numeric(model$cells * model$steps)
  for (axis in axes_of(parameter)) offset <- offset * model$size[[axis]] + index[[axis]] - 1
  offset
}

values_of <- function(parameter) {
  as.numeric(unlist(if (is.null(names(parameter))) parameter else parameter[["values"]]))
}

expand <- function(model, parameter, population) {
  matrix(values_of(parameter)[offsets(model, parameter, population) + 1], model$cells)
}

links_on <- function(model, path) Filter(function(link) link$parameter == path, model$links)

apply_link <- function(link, value, x) {
  effect <- link$coefficient * x
  if (field(link, "form", "additive") == "additive") value + effect else value * exp(effect)
}

# A function(name, default) that gives a block's parameters with their links applied.
parameters <- function(model, block, path, population) {
  function(name, default = NULL) {
    given <- field(block, name, default)
    if (is.null(given)) return(NULL)
    value <- expand(model, given, population)
    for (link in links_on(model, paste0(path, ".", name))) {
      value <- apply_link(link, value, model$series[[link$series]])
    }
    value
  }
}

# A [from][to] parameter as an array [cell of origin, step, destination].
read_matrix <- function(model, given, path, shares = TRUE) {
  areas <- length(model$areas)
  if (is.null(given)) given <- diag(areas)
  row <- (offsets(model, given, 1) * areas + model$index$area - 1) * areas
  value <- matrix(values_of(given)[outer(row, seq_len(areas), "+")], ncol = areas)
  open <- value != 0
  links <- links_on(model, path)
  for (link in links) {
    x <- t(model$series[[link$series]][model$lead, model$index$season +
                                         (model$index$year - 1) * length(model$seasons),
                                       drop = FALSE])
    value <- apply_link(link, value, x) * open
  }
  if (shares && length(links) > 0) value <- ratio(value, rowSums(value))
  array(value, c(model$cells, model$steps, areas))
}

in_areas <- function(model, names) is.null(names) | model$areas %in% unlist(names)

# Positions in `labels` of a block with `first` and `last`.
window_of <- function(block, labels, default) {
  if (is.null(block)) default else match(block$first:block$last, labels)
}

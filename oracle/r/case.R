# Reading a case, which is taken to be valid. Every parameter becomes a matrix with a row for each
# cell (age fastest, then area, then sex) and a column for each step (season fastest, then year).

# Lists are read by exact name: `$` would take `time` for an absent `t`, or `fleets` for `f`.
field <- function(block, name, default = NULL) {
  if (is.null(block[[name]])) default else block[[name]]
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
read_matrix <- function(model, given, path) {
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
  if (length(links) > 0) value <- ratio(value, rowSums(value))
  array(value, c(model$cells, model$steps, areas))
}

in_areas <- function(model, names) is.null(names) | model$areas %in% unlist(names)

# When an event happens: its time of year, the steps that hold it and how far through them it is.
read_event <- function(model, given, time) {
  season <- model$step$season
  on <- "season" %in% axes_of(given) | findInterval(time[1, ] + 1e-12, model$starts) == season
  into <- time - by_step(model, model$starts[season])
  list(time = time, on = on, x = pmax(into, 0) / by_step(model, model$seasons[season]))
}

read_gear <- function(gear, kind, model, population) {
  path <- paste0(kind, ".", gear$name)
  get <- parameters(model, gear, path, population)
  works <- in_areas(model, gear[["area"]])
  middle <- list(by = "season", values = model$starts + model$seasons / 2)
  selectivity <- ogive(model, gear$selectivity, paste0(path, ".selectivity"), population)
  c(read_event(model, gear[["time"]], get("time", if (kind == "fleets") middle else 0)),
    list(name = gear$name, works = works, selectivity = selectivity * works[model$cell$area],
         weight_at_age = get("weight_at_age"), catchability = get("catchability", 1),
         f = get("f", 0), initial_f = get("initial_f", 0),
         given = get("catch")[1, ], initial_catch = get("initial_catch")[1],
         in_numbers = field(gear, "catch_unit", "biomass") == "numbers"))
}

read_recruitment <- function(model, population, path) {
  block <- population$recruitment
  get <- parameters(model, block, path, 1)
  by_place <- function(name, default = NULL) get(name, default)[model$lead, , drop = FALSE]
  natal <- block[["natal_area"]]
  seasonal <- "season" %in% axes_of(population[["spawning_time"]])
  lengths <- list(by = "season", values = model$seasons)
  females <- if (length(model$sexes) == 1) expand(model, 1, 1) else get("female_fraction", 0.5)
  list(
    model = block$model, natal = !is.null(natal),
    from_eggs = identical(field(block, "spawning_output", population$spawning_output), "eggs"),
    produces = in_areas(model, population[["habitat"]]) & in_areas(model, natal) &
      in_areas(model, block[["spawning_areas"]]),
    curve = sapply(c("r0", "steepness", "alpha", "beta", "c"), by_place, simplify = FALSE),
    share = by_place("season_share", if (seasonal) lengths else 1),
    females = females[model$lead, , drop = FALSE],
    distribution = read_matrix(model, block[["distribution"]], paste0(path, ".distribution")),
    multiplier = deviation_multiplier(
      model, by_place("deviations", 0), by_place("sigma", 0), by_place("autocorrelation", 0),
      !is.null(block[["deviations"]]) && field(block, "bias_correction", TRUE)
    )
  )
}

read_initial <- function(model, block, path) {
  get <- parameters(model, block, path, 1)
  correct <- !is.null(block[["deviations"]]) && field(block, "bias_correction", TRUE)
  list(numbers = get("numbers")[, 1],
       multiplier = exp(get("deviations", 0) - correct * get("sigma", 0)^2 / 2)[, 1])
}

read_population <- function(index, model, case) {
  block <- case$populations[[index]]
  path <- paste0("populations.", block$name)
  at <- function(name) paste0(path, ".", name)
  part <- function(name) parameters(model, block[[name]], at(name), index)
  get <- parameters(model, block, path, index)
  mortality <- block$natural_mortality
  yearly <- if ("model" %in% names(mortality)) {
    longevity_mortality(mortality$model, part("natural_mortality")("maximum_age"))
  } else {
    get("natural_mortality")
  }
  weight <- part("weight")
  population <- list(
    name = block$name, m = yearly * by_step(model, model$seasons[model$step$season]),
    growth = growth_curve(block[["growth"]]$model, part("growth")),
    weight = sapply(c("a", "b", "at_age", "time"), weight, simplify = FALSE),
    maturity = ogive(model, block$maturity, at("maturity"), index),
    fecundity = if (!is.null(block[["fecundity"]])) {
      sapply(c("eggs_per_weight", "intercept", "slope"), part("fecundity"), simplify = FALSE)
    },
    spawning = c(read_event(model, block[["spawning_time"]], get("spawning_time", 0)),
                 list(weight_at_age = weight("spawning_at_age"))),
    recruitment = read_recruitment(model, block, at("recruitment")),
    movement = read_matrix(model, block[["movement"]], at("movement")),
    initial = read_initial(model, block[["initial"]], at("initial")),
    fleets = lapply(case[["fleets"]], read_gear, "fleets", model, index),
    surveys = lapply(case[["surveys"]], read_gear, "surveys", model, index)
  )
  gamma <- weight("density_dependence", 0)
  population$crowding <- if (any(gamma != 0)) {
    gamma / (weight("a") * population$growth(Inf)^weight("b"))
  } else {
    gamma
  }
  population$uses <- read_uses(model, population)
  population
}

build_model <- function(case) {
  model <- read_domain(case)
  model$conventions <- field(case, "conventions", "design")
  model$plus_group <- case[["plus_group"]]
  model$equilibrium <- modifyList(list(method = "solve", tolerance = 1e-6, max_iterations = 1000),
                                  as.list(case[["equilibrium"]]))
  model$removal <- modifyList(
    list(method = "baranov", max_f = 5, season_fraction = 0.5, max_harvest = 0.95),
    as.list(case[["removal"]])
  )
  model$links <- as.list(case[["links"]])
  model$series <- list()
  for (series in case[["environment"]]) {
    model$series[[series$name]] <- expand(model, series$value, 1)
  }
  model$populations <- lapply(seq_along(case$populations), read_population, model, case)
  model
}

read_model <- function(path) build_model(jsonlite::read_json(path))

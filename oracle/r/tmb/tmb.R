# A case as a TMB model (masref_tmb.cpp), for exact derivatives. Whole parameters are freed.

# All that the template covers. Each curve's fields are those of its one model.
tmb_fields <- list(
  case = "masref title ages years sexes areas populations fleets surveys observations priors
    estimate",
  ages = "first plus",
  populations = "name natural_mortality weight maturity spawning_time recruitment movement",
  populations.weight = "model at_age",
  populations.maturity = "model a50 slope",
  populations.recruitment = "model r0 steepness female_fraction distribution deviations sigma
    bias_correction",
  fleets = "name area selectivity time f initial_f",
  fleets.selectivity = "model a50 slope",
  surveys = "name area selectivity time catchability",
  surveys.selectivity = "model a50 slope",
  observations = "file components",
  observations.components = "name quantity fleet likelihood cv n weight bias_correction",
  priors = "name parameter model mean_log sd_log",
  estimate = "parameter scale phase lower upper"
)

tmb_check <- function(case) {
  refuse_unknown(case, tmb_fields, "the TMB model")
  recruitment <- case$populations[[1]]$recruitment
  choice(recruitment, "model", "beverton_holt")
  if (length(case$populations) > 1 || "year" %in% axes_of(recruitment$sigma)) {
    stop("the TMB model has one population, whose sigma does not vary by year")
  }
  for (component in case$observations$components) {
    choice(component, "likelihood", c("lognormal", "multinomial"))
    choice(component, "quantity",
           outer(c("catch", "survey"), c("numbers", "biomass", "proportion"), paste, sep = "_"))
  }
}

# Compiles the template once into a folder under `cache`, named after all that the build depends on.
tmb_load <- function(template, cache, flags) {
  key <- paste(tools::md5sum(template), flags, getRversion(), utils::packageVersion("TMB"))
  folder <- file.path(cache, gsub("[^[:alnum:].]+", "-", key))
  built <- TMB::dynlib(file.path(folder, "masref_tmb"))
  if (!file.exists(built)) {
    work <- tempfile()
    dir.create(work)
    file.copy(template, work)
    before <- setwd(work)
    on.exit(setwd(before))
    TMB::compile("masref_tmb.cpp", flags = paste(flags, "-w"))
    dir.create(folder, recursive = TRUE, showWarnings = FALSE)
    file.copy(TMB::dynlib("masref_tmb"), paste0(built, ".part"), overwrite = TRUE)
    file.rename(paste0(built, ".part"), built)
  }
  invisible(dyn.load(built))
}

# Gathers the parameters' values into one vector. `slots` adds a parameter, and gives the place of
# its value (of a matrix, its row's first) for each cell and year, counted from 0.
tmb_store <- function(model) {
  values <- numeric()
  places <- list()
  slots <- function(path, given, is_matrix = FALSE) {
    first <- length(values)
    values <<- c(values, values_of(given))
    places[[path]] <<- seq(first, length(values) - 1)
    offset <- offsets(model, given, 1)
    areas <- length(model$areas)
    if (is_matrix) offset <- (offset * areas + model$index$area - 1) * areas
    matrix(as.integer(first + offset), model$cells)
  }
  list(slots = slots, values = function() values, of = function(path) places[[path]])
}

tmb_population <- function(population, model, store) {
  get <- function(path, default = NULL, ...) {
    given <- Reduce(function(block, key) block[[key]], strsplit(path, "[.]")[[1]], population)
    store$slots(paste("populations", population$name, path, sep = "."),
                if (is.null(given)) default else given, ...)
  }
  stay <- diag(length(model$areas))
  list(m = get("natural_mortality"), weight = get("weight.at_age"),
       spawning_time = get("spawning_time", 0), mature_a50 = get("maturity.a50"),
       mature_slope = get("maturity.slope"), r0 = get("recruitment.r0"),
       steepness = get("recruitment.steepness"), deviation = get("recruitment.deviations"),
       female_fraction = get("recruitment.female_fraction", 0.5), sigma = get("recruitment.sigma"),
       bias_correction = as.integer(field(population$recruitment, "bias_correction", TRUE)),
       movement = get("movement", stay, TRUE),
       distribution = get("recruitment.distribution", stay, TRUE))
}

tmb_gears <- function(case, model, store) {
  gears <- c(case$fleets, case$surveys)
  kinds <- rep(c("fleets", "surveys"), c(length(case$fleets), length(case$surveys)))
  each <- Map(function(gear, kind) {
    get <- function(key, given = field(gear, key, 0)) {
      store$slots(paste(kind, gear$name, key, sep = "."), given)
    }
    list(a50 = get("selectivity.a50", gear$selectivity$a50),
         slope = get("selectivity.slope", gear$selectivity$slope), time = get("time"),
         level = get(if (kind == "fleets") "f" else "catchability"), initial_f = get("initial_f"),
         works = 0L + in_areas(model, gear[["area"]])[model$cell$area])
  }, gears, kinds)
  keys <- names(each[[1]])
  c(setNames(lapply(keys, function(key) do.call(cbind, lapply(each, `[[`, key))), keys),
    list(fleets = length(case$fleets), gears = length(gears)))
}

# Lognormal totals and multinomial age compositions, by gear and year.
tmb_observations <- function(case, model, folder) {
  rows <- utils::read.csv(file.path(folder, case$observations$file))
  gears <- vapply(c(case$fleets, case$surveys), `[[`, "", "name")
  used <- do.call(rbind, lapply(case$observations$components, function(component) {
    own <- rows[rows$quantity == component$quantity & rows$fleet == component$fleet, ]
    error <- function(key) ifelse(is.na(own[[key]]), field(component, key, NA), own[[key]])
    share <- component$likelihood == "multinomial"
    spread <- if (share) error("n") else sqrt(log1p(error("cv")^2))
    column <- (match(own$fleet, gears) - 1) * model$steps + match(own$year, model$years) - 1
    data.frame(column = column + grepl("biomass", own$quantity) * length(gears) * model$steps,
               age = if (share) own$age else 0, value = own$value, spread = spread,
               shift = field(component, "bias_correction", TRUE) * spread^2 / 2,
               weight = field(component, "weight", 1))
  }))
  totals <- unique(rbind(used[c("column", "age")], data.frame(column = used$column, age = 0)))
  total_of <- function(age) match(paste(used$column, age), paste(totals$column, totals$age)) - 1
  addends <- do.call(rbind, Map(function(total, column, age) {
    cbind(total - 1, column * model$cells + which(age == 0 | model$age == age) - 1)
  }, seq_len(nrow(totals)), totals$column, totals$age))
  list(addends = addends, total_count = nrow(totals),
       datum = cbind(total_of(used$age), ifelse(used$age == 0, -1, total_of(0))),
       observed = as.matrix(used[c("value", "spread", "shift", "weight")]))
}

# A row of shares is estimated as the logs of its other entries above 0 over the diagonal one.
tmb_free <- function(entry, model, store) {
  slot <- store$of(entry$parameter)
  value <- store$values()[slot + 1]
  low <- field(entry, "lower", 0)
  high <- field(entry, "upper", 1)
  scale <- match(field(entry, "scale", "linear"), c("linear", "log", "logit")) - 1
  free <- data.frame(slot, scale, reference = -1, low, high,
                     x = switch(scale + 1, value, log(value), qlogis((value - low) / (high - low))))
  if (!grepl("[.](movement|distribution)$", entry$parameter)) return(free)
  areas <- length(model$areas)
  row <- (seq_along(slot) - 1) %/% areas
  diagonal <- row * areas + row %% areas + 1
  free[c("scale", "reference", "x")] <- list(3, slot[diagonal], log(value / value[diagonal]))
  free[value > 0 & slot != slot[diagonal], ]
}

# The template's data, and the case's values on their estimation scales.
tmb_inputs <- function(path) {
  case <- jsonlite::read_json(path)
  tmb_check(case)
  model <- read_domain(case)
  store <- tmb_store(model)
  population <- tmb_population(case$populations[[1]], model, store)
  gears <- tmb_gears(case, model, store)
  free <- do.call(rbind, lapply(case$estimate, tmb_free, model, store))
  priors <- do.call(rbind, c(list(matrix(0, 0, 3)), lapply(case$priors, function(prior) {
    cbind(store$of(prior$parameter), prior$mean_log, prior$sd_log)
  })))
  data <- c(population, gears, tmb_observations(case, model, dirname(path)), list(
    ages = length(model$ages), areas = length(model$areas), sexes = length(model$sexes),
    years = model$steps, given = store$values(),
    freed = as.matrix(free[c("slot", "scale", "reference")]),
    ends = as.matrix(free[c("low", "high")]),
    normal = unique(cbind(c(population$deviation), c(population$sigma))),
    prior_slot = priors[, 1], prior = priors[, 2:3, drop = FALSE]
  ))
  list(data = data, x = free$x)
}

tmb_model <- function(inputs) {
  TMB::MakeADFun(inputs$data, list(x = inputs$x), DLL = "masref_tmb", silent = TRUE)
}

# As TMB's users fit: nlminb, then Newton steps, then sdreport.
tmb_fit <- function(inputs, newton_steps = 3) {
  model <- tmb_model(inputs)
  x <- stats::nlminb(model$par, model$fn, model$gr,
                     control = list(iter.max = 1e4, eval.max = 1e4))$par
  for (step in seq_len(newton_steps)) x <- x - solve(model$he(x), drop(model$gr(x)))
  report <- TMB::sdreport(model, x, hessian.fixed = model$he(x))
  list(objective = model$fn(x), covariance = report$cov.fixed,
       value = split(unname(report$value), names(report$value)),
       se = split(report$sd, names(report$value)))
}

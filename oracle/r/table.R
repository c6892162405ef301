# The result table. A block of rows is a list of its quantity and its lines.

csv_text <- function(text) {
  ifelse(grepl("[\",\r\n]|^\\s|\\s$", text), paste0("\"", gsub("\"", "\"\"", text), "\""), text)
}

# `values` run over the axes named in `...`, the first fastest; each axis is given as its labels.
rows <- function(quantity, values, ..., keep = TRUE) {
  axes <- list(...)
  stopifnot(length(values) == prod(lengths(axes)))
  columns <- list(population = "", area = "", fleet = "", sex = "", age = "", year = "",
                  season = "", item = "")
  each <- 1
  for (axis in names(axes)) {
    labels <- csv_text(as.character(axes[[axis]]))
    columns[[axis]] <- rep(labels, each = each, length.out = length(values))
    each <- each * length(labels)
  }
  lines <- do.call(paste, c(quantity, columns, list(sprintf("%.17g", values + 0)), sep = ","))
  list(list(quantity = quantity, lines = lines[keep]))
}

season_labels <- function(model) if (length(model$seasons) == 1) "" else seq_along(model$seasons)

# Rows of values [cell, group or area; step], in the steps `on` and the areas `works`.
step_rows <- function(model, quantity, values, grain, on = TRUE, works = TRUE, ...) {
  axes <- list(age = model$ages, area = model$areas, sex = model$sexes)
  axes <- axes[switch(grain, cell = 1:3, group = 2:3, area = 2)]
  here <- rep(rep_len(works, length(model$areas)), each = max(1, length(axes[["age"]])),
              length.out = prod(lengths(axes)))
  do.call(rows, c(list(quantity, values), axes,
                  list(season = season_labels(model), year = model$years, ...,
                       keep = c(outer(here, rep_len(on, model$steps), "&")))))
}

cell_rows <- function(model, quantity, values, population) {
  rows(quantity, values, age = model$ages, area = model$areas, sex = model$sexes,
       population = population)
}

equilibrium_rows <- function(model, start) {
  seasons <- season_labels(model)
  names <- vapply(model$populations, `[[`, "", "name")
  table <- rows("initial_collapsed", start$collapsed, population = names)
  for (kind in c("unfished", "initial")) {
    count <- start[[kind]][[1]]$iterations
    if (!is.null(count)) table <- c(table, rows(paste0(kind, "_iterations"), count))
    for (p in seq_along(names)) {
      state <- start[[kind]][[p]]
      on <- model$populations[[p]]$spawning$on[seq_along(seasons)]
      table <- c(table, cell_rows(model, paste0(kind, "_numbers"), state$numbers, names[p]),
                 rows(paste0(kind, "_spawning_biomass"), state$biomass, area = model$areas,
                      sex = model$sexes, season = seasons, population = names[p],
                      keep = rep(on, each = nrow(state$biomass))))
    }
  }
  fleets <- model$populations[[1]]$fleets
  for (p in seq_along(names)) for (k in seq_along(fleets)) {
    f <- sapply(start$initial[[p]]$f, function(f) f[model$lead, k])
    table <- c(table, rows("initial_fishing_mortality", f, area = model$areas, season = seasons,
                           population = names[p], fleet = fleets[[k]]$name,
                           keep = fleets[[k]]$works))
  }
  table
}

# Something from each of a stock's records, with a column for each step.
series <- function(stock, pick) do.call(cbind, lapply(stock$records, pick))

age_shares <- function(model, values) {
  ratio(values, rep(by_group(model, values), each = length(model$ages)))
}

stock_rows <- function(stock, model) {
  population <- stock$population
  put <- function(quantity, values, grain = "cell", on = TRUE) {
    if (is.null(values)) return(NULL)
    step_rows(model, quantity, values, grain, on, population = population$name)
  }
  on <- population$spawning$on
  numbers <- series(stock, function(r) r$numbers)
  weight <- series(stock, function(r) r$size$weight[, 1])
  flows <- lapply(seq_len(model$steps), ledger, model, stock)
  c(put("natural_mortality", population$m),
    put("total_mortality", series(stock, function(r) r$z - log1p(-r$pulsed))),
    put("length", series(stock, function(r) r$size$length[, 1])),
    put("weight", weight),
    put("spawning_weight", series(stock, function(r) r$size$weight[, 2]), on = on),
    put("maturity", population$maturity, on = on),
    put("numbers", numbers),
    put("biomass", numbers * weight),
    put("spawning_biomass", series(stock, function(r) r$biomass), "group", on),
    put("eggs", series(stock, function(r) r$eggs), "area", on),
    do.call(c, lapply(names(flows[[1]]), function(x) put(x, sapply(flows, `[[`, x), "group"))),
    cell_rows(model, "final_numbers", stock$numbers, population$name),
    cell_rows(model, "final_biomass", stock$numbers * stock$final_weight, population$name))
}

# A fleet's or a survey's predictions for one stock, each [cell, step]. Fleets are numbered first.
predict_gear <- function(model, stock, k) {
  population <- stock$population
  gear <- c(population$fleets, population$surveys)[[k]]
  weight <- series(stock, function(r) r$size$weight[, 2 + k])
  selected <- series(stock, function(r) r$numbers) * gear$selectivity
  numbers <- if (k <= length(population$fleets)) {
    series(stock, function(r) r$caught[, k])
  } else {
    gear$catchability * gear$selectivity *
      series(stock, function(r) r$way$alive(r$numbers, gear$x[, r$step] * gear$on[r$step]))
  }
  list(gear = gear, numbers = numbers, weight = weight, biomass = numbers * weight,
       exploitable = selected * weight)
}

gear_rows <- function(k, stock, model) {
  seen <- predict_gear(model, stock, k)
  fleet <- k <= length(stock$population$fleets)
  put <- function(quantity, values, grain = "cell") {
    step_rows(model, quantity, values, grain, fleet | seen$gear$on, seen$gear$works,
              population = stock$population$name, fleet = seen$gear$name)
  }
  taken <- function(kind, numbers) {
    c(put(paste0(kind, "_numbers"), numbers), put(paste0(kind, "_biomass"), numbers * seen$weight),
      put(paste0(kind, "_proportion"), age_shares(model, numbers)))
  }
  c(put("selectivity", seen$gear$selectivity),
    taken(if (fleet) "catch" else "survey", seen$numbers),
    if (seen$gear$discards) put("retention", seen$gear$retention),
    if (seen$gear$discards) taken("discard", series(stock, function(r) r$discarded[, k])),
    if (fleet) put("fishing_mortality", series(stock, function(r) r$f[model$lead, k]), "area"),
    if (fleet) put("exploitable_biomass", by_group(model, seen$exploitable), "group"))
}

# Harvest and exploitation rates, and shortfalls. The arrays are [area, step, population, fleet].
rate_rows <- function(model, stocks) {
  fleets <- stocks[[1]]$population$fleets
  if (length(fleets) == 0) return(NULL)
  shape <- c(length(model$areas), model$steps, length(stocks), length(fleets))
  areas <- function(values) c(rowsum(values, model$cell$area))
  seen <- do.call(c, lapply(seq_along(fleets), function(k) {
    lapply(stocks, predict_gear, model = model, k = k)
  }))
  caught <- array(sapply(seen, function(x) areas(x$biomass)), shape)
  exploitable <- array(sapply(seen, function(x) areas(x$exploitable)), shape)
  biomass <- array(sapply(stocks, function(stock) {
    areas(series(stock, function(r) r$numbers * r$size$weight[, 1]))
  }), shape[1:3])
  time <- list(season = season_labels(model), year = model$years)
  axes <- list(list(area = model$areas), time,
               list(population = vapply(model$populations, `[[`, "", "name")),
               list(fleet = vapply(fleets, `[[`, "", "name")))
  put <- function(quantity, whole, margin, keep = TRUE) {
    part <- c(apply(caught, margin, sum))
    whole <- c(apply(whole, margin[margin <= length(dim(whole))], sum))
    do.call(rows, c(list(quantity, ratio(part, whole)), do.call(c, axes[margin]),
                    keep = list(keep)))
  }
  works <- unlist(lapply(fleets, function(fleet) rep(fleet$works, prod(shape[2:3]))))
  shortfalls <- lapply(seq_along(fleets), function(k) {
    if (is.null(fleets[[k]]$given)) return(NULL)
    rows("catch_shortfall", series(stocks[[1]], function(r) r$shortfall[k]),
         season = time$season, year = time$year, fleet = fleets[[k]]$name)
  })
  c(put("harvest_rate", biomass, 1:4, works),
    do.call(c, lapply(list(1:2, 2:3, c(2, 4), 2), put, quantity = "harvest_rate", whole = biomass)),
    put("exploitation_rate", exploitable, 1:4, works),
    put("exploitation_rate", exploitable, c(2, 4)), do.call(c, shortfalls))
}

dynamic_rows <- function(model, stocks) {
  each <- lapply(stocks, function(stock) {
    gears <- seq_len(length(stock$population$uses) - 2)
    c(stock_rows(stock, model), do.call(c, lapply(gears, gear_rows, stock, model)))
  })
  c(do.call(c, each), rate_rows(model, stocks))
}

# Writes the quantities in `keep`, or all. The file is replaced only by a complete one.
write_table <- function(table, path, keep = character()) {
  quantities <- vapply(table, `[[`, "", "quantity")
  absent <- setdiff(keep, quantities)
  if (length(absent) > 0) stop("the result has no ", toString(absent))
  blocks <- order(match(quantities, quantities))
  if (length(keep) > 0) blocks <- blocks[quantities[blocks] %in% keep]
  lines <- table_lines(table[blocks])
  draft <- tempfile(tmpdir = dirname(path))
  on.exit(unlink(draft))
  writeLines(enc2utf8(lines), draft, useBytes = TRUE)
  if (!file.rename(draft, path)) stop("cannot write ", path)
}

table_lines <- function(table) {
  c("quantity,population,area,fleet,sex,age,year,season,item,value",
    unlist(lapply(table, `[[`, "lines")))
}

# Observations, and what a run predicts for each.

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

# The columns along which a quantity is a composition; NULL if it is none.
bin_columns <- function(quantity) {
  switch(sub("^(catch|survey|discard)_", "", quantity), proportion = , biomass_proportion = "age",
         sex_proportion = "sex", sex_age_proportion = c("sex", "age"), length_proportion = "item")
}

# The predictions for a component's rows. `run` holds the model, its stocks and their table.
predict_component <- function(component, seen, run, edges) {
  cells_of <- function(quantity) {
    read_long(text = table_lines(Filter(function(block) block$quantity == quantity, run$table)))
  }
  quantity <- component$quantity
  kind <- sub("_.*", "", quantity)
  bins <- bin_columns(quantity)
  scale <- values_of(field(component, "catchability", 1))
  rate_of <- c(catch_mean_weight = "catch_numbers", survey_mean_weight = "survey_numbers",
               harvest_rate = "biomass", exploitation_rate = "exploitable_biomass")
  if (quantity %in% names(rate_of)) {
    above <- cells_of(if (kind == "survey") "survey_biomass" else "catch_biomass")
    return(scale * c(ratio(totals_at(seen, above), totals_at(seen, cells_of(rate_of[quantity])))))
  }
  if (is.null(bins)) return(scale * c(totals_at(seen, cells_of(quantity))))
  numbers <- cells_of(paste0(kind, if (grepl("biomass", quantity)) "_biomass" else "_numbers"))
  all <- totals_at(replace(seen, bins, ""), numbers)
  if (!"item" %in% bins) return(c(ratio(totals_at(seen, numbers), all)))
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

# A component's rows that are not missing, with their predictions.
component_data <- function(component, observed, run, edges) {
  chosen <- observed$quantity == component$quantity
  for (name in intersect(names(component), c("fleet", "population", "area"))) {
    chosen <- chosen & observed[[name]] == component[[name]]
  }
  seen <- observed[chosen, ]
  seen$predicted <- predict_component(component, seen, run, edges)
  bins <- bin_columns(component$quantity)
  if (!is.null(bins)) {
    seen$n[is.na(seen$n)] <- field(component, "n", NA)
    seen$sample <- key_of(seen, setdiff(place_columns, bins))
    seen$position <- switch(tail(bins, 1), age = match(seen$age, run$model$ages),
                            sex = match(seen$sex, run$model$sexes),
                            item = match(as.numeric(seen$item), edges)) - 1
    seen$count <- prod(c(run$model$size, item = length(edges))[bins])
  }
  nothing <- is.null(bins) & seen$value == 0 & seen$predicted == 0
  seen[!(is.na(seen$value) | seen$n %in% 0 | nothing), ]
}

# The expected values are those of this model, which is written from the textbook equations.
source(system.file("example.R", package = "masref"), local = TRUE)

needs_program <- function() testthat::skip_if_not(masref_available(), "masref was not found")
audit <- function(...) suppressMessages(masref_audit(...))
table_of <- function(...) suppressMessages(masref_table(...))

# The case with other fields for its fleet or its population, as written and parsed again.
written <- function(fleet = list(), population = list(), ...) {
  changed <- case
  changed$fleets[[1]][names(fleet)] <- fleet
  changed$populations[[1]][names(population)] <- population
  changed[names(list(...))] <- list(...)
  jsonlite::read_json(masref_write_case(changed, tempfile()))
}
f_of <- function(f, ...) written(list(f = f), ...)$fleets[[1]]$f
movement_of <- function(x, ...) {
  written(population = list(movement = x), ...)$populations[[1]]$movement
}

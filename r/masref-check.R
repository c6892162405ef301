# Checks a model written in R against masref. It needs base R alone, and the masref program:
# the one named by the environment variable MASREF, or else the one on the PATH.
# masref_table makes a result table from arrays, and masref_compare holds it against a case.
# The R package in this folder is built on this file, which must go on working when copied alone.

masref_indices <- c("population", "area", "fleet", "sex", "age", "year", "season", "item")

# One quantity's rows, from a single number or an array whose dimnames are named after indices.
masref_rows <- function(quantity, values) {
  refuse <- function(...) stop(quantity, ": ", ..., call. = FALSE)
  if (!is.numeric(values)) refuse("expected a number or an array of numbers")
  labels <- dimnames(values)
  if (length(values) != 1 || length(labels) > 0) {
    if (length(labels) == 0 || is.null(names(labels)) || any(lengths(labels) == 0)) {
      refuse("expected dimnames on every dimension, like list(age = 0:9, year = 2001:2020)")
    }
    if (!all(names(labels) %in% masref_indices) || anyDuplicated(names(labels)) > 0) {
      refuse("found the dimensions ", toString(names(labels)),
             "; expected different ones among ", toString(masref_indices))
    }
  }
  rows <- data.frame(quantity = rep(quantity, length(values)))
  rows[masref_indices] <- ""
  if (length(labels) > 0) rows[names(labels)] <- expand.grid(labels, stringsAsFactors = FALSE)
  rows$value <- as.vector(values, "double")
  rows
}

# A result table from arrays, each given under the name of its quantity. An index that an array
# lacks stays blank, which means the total over it.
masref_table <- function(...) {
  arrays <- list(...)
  if (is.null(names(arrays)) || any(names(arrays) == "")) {
    stop("expected arrays under their quantities' names, like numbers = n", call. = FALSE)
  }
  do.call(rbind, unname(Map(masref_rows, names(arrays), arrays)))
}

# Writes every digit: write.csv alone keeps 15.
masref_write <- function(table, path) {
  table$value <- sprintf("%.17g", as.double(table$value))
  utils::write.csv(table, path, row.names = FALSE, fileEncoding = "UTF-8")
}

# Runs the program. A failed check is a result; bad input or a missing program is an error.
masref_call <- function(...) {
  program <- Sys.which(Sys.getenv("MASREF", "masref"))
  if (program == "") {
    stop("masref was not found: put it on the PATH, or set MASREF to the program's path",
         if (Sys.getenv("MASREF") != "") paste0(" (it is \"", Sys.getenv("MASREF"), "\")"),
         call. = FALSE)
  }
  lines <- suppressWarnings(system2(program, shQuote(c(...)), stdout = TRUE, stderr = TRUE))
  status <- c(attr(lines, "status"), 0)[1]
  report <- paste(lines, collapse = "\n")
  if (status > 1) stop(report, call. = FALSE)
  list(passed = status == 0, report = report)
}

# Holds a table against a case or a file of results. Further arguments go to `masref compare`,
# like "--rtol", 1e-6. With `strict`, a row that could not be checked fails too. Gives `passed`,
# and a `report` of what differs and why, with any warnings.
masref_compare <- function(expected, table, ..., strict = FALSE) {
  path <- tempfile(fileext = ".csv")
  on.exit(unlink(path))
  masref_write(table, path)
  masref_call("compare", path.expand(expected), path, ..., if (strict) "--strict")
}

# The reference's own results for a case, as a data frame.
masref_results <- function(case, command = "run", ...) {
  path <- tempfile(fileext = ".csv")
  on.exit(unlink(path))
  outcome <- masref_call(command, path.expand(case), ..., "-o", path)
  if (!outcome$passed) stop(outcome$report, call. = FALSE)
  table <- utils::read.csv(path, colClasses = "character", na.strings = NULL, encoding = "UTF-8")
  table$value <- as.numeric(table$value)
  table
}

# Running the program.

# masref-check.R must work alone when it is copied, so it holds the code that it shares with the
# package. It is read once, as the package is installed.
plain <- new.env(parent = baseenv())
sys.source(file.path("inst", "masref-check.R"), plain, keep.source = FALSE)

masref_call <- function(...) {
  outcome <- plain$masref_call(...)
  Encoding(outcome$report) <- "UTF-8"
  outcome
}

masref_write <- function(table, path) {
  if (!is.data.frame(table) || !"value" %in% names(table)) {
    refuse("table", "expected a data frame with a column \"value\", as from masref_table()")
  }
  plain$masref_write(table, path)
  invisible(path)
}

masref_available <- function() {
  unname(Sys.which(Sys.getenv("MASREF", "masref")) != "")
}

masref_results <- function(case, command = "run", ...) {
  in_scratch(function(folder) {
    plain$masref_results(case_file(case, folder), command, option_words(...))
  })
}

refuse <- function(place, ...) stop(place, ": ", ..., call. = FALSE)

`%or%` <- function(value, otherwise) if (is.null(value)) otherwise else value

# Calls `work` with a new folder, which is removed afterwards, and so is left out of errors.
in_scratch <- function(work) {
  folder <- tempfile("masref-")
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE))
  tryCatch(work(folder), simpleError = function(error) {
    error$message <- in_r_terms(conditionMessage(error), folder)
    stop(error)
  })
}

# What lies in the folder stands for the user's objects, which have no path and no lines.
without_folder <- function(text, folder) {
  text <- in_fit_terms(text, folder)
  text <- gsub(paste0("line [0-9]+ of (?=\\Q", folder, "/\\E)"), "in ", text, perl = TRUE)
  gsub(paste0(folder, "/"), "", text, fixed = TRUE)
}

# The same for a report or an error, whose remedies are put as R's arguments.
in_r_terms <- function(text, folder) {
  gsub("--read '([^'\"\\\\]*)'", "read = \"\\1\"", without_folder(text, folder))
}

# `f_step = 0.05` becomes --f-step 0.05, and `append = TRUE` --append. What has no name stays as is.
option_words <- function(...) {
  given <- list(...)
  flags <- if (is.null(names(given))) character(length(given)) else names(given)
  words <- Map(function(name, value) {
    flag <- paste0("--", chartr("_", "-", name))
    if (is.numeric(value)) value <- every_digit(value) # as.character() would follow OutDec.
    if (name == "") {
      as.character(value)
    } else if (isTRUE(value)) {
      flag
    } else if (length(value) > 0 && !isFALSE(value)) {
      rbind(flag, path.expand(as.character(value)))
    }
  }, flags, given)
  as.character(unlist(words))
}

# A file's name as an operand, which the program would take for an option if it began with "-".
operand <- function(path) sub("^-", "./-", path.expand(as.character(path)))

# The shorter of 15 and 17 digits that reads back exactly. R's own reading of numbers is not exact,
# so jsonlite's is the judge.
every_digit <- function(numbers) {
  numbers <- as.double(numbers)
  text <- sprintf("%.15g", numbers)
  finite <- which(is.finite(numbers))
  back <- jsonlite::parse_json(paste0("[", paste(text[finite], collapse = ","), "]"))
  inexact <- finite[as.double(unlist(back)) != numbers[finite]]
  text[inexact] <- sprintf("%.17g", numbers[inexact])
  text
}

write_utf8 <- function(lines, path) writeLines(enc2utf8(lines), path, useBytes = TRUE)

# r/masref-check.R, used as a scientist would use it: copied alone, and with base R.
helper <- tempfile(fileext = ".R")
stopifnot(file.copy(file.path(Sys.getenv("MASREF_SOURCE"), "r", "masref-check.R"), helper))
source(helper)
error_of <- function(call) tryCatch(is.null(call), error = conditionMessage)

folder <- file.path(tempdir(), "it's a $folder")
dir.create(folder)
case <- file.path(folder, "case.json")
stopifnot(masref_call("new", case)$passed)

# Analytic: the starter's unfished numbers and total mortality, from its parameters.
ages <- 1:6
m <- c(0.45, 0.3, 0.25, 0.25, 0.25, 0.25)
f <- c(0.1, 0.15, 0.25, 0.35, 0.45, 0.55, 0.5, 0.4, 0.3, 0.2, 0.15, 0.15)
survivors <- exp(-cumsum(c(0, m[-6]))) / c(1, 1, 1, 1, 1, 1 - exp(-m[6]))
unfished <- outer(survivors, 1e6 * c(0.48, 0.52))
dimnames(unfished) <- list(age = ages, sex = c("female", "male"))
z <- array(m + outer(stats::plogis(ages, 2.5, 0.5), f), c(6, 12, 1, 1, 1), list(
  age = ages, year = 2011:2022, sex = "male", area = "shelf", population = "stock"
))

table <- masref_table(unfished_numbers = unfished, total_mortality = z)
right <- masref_compare(case, table, "--rtol", 1e-13)
swapped <- unfished
dimnames(swapped)$sex <- c("male", "female")
wrong <- masref_compare(case, masref_table(unfished_numbers = swapped))
stopifnot(nrow(table) == 84, right$passed, !wrong$passed, grepl("unfished_numbers", wrong$report))

results <- masref_results(case)
stopifnot(
  masref_compare(case, results, "--rtol", 0)$passed,
  identical(masref_table(objective = 2)$value, 2),
  grepl("dimnames on every", error_of(masref_table(numbers = matrix(1:4, 2)))),
  grepl("dimnames on every", error_of(masref_table(recruits = 1:3))),
  grepl("dimensions yr", error_of(masref_table(recruits = array(1:2, 2, list(yr = 1:2))))),
  grepl("quantities' names", error_of(masref_table(unfished))),
  grepl("absent.json", error_of(masref_compare("absent.json", table)))
)

stopifnot(identical(names(right), c("passed", "report")), !isNamespaceLoaded("jsonlite"))

if (requireNamespace("testthat", quietly = TRUE)) {
  testthat::expect_success(testthat::expect(right$passed, right$report))
  testthat::expect_failure(testthat::expect(wrong$passed, wrong$report), "unfished_numbers")
}

Sys.setenv(MASREF = file.path(folder, "absent"))
stopifnot(grepl("was not found", error_of(masref_compare(case, table))))

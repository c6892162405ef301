# The R implementation and the TMB model stop at what they lack, and do not pass over it.
home <- Sys.getenv("MASREF_SOURCE")
source(file.path(home, "oracle/r/case.R"))
source(file.path(home, "oracle/r/tmb/tmb.R"))
case <- jsonlite::read_json(file.path(home, "examples", "two-area-fit.json"))
with_stock <- function(...) {
  case$populations[[1]] <- modifyList(case$populations[[1]], list(...))
  case
}

declined <- function(case, words, message) {
  files <- c(tempfile(), tempfile())
  jsonlite::write_json(case, files[1], auto_unbox = TRUE, digits = NA)
  said <- suppressWarnings(system2("Rscript", shQuote(c(file.path(home, "oracle/r/masref.R"), words,
                                                        files)), stdout = TRUE, stderr = TRUE))
  stopifnot(identical(attr(said, "status"), 77L), any(grepl(message, said)), !file.exists(files[2]))
}
declined(with_stock(recruitment = list(r0 = list(file = "r0.csv"))), "run",
         "does not know the field populations.hake.recruitment.r0.file$")
declined(with_stock(movement_timing = "at_spawning"), "run", "movement_timing: expected one of")
declined(case, c("forecast", "--rebuild", "0.5"), "unknown option --rebuild")
declined(c(case, list(forecast = list(replicates = 5))), "forecast", "needs --deviates")

tmb_check(case)
refusal <- function(case) tryCatch(tmb_check(case), error = conditionMessage)
logistic_normal <- case
logistic_normal$observations$components[[2]]$likelihood <- "logistic_normal"
stopifnot(
  grepl("field populations.hake.movement_timing$",
        refusal(with_stock(movement_timing = "after_ageing"))),
  grepl("sigma does not vary by year",
        refusal(with_stock(recruitment = list(sigma = list(by = "year", values = 1:10 / 10))))),
  grepl("found logistic_normal$", refusal(logistic_normal))
)

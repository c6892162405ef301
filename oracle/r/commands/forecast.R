# Without --deviates, the deterministic forecast as a run's table. Other words name what to keep.
command_forecast <- function(words) {
  line <- command_line(words, c("years", "f", "catch", "deviates"))
  words <- line$words
  options <- line$options
  if (length(words) < 2) {
    stop("usage: forecast CASE.json OUT.csv [--years N] [--f F | --catch C] [--deviates FILE]")
  }
  case <- jsonlite::read_json(words[1])
  block <- case[["forecast"]]
  random <- any(c("replicates", "risk") %in% names(block)) ||
    field(block$recruitment, "from", "curve") != "curve" ||
    any(values_of(block$recruitment$sigma) > 0, block$implementation$sigma > 0)
  if (random && is.null(options$deviates)) decline("a stochastic forecast needs --deviates")
  years <- as.numeric(field(options, "years", field(block, "years", 10)))
  forecast <- open_forecast(case, years)
  model <- forecast$model
  policy <- lapply(options[intersect(names(options), c("f", "catch"))], as.numeric)
  table <- if (is.null(options$deviates)) {
    stocks <- with_final_weights(model, run_replicate(forecast, policy))
    blocks <- c(equilibrium_rows(model, forecast$start), dynamic_rows(model, stocks))
    # A fleet has a given catch in some years only, which those rows cannot show.
    Filter(function(block) block$quantity != "catch_shortfall", blocks)
  } else {
    all_draws <- read_draws(model, read.csv(options$deviates, colClasses = "character"))
    summary_rows(forecast, run_replicates(forecast, policy, all_draws))
  }
  write_table(table, words[2], keep = words[-(1:2)])
}

# The performance measures of a study whose operating models have no `changes`.
command_mse <- function(words) {
  if (length(words) != 2) stop("usage: mse STUDY.json OUT.csv")
  study <- jsonlite::read_json(words[1])
  table <- list()
  add <- function(model, name, results, pooled) {
    for (i in seq_along(results)) {
      table <<- c(table, performance_rows(model, paste0(study$strategies[[i]]$name, "/", name),
                                          results[[i]], if (i > 1) results[[1]], pooled))
    }
  }
  weights <- vapply(study$operating_models, field, 0, "weight", 1)
  pooled <- list(0)
  for (m in seq_along(weights)) {
    operating <- study$operating_models[[m]]
    stopifnot(is.null(operating[["changes"]]))
    case <- jsonlite::read_json(file.path(dirname(words[1]), operating$case))
    case$forecast <- NULL
    forecast <- open_forecast(case, study$years)
    all_draws <- lapply(seq_len(field(study, "replicates", 100)), study_draws, study = study,
                        forecast = forecast)
    results <- lapply(study$strategies, function(strategy) {
      simplify2array(lapply(all_draws, function(draws) {
        loop_performance(study, forecast$model, closed_loop(forecast, strategy, draws))
      }))
    })
    add(forecast$model, operating$name, results, FALSE)
    pooled <- Map(function(total, result) {
      total + result[1, , , drop = FALSE] * weights[m] / sum(weights)
    }, pooled, results)
  }
  if (length(weights) > 1) add(forecast$model, "all", pooled, TRUE)
  write_table(table, words[2])
}

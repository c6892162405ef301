command_refpoints <- function(words) {
  if (length(words) != 4) stop("usage: refpoints CASE.json OUT.csv F_STEP F_MAX")
  model <- read_model(words[1])
  grid <- seq(0, as.numeric(words[4]), as.numeric(words[3]))
  curves <- reference_curves(model)
  values <- simplify2array(lapply(grid, curves))
  table <- grid_points(model, curves, grid, values)
  for (j in seq_along(grid)) {
    item <- sprintf("%.10g", grid[j])
    for (measure in setdiff(colnames(values), "output")) {
      table <- c(table, scope_rows(model, measure, values[, measure, j], item = item))
    }
    unfished <- values[, "output", 1]
    table <- c(table, scope_rows(model, "spr", values[, "output", j] / unfished, unfished > 0,
                                 item = item))
  }
  write_table(table, words[2])
}

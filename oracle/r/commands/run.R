# Any words after the two files are the quantities to keep.
command_run <- function(words) {
  words <- command_line(words, NULL)$words
  if (length(words) < 2) stop("usage: run CASE.json OUT.csv [QUANTITY...]")
  model <- read_model(words[1])
  start <- equilibria(model)
  stocks <- simulate_years(model, start)
  table <- c(equilibrium_rows(model, start), dynamic_rows(model, stocks))
  write_table(c(table, objective_rows(words[1], model, stocks, table)), words[2],
              keep = words[-(1:2)])
}

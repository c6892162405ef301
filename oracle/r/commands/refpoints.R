# The two files may be followed by the grid's step and end, or by the quantities to keep.
command_refpoints <- function(words) {
  line <- command_line(words, c("f-step", "f-max", "keep"), c("refine", "surface", "by-area"))
  words <- line$words
  if (length(words) < 2) {
    stop("usage: refpoints CASE.json OUT.csv [--f-step STEP] [--f-max F] [--refine] [--surface] ",
         "[--by-area] [--keep SHARE]")
  }
  options <- line$options
  keep <- words[-(1:2)]
  if (length(keep) == 2 && !any(grepl("^[a-z]", keep))) {
    options[c("f-step", "f-max")] <- keep
    keep <- character()
  }
  number <- function(name, default) as.numeric(field(options, name, default))
  curves <- open_curves(jsonlite::read_json(words[1]))
  grid <- seq(0, number("f-max", 3), number("f-step", 0.01))
  write_table(c(
    all_point_rows(curves, grid, "refine" %in% names(options)),
    do.call(c, lapply(grid, curve_rows, curves)),
    if ("surface" %in% names(options)) surface_rows(curves, grid),
    if (any(c("by-area", "keep") %in% names(options))) {
      optimum_rows(curves, max(grid), number("keep", 0))
    }
  ), words[2], keep)
}

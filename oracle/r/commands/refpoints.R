# The grid's step and end may also follow the two files.
command_refpoints <- function(words) {
  line <- command_line(words, c("f-step", "f-max", "keep"), c("refine", "surface", "by-area"))
  words <- line$words
  if (!length(words) %in% c(2, 4)) {
    stop("usage: refpoints CASE.json OUT.csv [--f-step STEP] [--f-max F] [--refine] [--surface] ",
         "[--by-area] [--keep SHARE]")
  }
  options <- line$options
  if (length(words) == 4) options[c("f-step", "f-max")] <- words[3:4]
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
  ), words[2])
}

command_refpoints <- function(words) {
  if (length(words) < 4) {
    stop("usage: refpoints CASE.json OUT.csv F_STEP F_MAX [--refine] [--surface] [--by-area] ",
         "[--keep SHARE]")
  }
  curves <- open_curves(jsonlite::read_json(words[1]))
  grid <- seq(0, as.numeric(words[4]), as.numeric(words[3]))
  keep <- as.numeric(words[match("--keep", words) + 1])
  write_table(c(
    all_point_rows(curves, grid, "--refine" %in% words),
    do.call(c, lapply(grid, curve_rows, curves)),
    if ("--surface" %in% words) surface_rows(curves, grid),
    if (any(c("--by-area", "--keep") %in% words)) {
      optimum_rows(curves, max(grid), max(0, keep, na.rm = TRUE))
    }
  ), words[2])
}

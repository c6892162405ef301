# Showing a verdict.

print.masref_verdict <- function(x, ...) {
  cat(x$report, "\n", sep = "")
  invisible(x)
}

as.data.frame.masref_verdict <- function(x, ...) x$findings

plot.masref_verdict <- function(x, main = NULL, ...) {
  if (is.null(main)) main <- sub("[,(].*", "", x$details$headline)
  shown <- x$quantities[rev(seq_len(nrow(x$quantities))), ]
  # An exact value is drawn at the precision of a number, and NaN or infinity at the right edge.
  least <- .Machine$double.eps
  error <- pmax(shown$error, least)
  limits <- c(least, max(1, error, na.rm = TRUE))
  error[is.na(error)] <- ifelse(shown$failed[is.na(error)] > 0, limits[2], least)
  labels <- sprintf("%s: %d of %d differ", shown$quantity, shown$failed, shown$compared)
  rows <- seq_along(labels)
  margins <- graphics::par("mai")
  margins[2] <- min(max(graphics::strwidth(labels, "inches")) + 0.3, graphics::par("fin")[1] * 0.6)
  old <- graphics::par(mai = margins)
  on.exit(graphics::par(old))
  look <- list(
    x = error, y = rows, log = "x", xlim = limits, ylim = c(0.5, length(rows) + 0.5), yaxt = "n",
    xlab = "Largest relative error", ylab = "", main = main, cex = 1.3, lwd = 2,
    pch = ifelse(shown$failed > 0, 4, 19), col = ifelse(shown$failed > 0, "#D55E00", "#0072B2")
  )
  do.call(graphics::plot.default, utils::modifyList(look, list(...)))
  graphics::axis(2, rows, labels, las = 1, tick = FALSE, gap.axis = -1, line = -0.5)
  graphics::abline(h = rows, lty = "dotted", col = "grey")
  tolerance <- max(x$details$rtol, least)
  graphics::abline(v = tolerance, lty = "dashed")
  graphics::mtext("rtol", at = tolerance, cex = 0.8)
  invisible(x)
}

# Solves residual(x) = 0 to rounding error by Newton's method with step halving. An unknown rests at
# `upper` if its residual is still negative there. NULL when no root is found.
find_root <- function(residual, x, upper = Inf) {
  unmet <- function(x, r) ifelse(x >= upper & r < 0, 0, r)
  x <- pmin(x, upper)
  r <- residual(x)
  for (iteration in 1:200) {
    size <- sqrt(sum(unmet(x, r)^2))
    if (!isTRUE(size >= 3e-16 & size < Inf)) break
    free <- which(x < upper | r >= 0)
    jacobian <- vapply(free, function(i) (r - residual(replace(x, i, x[i] - 1e-7)))[free] / 1e-7,
                       numeric(length(free)))
    move <- tryCatch(solve(jacobian, -r[free]), error = function(problem) -r[free])
    move <- replace(0 * x, free, move / max(1, abs(move) / 2))
    for (share in if (size < 1e-12) 1 else 2^-(0:30)) {
      trial <- pmin(x + share * move, upper)
      trial_r <- residual(trial)
      better <- isTRUE(sqrt(sum(unmet(trial, trial_r)^2)) < size)
      if (better) break
    }
    if (!better) break
    x <- trial
    r <- trial_r
  }
  if (isTRUE(max(abs(unmet(x, r))) < 1e-12)) x
}

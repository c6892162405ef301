# The chain diagnostics of masref eval against coda's. Origin: outside program.
library(coda)
set.seed(5)

evaluate <- function(name, draws, ...) {
  words <- c("eval", name, paste0("draws=", paste(sprintf("%.17g", draws), collapse = ",")), ...)
  table <- read.csv(text = system2(Sys.getenv("MASREF"), c(words, "-o", "-"), stdout = TRUE))
  setNames(table$value, table$quantity)
}

agree <- function(got, want, rtol = 1e-10, atol = 0) {
  if (length(got) != length(want) || !isTRUE(all(abs(got - want) <= atol + rtol * abs(want)))) {
    stop(toString(names(got)), ": ", toString(got), ", not ", toString(want))
  }
}

kinds <- list(
  independent = function(n) rnorm(n, 3),
  sticky = function(n) 40 + as.numeric(arima.sim(list(ar = 0.93), n)),
  alternating = function(n) as.numeric(arima.sim(list(ar = c(-0.6, 0.2), ma = 0.7), n)),
  skewed = function(n) 1e6 * exp(as.numeric(arima.sim(list(ar = 0.5), n))),
  settling = function(n) rnorm(n, 5) + 4 * (seq_len(n) < n / 7),
  drifting = function(n) rnorm(n) + 9 * seq_len(n) / n / sqrt(n)
)

# coda sums four terms of the Cramer-von Mises distribution, which are too few for a large
# statistic: far beyond 1.57 it passes the chain. This is coda's test with a thousand terms.
pcramer <- function(q) {
  k <- 0:1000
  u <- (4 * k + 1)^2 / (16 * q)
  terms <- exp(lgamma(k + 0.5) - lgamma(k + 1) - u) * sqrt((4 * k + 1) / (pi^3 * q)) *
    besselK(u, 1 / 4)
  if (q < 1.57) coda::pcramer(q) else sum(terms)
}
heidel <- heidel.diag
environment(heidel) <- globalenv()

starts <- c()
for (kind in kinds) {
  for (shape in list(c(53, 2), c(400, 3), c(1001, 4))) {
    draws <- replicate(shape[2], kind(shape[1]))
    chains <- mcmc.list(lapply(seq_len(shape[2]), function(i) mcmc(draws[, i])))
    count <- paste0("chains=", shape[2])
    agree(evaluate("effective_size", draws, count),
          c(effectiveSize(chains), summary(chains)$statistics[["Time-series SE"]]))
    # R's F quantile is approximate beyond 400,000 degrees of freedom.
    agree(evaluate("gelman_rubin", draws, count),
          c(gelman.diag(chains, autoburnin = FALSE)$psrf), rtol = c(1e-12, 1e-7))
    agree(evaluate("geweke", draws[, 1]), geweke.diag(chains[[1]])$z)
    agree(evaluate("geweke", draws[, 2], "first=0.25", "last=0.3"),
          geweke.diag(chains[[2]], 0.25, 0.3)$z)
    want <- heidel(chains[[1]])[1, ]
    got <- evaluate("heidelberger_welch", draws[, 1])
    agree(got[c("stationary", "p_value")], want[c("stest", "pvalue")], atol = 1e-9)
    if (want[["stest"]] == 1) {
      agree(got[c("start", "accurate", "mean", "half_width")],
            want[c("start", "htest", "mean", "halfwidth")])
    }
    starts <- c(starts, want[["start"]])
  }
}
stopifnot(1 %in% starts, any(starts > 1, na.rm = TRUE), anyNA(starts))

# Units do not matter; coda takes a chain with a spread below 1.5e-8 for a constant.
tiny <- kinds$sticky(300)
agree(evaluate("effective_size", tiny * 1e-12)[1], effectiveSize(tiny))

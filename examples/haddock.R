# A correct textbook model of one stock. It saves its tables in the folder haddock-results.
ages <- 1:8
years <- 2011:2022
m <- 0.25
f <- c(0.1, 0.15, 0.25, 0.35, 0.45, 0.55, 0.5, 0.4, 0.3, 0.2, 0.15, 0.15)
deviations <- c(0, -0.3, 0.5, 0.1, -0.6, -0.2, 0.4, 0.3, -0.4, 0.1, -0.2, 0.1)
r0 <- 5000
h <- 0.75
weight <- 1e-5 * (70 * (1 - exp(-0.3 * (ages + 0.5))))^3
maturity <- 1 / (1 + exp(-log(19) * (ages - 3) / (4.5 - 3)))
selectivity <- 1 / (1 + exp(-1.8 * (ages - 2.5)))

spawners <- function(n) 0.5 * sum(n * maturity * weight)
unfished <- r0 * exp(-m * (ages - 1)) / c(rep(1, 7), 1 - exp(-m))
recruits <- function(s) 4 * h * r0 * s / (spawners(unfished) * (1 - h) + s * (5 * h - 1))

z <- m + outer(f, selectivity)
numbers <- matrix(unfished, length(years), 8, byrow = TRUE, dimnames = list(years, ages))
for (y in seq_along(years)[-1]) {
  alive <- numbers[y - 1, ] * exp(-z[y - 1, ])
  born <- recruits(spawners(numbers[y - 1, ])) * exp(deviations[y] - 0.4^2 / 2)
  numbers[y, ] <- c(born, alive[1:6], alive[7] + alive[8])
}
catch <- (numbers * (z - m) / z * (1 - exp(-z))) %*% weight

dir.create("haddock-results", showWarnings = FALSE)
write.csv(numbers, "haddock-results/N.csv")
write.csv(data.frame(Year = years, SSB = apply(numbers, 1, spawners), Catch = catch),
          "haddock-results/series.csv", row.names = FALSE)

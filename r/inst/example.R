# A small model and its case, for the help pages, the vignette and the tests.
ages <- 1:5
years <- 2011:2018
areas <- c("north", "south")
m <- 0.25
weight <- c(0.2, 0.7, 1.4, 2.2, 3.1)
maturity <- c(0, 0.3, 0.8, 1, 1)
selectivity <- c(0.1, 0.6, 1, 1, 0.9)
recruits <- c(north = 900, south = 350)
movement <- rbind(north = c(north = 0.85, south = 0.15), south = c(0.3, 0.7))
f <- cbind(north = seq(0.1, 0.45, 0.05), south = 1 / 7)
rownames(f) <- years
first_numbers <- outer(exp(-0.4 * (ages - 1)), recruits)
rownames(first_numbers) <- ages

# Numbers by year, age and area. Survivors move at the end of the year.
project <- function(movement) {
  numbers <- array(0, c(length(years), length(ages), 2), list(years, ages, areas))
  numbers[1, , ] <- first_numbers
  for (y in seq_along(years)[-1]) {
    moved <- (numbers[y - 1, , ] * exp(-m - outer(selectivity, f[y - 1, ]))) %*% movement
    numbers[y, , ] <- rbind(recruits, moved[1:3, ], moved[4, ] + moved[5, ])
  }
  numbers
}
numbers <- project(movement)
ssb <- apply(numbers, c(1, 3), function(at_age) sum(at_age * maturity * weight))

at_age <- function(values) list(model = "empirical", at_age = list(by = "age", values = values))
case <- list(
  ages = list(first = 1, plus = 5), years = list(first = 2011, last = 2018),
  sexes = "pooled", areas = areas,
  populations = list(list(
    name = "cod", natural_mortality = m, weight = at_age(weight), maturity = at_age(maturity),
    recruitment = list(model = "mean", r0 = recruits), movement = movement,
    initial = list(numbers = first_numbers)
  )),
  fleets = list(list(name = "trawl", selectivity = at_age(selectivity), f = f))
)

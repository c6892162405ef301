# The model of two-areas.json as someone might write it in R, with one slip for masref to find.
areas <- c("inshore", "offshore")
years <- as.character(2021:2025)
f <- c(0.2, 0.3, 0.4, 0.35, 0.25)
selectivity <- rbind(inshore = 0, offshore = c(0.1, 0.5, 1, 1))
recruits <- c(1000, 400)
movement <- rbind(c(0.7, 0.3), c(0.1, 0.9)) # [from, to]

numbers <- array(0, c(2, 4, 5), list(area = areas, age = 1:4, year = years))
numbers[, , 1] <- rbind(c(1000, 600, 350, 500), c(400, 500, 450, 900))
for (y in 1:4) {
  survivors <- numbers[, , y] * exp(-0.2 - f[y] * selectivity)
  moved <- movement %*% survivors # the slip: the matrix needs transposing
  numbers[, , y + 1] <- cbind(recruits, moved[, 1:2], moved[, 3] + moved[, 4])
}

# As in a spreadsheet: rounded, with a column for each age.
sheet <- do.call(rbind, lapply(years, function(year) {
  data.frame(quantity = "numbers", year, area = areas, round(numbers[, , year], 2),
             check.names = FALSE)
}))
write.csv(sheet, "my-results.csv", quote = FALSE, row.names = FALSE)

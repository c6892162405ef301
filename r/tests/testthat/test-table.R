value_at <- function(table, ...) merge(table, data.frame(...))$value

test_that("dimensions are known by their names, in any letter case", {
  names(dimnames(numbers)) <- c("Year", "AGES", "Area")
  expect_silent(table <- masref_table(N = numbers))
  expect_identical(value_at(table, year = "2013", age = "2", area = "south"), numbers[3, 2, 2])
})

test_that("without a case, years and ages are known either way round, and that is said", {
  expect_message(table <- masref_table(N = t(numbers[, , 1])), "N is read as by age, year")
  expect_identical(value_at(table, year = "2013", age = "2"), numbers[3, 2, 1])
  expect_error(masref_table(N = numbers), "dimension 3 (north, south) is unknown", fixed = TRUE)
  expect_error(masref_table(N = unname(numbers)), "dimnames on every dimension")
  expect_error(masref_table(numbers), "quantities' names")
})

test_that("with a case, labels or lengths decide, if they can", {
  needs_program()
  table <- table_of(N = numbers, case = case)
  expect_identical(value_at(table, year = "2013", age = "2", area = "south"), numbers[3, 2, 2])
  expect_identical(table_of(N = unname(numbers[, , 1]), case = case), table_of(N = numbers[, , 1]))
  expect_error(table_of(N = unname(numbers)), "or the case")
  case$sexes <- NULL
  expect_error(table_of(N = unname(numbers), case = case), "could be area or sex")
})

test_that("the program reads data frames, with every digit", {
  needs_program()
  table <- table_of(data.frame(Year = years, SSB = rowSums(ssb)), case = case)
  expect_identical(unique(table$quantity), "spawning_biomass")
  expect_equal(table$value, unname(rowSums(ssb)), tolerance = 2e-16)
})

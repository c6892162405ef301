test_that("every digit is kept, and no needless one", {
  hard <- c(0.1, 1 / 3, 0.1 + 0.2, pi * 1e-300, 2^53 + 2, 1 - 2^-53, 5e-324, 1e5)
  expect_identical(as.double(unlist(f_of(list(by = "year", values = hard))$values)), hard)
  expect_match(readLines(masref_write_case(case, tempfile())), "[0.2, 0.7, 1.4, 2.2, 3.1]",
               fixed = TRUE, all = FALSE)
})

test_that("labelled arrays follow the case's labels, not their own order", {
  by_year <- f_of(f)
  expect_identical(by_year$by, list("year", "area"))
  expect_identical(by_year$values[[2]], list(f[2, 1], 1 / 7))
  expect_identical(f_of(f[8:1, 2:1]), by_year)
  expect_identical(f_of(t(f))$by, list("area", "year"))
  expect_identical(unlist(f_of(t(f))$values), c(f))
  named <- t(f)
  names(dimnames(named)) <- c("Area", "YEARS")
  expect_identical(f_of(list(by = c("year", "area"), values = named)), by_year)
  expect_identical(f_of(list(by = c("year", "area"), values = unname(f))), by_year)
  expect_identical(f_of(c(south = 0.1, north = 0.2))$values, list(0.2, 0.1))
})

test_that("a matrix runs from its rows to its columns, unless it says otherwise", {
  rows <- list(list(0.85, 0.15), list(0.3, 0.7))
  expect_identical(movement_of(unname(movement)), rows)
  expect_identical(movement_of(movement[2:1, ]), rows)
  expect_identical(movement_of(array(t(movement), c(2, 2), list(to = areas, from = areas))), rows)
  by_age <- array(c(movement, rep(diag(2), 4)), c(2, 2, 5),
                  list(from = areas, to = areas, age = ages))
  expect_identical(movement_of(by_age)$by, list("age"))
  expect_identical(movement_of(by_age)$values[[1]], rows)
})

test_that("things of length one keep their shape", {
  expect_identical(movement_of(matrix(1)), list(list(1L)))
  expect_identical(f_of(c(estimate = 0.2)), 0.2)
  expect_identical(f_of(list(by = "season", values = 0.2))$values, list(0.2))
  expect_identical(f_of(list(by = c("area", "season"), values = c(0.1, 0.2)))$values,
                   list(list(0.1), list(0.2)))
  expect_identical(written(ages = c(first = 1, plus = 5))$ages, list(first = 1L, plus = 5L))
})

test_that("what could be misread is refused", {
  expect_error(f_of(f[-3, ]), "fleets[[1]]$f: year \"2013\" is missing", fixed = TRUE)
  expect_error(f_of(f[c(1:8, 8), ]), "year \"2018\" is repeated")
  expect_error(f_of(c(north = 0.1, east = 0.2)), "no axis of the case")
  expect_error(f_of(list(by = c("area", "year"), values = f)), "area \"2011\" is not the case's")
  expect_error(f_of(c(0.1, NA)), "found NA at position 2")
  expect_error(f_of(setNames(1:5 / 10, 1:5), years = list(first = 1, last = 5)), "age or year")
  expect_error(movement_of(rbind(south = c(0.7, 0.3), north = c(0.15, 0.85)), sexes = "all"),
               "both by area")
})

test_that("a case that is read and written again gives the same results", {
  needs_program()
  case$title <- "Caf\u00e9 \"cod\" \\"
  case$seasons <- 1
  path <- masref_write_case(case, tempfile())
  again <- masref_read_case(path)
  expect_identical(again$title, case$title)
  results <- masref_results(path)
  expect_identical(masref_results(again), results)
  expect_identical(masref_results(jsonlite::fromJSON(path)), results)
})

test_that("a list's files are found from the working directory", {
  needs_program()
  old <- setwd(tempdir())
  on.exit(setwd(old))
  write.csv(f, "f.csv")
  case$fleets[[1]]$f <- list(by = c("year", "area"), file = "f.csv")
  expect_true(audit(list(N = numbers), case, strict = TRUE)$passed)
})

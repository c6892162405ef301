# The expected values are those of the example's own equations.
source(system.file("example-fit.R", package = "masref"), local = TRUE)

as_written <- function(x) dget(masref_write_fit(x, tempfile()))

test_that("a fit is written as plain data, with every digit", {
  env <- new.env()
  env$data <- list(n_ages = 2L, on = c(TRUE, NA), odd = c(NaN, -Inf, 1 / 3), "a b" = "q\"\\\n")
  wham <- list(fn = identity, call = quote(f(x)), env = env, peels = list(list(rep = 1:7)),
               rep = list(pred_NAA = diag(2), selAA = list(1, identity, factor(c("b", "a")))),
               sdrep = structure(list(value = c(a = 1), cov = diag(3), env = env), class = "sd"))
  expect_equal(as_written(wham), tolerance = 1e-15, list(
    masref_fit = "wham", rep = list(pred_NAA = diag(2), selAA = list(1, NULL, c(2, 1))),
    sdrep = list(value = c(a = 1)),
    env = list(data = list(n_ages = 2, on = c(1, NA), odd = c(NaN, -Inf, 1 / 3), a.b = "q\"\\ ")),
    masref_unwritten = c(peels = 7, "sdrep$cov" = 9)
  ))
})

test_that("a fit is found in either kind of file", {
  rds <- tempfile(fileext = ".RData")
  rda <- tempfile(fileext = ".rda")
  other <- fit
  saveRDS(fit, rds)
  save(fit, rds, file = rda)
  expect_equal(as_written(rds), as_written(fit))
  expect_equal(as_written(rda), as_written(fit))
  save(fit, other, file = rda)
  expect_error(as_written(rda), "expected one fit .* found fit, other")
  writeBin(readBin(rds, "raw", 200), rds)
  expect_error(as_written(rds), "expected a whole file")
  expect_error(as_written("absent.rds"), "no such file")
  expect_error(as_written(list(N = 1)), "expected a fit")
})

test_that("a right fit passes, with its process error and an account of its parts", {
  needs_program()
  verdict <- expect_masref(c(unclass(fit), list(plsd = list(logN = 1:24))))
  expect_equal(verdict$program, "SAM")
  expect_match(verdict$conventions, "cannot be checked", all = FALSE)
  expect_equal(verdict$process_errors$most[1], max(exp(0.1 * sin(outer(2:6, 2:4)))))
  parts <- verdict$parts[match(c("rep$predObs", "plsd"), verdict$parts$name), ]
  expect_equal(paste(parts$use, parts$values), c("checked 36", "not_read 24"))
})

test_that("findings, pages and errors name the fit's elements", {
  needs_program()
  fit$rep$predObs[30] <- fit$rep$predObs[30] + 0.001
  page <- tempfile(fileext = ".html")
  verdict <- masref_audit(fit, html = page)
  expect_equal(verdict$findings$element, "fit$rep$predObs")
  for (text in list(verdict$report, paste(readLines(page), collapse = "\n"))) {
    expect_match(text, "in fit$rep$predObs", fixed = TRUE)
    expect_false(grepl(basename(tempdir()), text, fixed = TRUE))
  }
  fit$data$natMor[2, 3] <- NA
  expect_error(masref_audit(fit), "^masref: fit.data.natMor: found .* in year 2016 at age 3")
  expect_error(masref_compare(fit, fit), "^masref: expected.data.natMor: ")
})

test_that("a fit gives its table and a case that runs to its numbers", {
  needs_program()
  table <- table_of(fit)
  expect_equal(table$value[table$quantity == "survey_numbers"], exp(fit$rep$predObs[25:36]))
  run <- masref_results(suppressMessages(masref_read_case(fit)))
  expect_equal(run$value[run$quantity == "numbers" & run$year == "2020"], exp(fit$pl$logN[, 6]))
})

test_that("two fits are bridged", {
  needs_program()
  larger <- fit
  larger$sdrep$value[1:6] <- fit$sdrep$value[1:6] + log(1.03)
  expect_true(masref_compare(fit, larger, within = "5%")$passed)
  expect_false(masref_compare(fit, larger, within = "2%")$passed)
})

test_that("a right model passes in every form", {
  needs_program()
  folder <- file.path(tempfile(), "it's a $folder")
  dir.create(folder, recursive = TRUE)
  files <- file.path(folder, paste0("N_", areas, ".csv"))
  for (k in 1:2) write.csv(numbers[, , k], files[k])
  forms <- list(
    list(N = numbers), table_of(numbers = numbers, case = case), files, folder,
    list(N_north = as.data.frame(numbers[, , 1]), files[2])
  )
  for (x in forms) {
    verdict <- audit(x, case, strict = TRUE)
    expect_true(verdict$passed)
    expect_identical(verdict$details$compared, 80L)
  }
  expect_identical(nrow(verdict$findings), 0L)
  expect_true(all(c("check", "cause", "case_edit") %in% names(verdict$findings)))
  expect_true("N_north" %in% verdict$readings$file)
})

test_that("an array may have a name with two meanings", {
  needs_program()
  yield <- sapply(seq_along(years), function(y) {
    fishing <- outer(selectivity, f[y, ])
    sum(numbers[y, , ] * fishing / (m + fishing) * (1 - exp(-m - fishing)) * weight)
  })
  verdict <- audit(list(numbers = numbers, Catch = setNames(yield, years)), case, strict = TRUE)
  expect_true(verdict$passed)
  expect_setequal(verdict$quantities$quantity, c("numbers", "catch_biomass"))
})

test_that("an array is read as a file of its name is, and messages name the array", {
  needs_program()
  fishing <- outer(f[, "north"], selectivity)
  caught <- numbers[, , "north"] * fishing / (m + fishing) * (1 - exp(-m - fishing))
  file <- file.path(tempfile(), "landings_north.csv")
  dir.create(dirname(file))
  write.csv(caught, file)
  for (x in list(list(file), list(landings_north = caught), list(Landings.north = caught))) {
    verdict <- audit(c(list(N = numbers), x), case, strict = TRUE)
    expect_true(verdict$passed)
    expect_setequal(verdict$quantities$quantity, c("numbers", "catch_numbers"))
  }
  report <- audit(list(N = project(t(movement))), case)$report
  expect_match(report, "candidate: N\n")
  expect_match(audit(list(N = project(t(movement)), SSB = ssb), case)$report, "), in N\n")
  expect_false(grepl("csv|line [0-9]", report))

  # The remedy can be pasted as it stands.
  results <- list(N = numbers, L = numbers)
  problem <- tryCatch(audit(results, case), error = conditionMessage)
  expect_match(problem, "read = \"L:L=", fixed = TRUE)
  expect_false(grepl("csv|--read|masref-", problem))
  expect_true(audit(list(L = numbers), case, read = "L:L=numbers", strict = TRUE)$passed)
  expect_true(audit(list(L = numbers), case, read = "L=numbers", strict = TRUE)$passed)
  expect_error(audit(list(N = numbers, seconds = 3), case), "read = \"seconds=skip\"")
  expect_true(audit(list(N = numbers, seconds = 3), case, read = "seconds=skip")$passed)
})

test_that("a slip is a finding", {
  needs_program()
  wrong <- project(t(movement))
  verdict <- audit(list(N = wrong), case)
  expect_false(verdict$passed)
  found <- as.data.frame(verdict)
  expect_identical(found$cause, "movement_transposed")
  expect_identical(found$got, wrong[found$year, found$age, found$area])
  expect_equal(found$want, numbers[found$year, found$age, found$area], tolerance = 1e-12)
  expect_output(print(verdict), "^FAIL.*transposed")
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  plot(verdict)
  expect_true(graphics::par("xlog"))
})

test_that("compare takes options, and a case or other results", {
  needs_program()
  table <- table_of(numbers = numbers, case = case)
  near <- transform(table, value = value * (1 + 1e-7))
  expect_false(masref_compare(case, near)$passed)
  expect_true(masref_compare(case, near, rtol = 1e-6)$passed)
  expect_true(masref_compare(table, near, "--rtol", 1e-6)$passed)
  expect_error(masref_compare(case, near, rtl = 1), "--rtol")
  expect_error(masref_audit("absent.csv", case), "absent.csv")
})

test_that("a convention is adopted", {
  needs_program()
  case$populations[[1]]$movement_timing <- "before_mortality"
  results <- list(N = numbers, SSB = ssb)
  verdict <- audit(results, case)
  expect_false(verdict$passed)
  expect_match(jsonlite::fromJSON(verdict$findings$case_edit)$path, "^/populations/0/")
  expect_true(audit(results, masref_adopt(verdict), strict = TRUE)$passed)
  expect_true(audit(results, masref_adopt(verdict, tempfile()), strict = TRUE)$passed)
})

test_that("the expectation is strict unless told otherwise", {
  needs_program()
  right <- table_of(numbers = numbers, case = case)
  more <- rbind(right, masref_table(run_time = 3))
  expect_success(expect_masref(right, case))
  expect_failure(expect_masref(table_of(N = project(t(movement)), case = case), case), "transposed")
  expect_failure(expect_masref(more, case), "run_time")
  expect_failure(expect_masref(masref_audit(more, case)), "not checked")
  expect_success(expect_masref(more, case, strict = FALSE))
})

test_that("other packages can add methods", {
  needs_program()
  fit <- structure(list(n = numbers), class = "some_fit")
  expect_error(masref_audit(fit, case), "class some_fit")
  .S3method("masref_audit", "some_fit", function(x, case = NULL, ...) {
    audit(list(N = x$n), case, ...)
  })
  expect_success(expect_masref(fit, case))
})

test_that("a missing program is an error that says what to do", {
  old <- Sys.getenv("MASREF", NA)
  on.exit(if (is.na(old)) Sys.unsetenv("MASREF") else Sys.setenv(MASREF = old))
  Sys.setenv(MASREF = "no-such-program")
  expect_false(masref_available())
  expect_error(expect_masref(list(N = numbers), case), "not found.*MASREF.*no-such-program")
})

# The derivatives, optimum and standard errors of masref fit against TMB's, which are exact.
# Origin: R oracle.
home <- Sys.getenv("MASREF_SOURCE")
source(file.path(home, "oracle/r/case.R"))
source(file.path(home, "oracle/r/tmb/tmb.R"))
cache <- if (file.access(home, 2) == 0) file.path(home, "build-tmb") else tempdir()
tmb_load(file.path(home, "oracle/r/tmb/masref_tmb.cpp"), cache, "-O0")

fit <- function(path, status, ...) {
  files <- c(tempfile(), tempfile(), tempfile())
  words <- c("fit", path, "-o", files[1], "--hessian", files[2], "--covariance", files[3], ...)
  stopifnot(system2(Sys.getenv("MASREF"), shQuote(words), stderr = FALSE) == status)
  table <- read.csv(files[1], colClasses = c(rep("character", 9), "numeric"))
  list(table = table, hessian = as.matrix(read.csv(files[2])[-1]),
       covariance = as.matrix(read.csv(files[3])[-1]))
}

# The rows of a quantity that name exactly the indices in `by`.
pick <- function(found, quantity, by = "item", item = NULL) {
  table <- found$table
  named <- as.matrix(table[2:9] != "")
  wanted <- colSums(t(named) != colnames(named) %in% c(by, if (!is.null(item)) "item")) == 0
  table[table$quantity == quantity & wanted & (is.null(item) | table$item %in% item), ]
}

agree <- function(what, got, want, size, tolerance) {
  worst <- max(abs(got - want) / size)
  cat(sprintf("  %-22s %.1e\n", what, worst))
  if (length(got) != length(want) || !isTRUE(worst <= tolerance)) {
    stop(what, ": ", worst, " is above ", tolerance)
  }
}

# An entry of a symmetric matrix is measured against the diagonal entries of its row and column.
scale_of <- function(matrix) sqrt(abs(outer(diag(matrix), diag(matrix))))

check_start <- function(path, inputs) {
  model <- tmb_model(inputs)
  found <- fit(path, 1, "--no-search")
  gradient <- drop(model$gr(model$par))
  hessian <- model$he(model$par)
  stopifnot(max(abs(gradient)) > 100)
  agree("objective", pick(found, "objective", NULL)$value, model$fn(model$par),
        abs(model$fn(model$par)), 1e-12)
  agree("gradient", pick(found, "gradient")$value, gradient, pmax(abs(gradient), 1), 1e-7)
  agree("Hessian", found$hessian, hessian, scale_of(hessian), 1e-6)
}

check_optimum <- function(path, inputs) {
  want <- tmb_fit(inputs)
  found <- fit(path, 0)
  relative <- function(what, got, exact, tolerance) agree(what, got, exact, abs(exact), tolerance)
  relative("minimum", pick(found, "objective", NULL)$value, want$objective, 1e-12)
  agree("estimates", pick(found, "parameter")$value, want$value$parameter, want$se$parameter, 1e-5)
  agree("covariance", found$covariance, want$covariance, scale_of(want$covariance), 1e-5)
  relative("se of parameters", pick(found, "parameter_se")$value, want$se$parameter, 1e-5)
  spawners <- pick(found, "spawning_biomass", c("area", "sex", "year"), "se")
  in_order <- order(as.numeric(spawners$year), match(spawners$sex, unique(spawners$sex)))
  relative("se of spawners", spawners$value[in_order], want$se$spawning_biomass, 1e-5)
  relative("se of their total", head(pick(found, "spawning_biomass", c("sex", "year"), "se")$value,
                                     inputs$data$years), want$se$females, 1e-5)
  relative("se of recruits", pick(found, "recruits", "year", "se")$value, want$se$recruits, 1e-5)
}

paths <- c(file.path(home, "examples", c("small-fit.json", "two-area-fit.json")),
           Filter(file.exists, file.path(Sys.getenv("MASREF_OUTSIDE_DATA"), "assamc/fit.json")))
for (path in paths) {
  cat(basename(path), "\n")
  inputs <- tmb_inputs(path)
  check_start(path, inputs)
  check_optimum(path, inputs)
}

# masref mse against oracle/r, which draws the same deviates. Origin: R oracle.
source_folder <- Sys.getenv("MASREF_SOURCE")
folder <- tempfile()
dir.create(folder)
save <- function(name, document) {
  jsonlite::write_json(document, file.path(folder, name), auto_unbox = TRUE, digits = NA)
}

# Case study 1 made short and uneven; then with seasons, older recruits and a catch in numbers.
case <- jsonlite::read_json(file.path(source_folder, "examples", "mse", "operating-model.json"))
case$years <- list(first = 1991, last = 1994)
case$fleets[[1]]$f <- 0.45
case$populations[[1]]$movement <- list(c(0.9, 0.1), c(0.3, 0.7))
case$populations[[2]]$recruitment$female_fraction <- 0.4
case$populations[[2]]$recruitment$sigma <- list(by = "area", values = c(0.3, 0.9))
case$observations$components[[2]]$cv <- 0.35
save("annual.json", case)
case$seasons <- c(0.3, 0.7)
case$ages$first <- 1
case$populations[[1]]$natural_mortality <- 0.25
case$populations[[2]]$natural_mortality <- 0.3
case$fleets[[2]]$catch_unit <- "numbers"
case$fleets[[3]] <- modifyList(case$fleets[[2]], list(name = "third", f = 0.05,
                                                      selectivity = list(a50 = 5)))
save("seasonal.json", case)

rule <- list(f = 0.35, trigger = 0.6, limit = 0.15, f_min = 0.02)
index <- list(model = "index", smoothing = 2)
save("study.json", list(
  masref_study = 1, years = 4, replicates = 2, seed = 2000000011, implementation_cv = 0.2,
  limit = 0.35, lost = 0.3,
  operating_models = list(list(name = "annual", case = "annual.json", weight = 3),
                          list(name = "seasonal", case = "seasonal.json")),
  strategies = list(
    list(name = "a", control = "f", rule = rule),
    list(name = "b", control = "f", manage = "area", lag = 2, rule = rule, assessment = index),
    list(name = "c", manage = "area", interval = 2, rule = c(rule, max_change = 0.2)),
    list(name = "d", rule = c(rule, max_catch = 3.5e7),
         assessment = c(index, list(reference_years = list(first = 1992, last = 1993))))
  )
))

setwd(folder)
stopifnot(
  system2("Rscript", c(shQuote(file.path(source_folder, "oracle", "r", "masref.R")),
                       "mse study.json r.csv")) == 0,
  system2(Sys.getenv("MASREF"), "mse study.json -o c.csv") == 0
)
read <- function(name) {
  table <- read.csv(name, colClasses = "character")
  table <- table[!grepl("yearly|assessments", table$quantity), ]
  setNames(as.numeric(table$value), with(table, paste(quantity, population, area, item)))
}
want <- read("r.csv")
got <- read("c.csv")
stopifnot(length(want) > 2000, setequal(names(got), names(want)))
wrong <- !(abs(got[names(want)] - want) <= 1e-12 + 1e-8 * abs(want))
if (any(wrong)) {
  print(head(cbind(got = got[names(want)], want)[wrong, , drop = FALSE], 20), digits = 15)
  stop(sum(wrong), " of ", length(want), " values differ")
}
cat(length(want), "values agree\n")

# masref diagnose against R's optim, on the first eight years of examples/small-fit.json.
# Every expected value is from the R oracle.
root <- Sys.getenv("MASREF_SOURCE")
source(file.path(root, "oracle", "r", "model_checks.R"))
source(file.path(root, "r", "masref-check.R"))

years <- 8
document <- jsonlite::read_json(file.path(root, "examples", "small-fit.json"))
document$years$last <- 2000 + years
document$fleets[[1]]$f$values <- as.list(rep(0.2, years))
document$populations[[1]]$recruitment$deviations$values <- as.list(numeric(years))
document$estimate <- Filter(function(entry) !grepl("slope", entry$parameter), document$estimate)
path <- file.path(tempdir(), "case.json")
jsonlite::write_json(document, path, auto_unbox = TRUE, digits = NA)
case <- jsonlite::fromJSON(path)
observed <- read.csv(file.path(root, "examples", document$observations$file))
observed <- observed[observed$year <= 2000 + years, ]
observed <- observed[order(observed$year, observed$age), ]
write.csv(observed, file.path(tempdir(), document$observations$file), row.names = FALSE)

values <- split(observed$value, observed$quantity)
data <- list(landings = values$catch_biomass, index = values$survey_biomass,
             catch_ages = matrix(values$catch_proportion, ncol = years),
             survey_ages = matrix(values$survey_proportion, ncol = years))
spread <- c(landings = 0.05, index = 0.2, catch_ages = 120, survey_ages = 80, sigma = 0.4)

got <- function(quantity, item = "") {
  unlist(lapply(item, function(one) table$value[table$quantity == quantity & table$item == one]))
}
agree <- function(what, got, want, scale = abs(want)) {
  stopifnot(length(got) == length(want), length(want) > 0)
  error <- max(abs(got - want) / scale)
  cat(sprintf("%-46s %.1e\n", what, error))
  stopifnot(error < 1e-5)
}
agree_in_parts <- function(label, fit, parts = names(fit$parts)) {
  agree(paste(label, "parts"), got("refit_objective", paste0(label, ": ", parts)), fit$parts[parts],
        10)
}

table <- masref_results(path, "diagnose", "--values", "9000,16000", "--peels", 2, "--jitter", 2,
                        "--production-model", "--cross-validate", "--reweight", "francis")
model <- small_model(case, years)
full <- small_fit(model, data, spread, small_start(case))
agree_in_parts("full fit", full)
agree("jitter", got("refit_objective", c("jitter 1", "jitter 2")), rep(sum(full$parts), 2), 1)

for (point in 1:2) {
  start <- replace(full$p, "r0", log(c(9000, 16000)[point]))
  agree_in_parts(paste("profile", point), small_fit(model, data, spread, start, names(start)[-1]))
}

peels <- lapply(years - 1:2, small_peel, case = case, data = data, spread = spread, start = full$p)
agree_in_parts("peel 2", peels[[2]])
for (trend in c("spawning_biomass", "recruits", "harvest_rate")) {
  agree(paste("peel 2", trend), got("refit_estimate", paste("peel 2:", trend)), peels[[2]][[trend]])
  ends <- vapply(peels, function(peel) tail(peel[[trend]], 1), 0)
  rho <- mean(ends / full[[trend]][years - 1:2] - 1)
  agree(paste("rho of", trend), got("retrospective_rho", trend), rho, 1)
}

reduced <- small_production_model(case, data, spread, full$p)
agree_in_parts("production model", reduced, c("landings", "index"))
agree("its index", got("production_model_predicted", "index"), reduced$index)
agree("its biomass", got("refit_estimate", "production model: spawning_biomass"),
      reduced$spawning_biomass)

predicted <- vapply(seq_len(years), function(year) {
  data$index[year] <- NA
  small_fit(model, data, spread, full$p)$index[year]
}, 0)
agree("held-out predictions", got("cv_predicted", "index"), predicted)
agree("cv_score", got("cv_score"), mean((predicted - data$index)^2))

both <- c("catch_ages", "survey_ages")
agree("Francis", got("sample_size_multiplier", both),
      small_reweighting(model, data, spread, full, "francis"))

table <- masref_results(path, "diagnose", "--reweight", "mcallister_ianelli", "--values", 0.31,
                        "--profile", "populations.cod.natural_mortality")
agree("McAllister-Ianelli", got("sample_size_multiplier", both),
      small_reweighting(model, data, spread, full, "mcallister_ianelli"))
agree_in_parts("profile 1", small_fit(small_model(case, years, m = 0.31), data, spread, full$p))

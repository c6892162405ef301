# An invented stock in the form of a SAM fit, with one catch fleet and one survey.
fit <- local({
  years <- 2015:2020
  by_age <- function(values) matrix(values, length(years), 4, byrow = TRUE)
  m <- by_age(c(0.5, 0.3, 0.2, 0.2))
  f <- outer(c(0.6, 0.5, 0.55, 0.4, 0.3, 0.35), c(0.2, 0.7, 1, 1))
  weight <- by_age(c(0.3, 1.1, 2.4, 4.5))
  mature <- by_age(c(0, 0.3, 0.8, 1))
  q <- c(0.002, 0.005)
  n <- by_age(c(9000, 4000, 1500, 900))
  for (y in 2:6) {
    left <- n[y - 1, ] * exp(-m[y - 1, ] - f[y - 1, ])
    n[y, ] <- c(n[y - 1, 1], left[1:2], left[3] + left[4]) *
      exp(c(0.4, 0.1, 0.1, 0.1) * sin(y * 1:4))
  }
  catch <- n * f / (m + f) * (1 - exp(-m - f))
  index <- (n * exp(-0.4 * (m + f)))[, 1:2] * rep(q, each = 6)
  predicted <- log(c(catch, index))
  series <- list(logssb = rowSums(n * exp(-0.1 * f - 0.25 * m) * mature * weight),
                 logfbar = rowMeans(f[, 2:3]), logCatch = rowSums(catch * weight))
  structure(class = "sam", Version = "0.9.0", list(
    data = list(noFleets = 2, fleetTypes = c(0, 2), sampleTimes = c(0, 0.4), noYears = 6,
                years = years, minAgePerFleet = c(1, 1), maxAgePerFleet = c(4, 2),
                aux = cbind(years, rep(1:2, c(24, 12)), rep(c(1:4, 1:2), each = 6)),
                logobs = predicted + 0.2 * cos(1:36), natMor = m, propMat = mature,
                stockMeanWeight = weight, catchMeanWeight = weight, propF = by_age(0.1),
                propM = by_age(0.25)),
    conf = list(minAge = 1, maxAge = 4, maxAgePlusGroup = c(1, 0), fbarRange = c(2, 3),
                keyLogFsta = rbind(c(0, 1, 2, 2), -1), keyLogFpar = rbind(-1, c(0, 1, -1, -1)),
                stockRecruitmentModelCode = 0),
    pl = list(logN = t(log(n)), logF = t(log(f[, 1:3])), logFpar = log(q)),
    rep = list(predObs = predicted),
    sdrep = list(value = stats::setNames(log(unlist(series)), rep(names(series), each = 6))),
    opt = list(convergence = 0)
  ))
})

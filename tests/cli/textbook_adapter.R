# A user's script, as it was written but for its declaration.
# nolint start
# The textbook model as an adapter: one stock, one season, any areas, fleets and surveys.
# masref-takes: sexes areas natural_mortality[age] spawning_time movement
# masref-takes: weight=allometric,empirical maturity=logistic,empirical maturity.rescale
# masref-takes: recruitment.deviations[year] recruitment.sigma recruitment.female_fraction
# masref-takes: recruitment.natal_area! recruitment.distribution
# masref-takes: fleets fleets.area fleets.f[year,area] surveys.*
# masref-takes: fleets.selectivity=logistic,empirical fleets.selectivity.rescale
a <- commandArgs(TRUE); cs <- jsonlite::read_json(a[1]); source(Sys.getenv("MASREF_CHECK"))
no <- function(why) { message(why); quit(status = 77) }
only <- function(x, ok, w) if (length(b <- setdiff(names(x), ok))) no(paste(w, b[1]))
only(cs, c("masref","title","ages","years","sexes","areas","populations","fleets","surveys"), "case:")
if (length(cs$populations) > 1) no("several populations"); p <- cs$populations[[1]]
only(p, c("name","natural_mortality","growth","weight","maturity","spawning_time","recruitment","movement"), "population:")
r <- p$recruitment; only(r, c("model","r0","steepness","sigma","deviations","female_fraction","distribution","natal_area"), "recruitment:")
if (r$model != "beverton_holt") no("not Beverton-Holt"); if (cs$ages$first != 1) no("first age is not 1")
ages <- 1:as.integer(cs$ages$plus); A <- length(ages); years <- cs$years$first:cs$years$last; Y <- length(years)
areas <- if (is.null(cs$areas)) "1" else unlist(cs$areas); R <- length(areas)
if (R > 1 && is.null(r$natal_area)) no("a curve in each area")
len <- c(age = A, year = Y, area = R)
get <- function(x, axes = NULL, default) { if (is.null(x)) x <- default
  if (is.numeric(x)) return(if (is.null(axes)) x else array(x, len[axes]))
  by <- unlist(x$by); if (is.null(by) || !all(by %in% axes)) no(paste("by", toString(by)))
  d <- c(rev(by), setdiff(axes, by)); aperm(array(unlist(x$values), len[d]), match(axes, d)) }
mx <- function(x) if (is.null(x)) diag(R) else if (!is.null(x$by)) no("matrix by") else matrix(unlist(x), R, byrow = TRUE)
ogive <- function(o) { v <- switch(o$model, logistic = plogis(ages, get(o$a50), get(o$slope)), empirical = c(get(o$at_age, "age")), no(o$model)); if (isTRUE(o$rescale)) v / max(v) else v }
w <- p$weight; only(w, c("model","a","b","at_age"), "weight:"); g <- p$growth
wt <- function(t) if (w$model == "empirical") c(get(w$at_age, "age")) else if (g$model != "von_bertalanffy") no(g$model) else get(w$a) * (get(g$l_inf) * (1 - exp(-get(g$k) * (ages + t - get(g$a0)))))^get(w$b)
M <- c(get(p$natural_mortality, "age")); mat <- ogive(p$maturity); ts <- get(p$spawning_time, NULL, 0); move <- mx(p$movement)
fem <- if (length(cs$sexes) == 1) 1 else get(r$female_fraction, NULL, 0.5); R0 <- get(r$r0); h <- get(r$steepness)
prop <- if (R > 1) mx(r$distribution)[match(r$natal_area, areas), ] else 1
mult <- if (is.null(r$deviations)) rep(1, Y) else exp(get(r$deviations, "year") - get(r$sigma, NULL, 0)^2 / 2)
fl <- lapply(cs$fleets, function(f) { only(f, c("name","selectivity","f","area"), "fleet:"); F <- get(f$f, c("year","area"), 0)
  if (!is.null(f$area)) F[, areas != f$area] <- 0; list(F = F, s = ogive(f$selectivity)) })
n <- matrix(0, A, R); n[1, ] <- prop; for (i in 2:A) n[i, ] <- (n[i - 1, ] * exp(-M[i - 1])) %*% move
n[A, ] <- n[A, ] %*% solve(diag(R) - exp(-M[A]) * move); ssb <- function(n, z) fem * sum(n * exp(-ts * z) * mat * wt(ts)); S0 <- S <- R0 * ssb(n, M)
N <- array(0, c(Y, A, R), list(year = years, age = ages, area = areas)); n <- R0 * n
for (y in 1:Y) { n[1, ] <- 4 * h * R0 * S / (S0 * (1 - h) + S * (5 * h - 1)) * mult[y] * prop; N[y, , ] <- n
  z <- matrix(M, A, R); for (f in fl) z <- z + outer(f$s, f$F[y, ]); S <- ssb(n, z)
  s <- (n * exp(-z)) %*% move; n[-1, ] <- s[-A, ]; n[A, ] <- n[A, ] + s[A, ] }
masref_write(masref_table(numbers = N), a[2])
# nolint end

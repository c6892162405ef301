# The model's plain functions, each over whole arrays.

# a / b, and 0 where b is 0.
ratio <- function(a, b) {
  result <- a / b
  result[rep_len(b == 0, length(result))] <- 0
  result
}

# The mean share alive over a period with total mortality z (SDD 58).
mean_survival <- function(z) ifelse(z == 0, 1, -expm1(-z) / z)

# SDD 14-16.
longevity_mortality <- function(form, maximum_age) {
  switch(form, hoenig = 4.31 / maximum_age^1.01, then = 4.899 / maximum_age^0.916,
         hamel = 4.374 / maximum_age, stop("unknown mortality model ", form))
}

# Length as a function of age (SDD 22, 23, 26-29), or NULL without a growth block.
growth_curve <- function(form, get) {
  if (is.null(form)) return(NULL)
  if (form == "von_bertalanffy") {
    l_inf <- get("l_inf")
    k <- get("k")
    a0 <- get("a0")
    return(function(age) -l_inf * expm1(-k * (age - a0)))
  }
  # Every other form is Schnute's; SDD 23 has alpha = -log(c) and beta = 1.
  modified <- form == "modified_von_bertalanffy"
  alpha <- if (modified) -log(get("c")) else get("alpha", 0)
  beta <- get("beta", as.numeric(modified))
  a_min <- get("a_min")
  span <- get("a_max") - a_min
  l_min <- get("l_min")
  l_max <- get("l_max")
  function(age) {
    way <- ifelse(alpha == 0, (age - a_min) / span,
                  expm1(-alpha * (age - a_min)) / expm1(-alpha * span))
    ifelse(beta == 0, l_min * (l_max / l_min)^way,
           (l_min^beta + (l_max^beta - l_min^beta) * way)^(1 / beta))
  }
}

# Maturity, selectivity or retention (SDD 37, 59-61; EXT 1).
ogive <- function(model, block, path, population) {
  get <- parameters(model, block, path, population)
  rise <- function() {
    past <- model$age - get("a50")
    if (!is.null(block[["a95"]])) return(qlogis(0.95) * past / (get("a95") - get("a50")))
    if (is.null(block[["rate"]])) past / get("slope") else past * get("rate")
  }
  value <- switch(
    block$model,
    empirical = get("at_age"),
    logistic = plogis(rise()),
    double_logistic = plogis(rise()) *
      plogis((get("a50_descending") - model$age) / get("slope_descending")),
    thompson = {
      shape <- get("shape")
      ((1 - shape) / shape)^shape / (1 - shape) * exp(plogis(rise(), log.p = TRUE) - shape * rise())
    },
    stop("unknown curve ", block$model)
  )
  if (!field(block, "rescale", FALSE)) return(value)
  ages <- length(model$ages)
  ratio(value, rep(apply(matrix(value, ages), 2, max), each = ages))
}

# SDD 44-47 and INIT. `p` holds the curve's parameters, and s0 is the unfished spawning output.
stock_recruit <- function(form, p, s, s0) {
  if (form == "mean") return(p$r0)
  if (form == "shepherd") return(p$alpha * s / (1 + (s / p$beta)^p$c))
  if (is.null(p$r0)) {
    return(if (form == "ricker") p$alpha * s * exp(-p$beta * s) else ratio(p$alpha * s, p$beta + s))
  }
  h <- p$steepness
  left <- ratio(s, s0)
  if (form == "ricker") return(p$r0 * left * (5 * h)^(1.25 * (1 - left)))
  ratio(4 * h * p$r0 * left, 1 - h + left * (5 * h - 1))
}

# How fish move and die within a step. Movement is a matrix [cell reached, cell left], and numbers
# are a vector by cell or a matrix with such columns.

# `values` is an array [cell of origin, step, destination] of shares, or of rates for the step.
read_movement <- function(model, block, path) {
  if (!is.null(block[["movement_rates"]])) {
    rates <- read_matrix(model, block$movement_rates, paste0(path, ".movement_rates"), FALSE)
    lengths <- by_step(model, model$seasons[model$step$season])
    return(list(timing = "with_mortality", values = rates * c(lengths)))
  }
  timing <- choice(block, "movement_timing",
                   c("after_mortality", "after_ageing", "before_mortality"))
  values <- read_matrix(model, block[["movement"]], paste0(path, ".movement"))
  if (timing == "after_ageing") {
    # EXT 10.
    last <- model$step$season == length(model$seasons)
    values[, last, ] <- values[seq_len(model$cells) + !model$plus, last, ]
  }
  list(timing = timing, values = values)
}

# A step's movement, or the mean of several steps'.
transfer <- function(model, population, steps) {
  from <- rep(seq_len(model$cells), length(model$areas))
  area <- rep(seq_along(model$areas), each = model$cells)
  moves <- matrix(0, model$cells, model$cells)
  to <- from + (area - model$cell$area) * length(model$ages)
  moves[cbind(to, from)] <- mean_of(steps, function(step) population$movement$values[, step, ])
  list(timing = population$movement$timing, moves = moves)
}

staying <- list(timing = "never")
no_pulse <- list(time = 1, share = 0)

# The passage through a step with the mortality z, of which m is natural. Each part is a function of
# the numbers at the start:
#   alive      those alive when the shares c_f of the fishing and c_m of m have acted
#   mean       the mean number alive, which a rate multiplies to give deaths
#   survivors  those alive at the end
#   migrants   those that go from cell to cell
# but for `leave`, which takes the survivors to where they start the next step.
passage <- function(model, movement, z, m, pulse = no_pulse) {
  if (movement$timing == "with_mortality") return(passage_by_rates(model, movement$moves, z))
  move <- function(numbers) {
    numbers[] <- movement$moves %*% numbers
    numbers
  }
  early <- movement$timing == "before_mortality"
  arrive <- if (early) move else identity
  survivors <- function(numbers) arrive(numbers) * exp(-z) * (1 - pulse$share)
  list(
    alive = function(numbers, c_f, c_m = c_f) {
      arrive(numbers) * exp(-c_f * (z - m) - c_m * m) *
        (1 - pulse$share * (c_f > pulse$time + 1e-12))
    },
    mean = function(numbers) {
      before <- pulse$time
      after <- 1 - before
      arrive(numbers) * (before * mean_survival(before * z) +
                           exp(-before * z) * (1 - pulse$share) * after * mean_survival(after * z))
    },
    survivors = survivors,
    migrants = function(numbers) {
      movement$moves * rep(if (early) numbers else survivors(numbers), each = model$cells)
    },
    leave = if (early || movement$timing == "never") identity else move
  )
}

# exp(a), for a matrix that joins only cells of one age and sex. With `mean`, the integral of
# exp(x a) from 0 to 1, which is a corner of a larger exponential (Van Loan 1978).
cohort_exponential <- function(model, a, mean = FALSE) {
  areas <- seq_along(model$areas)
  size <- length(areas) * (1L + mean)
  block <- matrix(0, size, size)
  if (mean) block[cbind(areas, areas + length(areas))] <- 1
  # Filling one dense matrix is several times quicker than converting each block.
  loadNamespace("Matrix")
  dense <- methods::new("dgeMatrix", Dim = c(size, size), x = c(block))
  for (first in which(model$cell$area == 1)) {
    cells <- first + (areas - 1) * length(model$ages)
    block[areas, areas] <- a[cells, cells]
    dense@x <- c(block)
    a[cells, cells] <- matrix(Matrix::expm(dense)@x, size)[areas, areas + size - length(areas)]
  }
  a
}

# EXT 12: dN/dx = change N.
passage_by_rates <- function(model, rates, z) {
  change <- rates - diag(colSums(rates) + z)
  until <- remembered(function(x) cohort_exponential(model, x * change))
  delayedAssign("on_average", cohort_exponential(model, change, mean = TRUE))
  times <- function(matrix, numbers) replace(numbers, TRUE, matrix %*% numbers)
  list(
    alive = function(numbers, c_f, c_m) {
      # Each area is seen at its own time.
      times(Reduce(`+`, lapply(unique(c_f), function(x) (c_f == x) * until(x))), numbers)
    },
    mean = function(numbers) times(on_average, numbers),
    survivors = function(numbers) times(until(1), numbers),
    migrants = function(numbers) rates * rep(on_average %*% numbers, each = model$cells),
    leave = identity
  )
}

# The numbers that start the next step, before they age.
onward <- function(way, numbers) way$leave(way$survivors(numbers))

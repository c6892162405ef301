# R's labelled arrays as a case's parameters, {"by": axes, "values": nested lists}.

# Other values come back as they are.
as_parameter <- function(value, place, axes) {
  axes <- c(axes[names(axes) != "fleet"], list(from = axes$area, to = axes$area))
  if (is.list(value)) {
    if (length(value[["by"]]) > 0 && is.numeric(value[["values"]])) {
      by <- axis_named(unlist(value$by))
      value$values <- arrange(as_array(value$values, lengths(axes[by])), by, axes, place)
    }
    return(value)
  }
  if ("first" %in% names(value) && all(names(value) %in% c("first", "last", "plus"))) {
    return(as.list(value))
  }
  if (!has_labels(value) || endsWith(place, "$seasons")) return(value)
  along <- axes_along(value, axes, place)
  by <- setdiff(along, c("from", "to"))
  values <- arrange(value, by, axes, place, along)
  if (length(by) == 0) values else list(by = I(by), values = values)
}

# The name on a single number, as in estimates["r0"], is no label.
has_labels <- function(value) {
  is.numeric(value) && (length(value) > 1 || !is.null(dim(value))) &&
    (any(lengths(dimensions_of(value)) > 0) || any(names(dimnames(value)) != ""))
}

axes_along <- function(values, axes, place) {
  labels <- dimensions_of(values)
  extents <- extents_of(values)
  over_areas <- mapply(function(own, extent) {
    "area" %in% fitting_axes(own, extent, axes["area"]) && extent == length(axes$area)
  }, labels, extents)
  if (length(labels) == 2 && all(over_areas, names(labels) %in% c("", "area")) &&
        !only_one_labelled(labels, axes)) {
    return(c("from", "to"))
  }
  # A parameter runs over the whole of an axis. Failing that, its labels show what it lacks.
  axes[c("from", "to")] <- NULL
  tryCatch(name_dimensions(labels, extents, axes[lengths(axes) %in% extents], place),
           masref_no_axis = function(error) name_dimensions(labels, extents, axes, place))
}

# Whether a square matrix's unlabelled side might be in its other side's order, not the case's.
only_one_labelled <- function(labels, axes) {
  labelled <- Filter(Negate(is.null), labels)
  length(labelled) == 1 && !identical(labelled[[1]], axes$area)
}

# R drops dimensions of length one, as in f[, "north"]. They are put back.
as_array <- function(values, extents) {
  long <- c(which(extents > 1), 1)
  if (!is.null(dim(values)) || length(long) > 2) return(values)
  labels <- vector("list", length(extents))
  if (length(values) > 1) labels[long[1]] <- list(names(values))
  array(values, replace(rep(1, length(extents)), long[1], length(values)), labels)
}

# Values with their dimensions in the order of `by`, then from and to, and each in the order of the
# case's labels. A dimension without a name is the one at its place in that order.
arrange <- function(values, by, axes, place, along = NULL) {
  labels <- dimensions_of(values)
  extents <- extents_of(values)
  wanted <- c(by, if (length(extents) == length(by) + 2) c("from", "to"))
  if (length(wanted) != length(extents) || !all(wanted %in% names(axes))) {
    if (!has_labels(values)) return(array(values, extents)) # The program says what is wrong.
    refuse(place, "expected dimensions among ", toString(names(axes)), ", one for each of by; ",
           "found ", length(extents), " for ", toString(by))
  }
  if (is.null(along)) along <- ifelse(names(labels) == "", wanted, names(labels))
  if (!setequal(along, wanted)) {
    refuse(place, "found the dimensions ", toString(along), "; expected ", toString(wanted))
  }
  orders <- Map(order_along, along, labels, extents, axes[along], place)
  values <- do.call(`[`, c(list(array(values, extents)), unname(orders), drop = FALSE))
  aperm(values, match(wanted, along))
}

order_along <- function(axis, labels, extent, known, place) {
  if (is.null(labels)) return(seq_len(extent))
  found <- positions_on(axis, labels, known)
  problem <- c(sprintf("\"%s\" is not the case's", labels[is.na(found)]),
               sprintf("\"%s\" is repeated", labels[duplicated(found)]),
               sprintf("\"%s\" is missing", known[!seq_along(known) %in% found]))
  if (length(problem) > 0) refuse(place, axis, " ", problem[1], "; expected each label once")
  order(found)
}

# Which of a model's axes each dimension of an array runs along.

# The labels of a case's axes, from the case as a list.
case_axes <- function(case) {
  if (is.null(case)) return(NULL)
  names_in <- function(entries) {
    if (is.data.frame(entries)) entries <- rows_of(entries)
    unlist(lapply(entries, function(entry) if (is.list(entry)) entry[["name"]]))
  }
  span <- function(ends, last) {
    ends <- suppressWarnings(as.integer(sub("+", "", unlist(ends)[c("first", last)], fixed = TRUE)))
    if (length(ends) == 2 && !anyNA(ends)) seq(ends[1], ends[2])
  }
  or_else <- function(labels, usual) if (is.null(labels)) usual else unlist(labels)
  axes <- list(
    population = names_in(case[["populations"]]),
    area = or_else(case[["areas"]], "1"),
    fleet = c(names_in(case[["fleets"]]), names_in(case[["surveys"]])),
    sex = or_else(case[["sexes"]], c("female", "male")),
    age = span(case[["ages"]], "plus"),
    year = span(case[["years"]], "last"),
    season = seq_along(or_else(case[["seasons"]], 1))
  )
  lapply(axes, as.character)
}

# The positions of labels along an axis; NA for those that it lacks.
positions_on <- function(axis, labels, known) {
  plainly <- function(text) {
    text <- tolower(text)
    if (axis == "age") text <- sub(paste0("^(", known[length(known)], ")[+]$"), "\\1", text)
    if (axis == "sex") text <- sub("^(f|m)(emales?|ales?)$", "\\1", text)
    text
  }
  exact <- match(labels, known)
  ifelse(is.na(exact), match(plainly(labels), plainly(known)), exact)
}

# "Years" is the axis year. Other names are only put in lower case.
axis_named <- function(name) {
  name <- tolower(name)
  axes <- plain$masref_indices
  spellings <- c(axes, paste0(axes, "s"), "sexes", "gender", "yr")
  known <- match(name, spellings)
  ifelse(is.na(known), name, c(axes, axes, "sex", "sex", "year")[known])
}

# The labels of each dimension (NULL if it has none), under the name of its axis or "".
dimensions_of <- function(values) {
  labels <- if (is.null(dim(values))) list(names(values)) else dimnames(values)
  if (is.null(labels)) labels <- vector("list", length(dim(values)))
  names(labels) <- if (is.null(names(labels))) rep("", length(labels)) else names(labels)
  names(labels) <- axis_named(names(labels))
  labels
}

extents_of <- function(values) if (is.null(dim(values))) length(values) else dim(values)

# The axes that have all these labels or, if there are none, this length.
fitting_axes <- function(labels, extent, axes) {
  fits <- vapply(names(axes), function(axis) {
    if (is.null(labels)) return(length(axes[[axis]]) == extent)
    !anyNA(positions_on(axis, labels, axes[[axis]]))
  }, NA)
  names(axes)[fits]
}

# Without a case, only calendar years and sexes speak for themselves, and ages beside years.
evident_axes <- function(labels, beside_years) {
  numbers <- suppressWarnings(as.numeric(sub("[+]$", "", labels)))
  counts_up <- all(diff(numbers) > 0)
  fits <- c(year = all(counts_up, numbers %in% 1800:2300),
            age = all(counts_up, beside_years, length(numbers) > 4, numbers %in% 0:200),
            sex = !anyNA(positions_on("sex", labels, c("female", "male"))))
  names(which(fits & length(labels) > 0))
}

describe_dimension <- function(position, labels, extent) {
  shown <- if (is.null(labels)) {
    paste(extent, "long, without labels")
  } else {
    toString(if (extent > 3) c(labels[1:2], "...", labels[extent]) else labels)
  }
  paste0("dimension ", position, " (", shown, ")")
}

# Names every dimension, if that can be done in one way only. `axes` is NULL without a case.
name_dimensions <- function(labels, extents, axes, place) {
  advice <- "name it, as in dimnames = list(year = 2001:2020, age = 0:9)"
  dated <- "year" %in% c(names(labels), unlist(lapply(labels, evident_axes, FALSE)))
  choices <- Map(function(name, own, extent) {
    if (name != "") return(name)
    if (is.null(axes)) evident_axes(own, dated) else fitting_axes(own, extent, axes)
  }, names(labels), labels, extents)
  describe <- function(i) describe_dimension(i, labels[[i]], extents[i])
  for (i in which(lengths(choices) == 0)) {
    problem <- if (is.null(axes)) "is unknown; give the case" else "is no axis of the case; mend it"
    stop(errorCondition(paste0(place, ": ", describe(i), " ", problem, ", or ", advice),
                        class = "masref_no_axis"))
  }
  ways <- as.matrix(expand.grid(unname(choices), stringsAsFactors = FALSE))
  ways <- ways[apply(ways, 1, anyDuplicated) == 0, , drop = FALSE]
  if (nrow(ways) == 0) {
    refuse(place, "two dimensions are both by ", unlist(choices)[anyDuplicated(unlist(choices))],
           "; expected different axes")
  }
  for (i in which(apply(ways, 2, function(axis) any(axis != axis[1])))) {
    refuse(place, describe(i), " could be ", paste(unique(ways[, i]), collapse = " or "), "; ",
           advice)
  }
  unname(ways[1, ])
}

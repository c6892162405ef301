# Cases as R lists.

masref_write_case <- function(case, path) {
  if (!is.list(case) || is.null(names(case))) {
    refuse("case", "expected a list with names, like list(masref = 1, ages = ...)")
  }
  if (is.null(case[["masref"]])) case <- c(list(masref = 1), case)
  text <- json_of(case, "case", case_axes(case), "")
  write_utf8(text, path)
  invisible(path)
}

masref_read_case <- function(path) {
  case <- case_in(path)
  if (is.null(case)) refuse(path, "expected a case, found a table")
  case
}

# NULL if the file holds results.
case_in <- function(path) {
  in_scratch(function(folder) {
    copy <- file.path(folder, "case.json")
    fit <- save_fit(path, folder)
    outcome <- masref_call("convert", fit %or% operand(path), "-o", copy)
    if (!is.null(fit) && outcome$report != "") message(in_r_terms(outcome$report, folder))
    if (readChar(copy, 1, useBytes = TRUE) != "{") return(NULL)
    case <- jsonlite::read_json(copy, simplifyVector = TRUE, simplifyDataFrame = FALSE)
    if (is.null(fit)) files_from(case, dirname(path)) else case
  })
}

# The case, with the files that it names in `folder` under their whole paths.
files_from <- function(case, folder) {
  for (i in seq_along(case)) {
    key <- c(names(case)[i], "")[1]
    if (is.list(case[[i]]) && key != "where") {
      case[[i]] <- files_from(case[[i]], folder)
    } else if (is.character(case[[i]]) && key %in% c("file", "states", "draws")) {
      name <- path.expand(case[[i]])
      beside <- !is.na(name) & !startsWith(name, "/")
      case[[i]] <- ifelse(beside, file.path(normalizePath(folder), name), name)
    }
  }
  case
}

# The path of a case that is a file or a list. A list's files are in the working directory.
case_file <- function(case, folder) {
  if (is.list(case)) {
    return(masref_write_case(files_from(case, "."), file.path(folder, "case.json")))
  }
  if (!is.character(case) || length(case) != 1 || is.na(case)) {
    refuse("case", "expected the name of one file, or a list")
  }
  operand(case)
}

# jsonlite reads a list of fleets as a data frame, with NA for what a fleet lacks.
rows_of <- function(frame) {
  lapply(seq_len(nrow(frame)), function(i) {
    row <- lapply(frame, function(column) {
      if (is.data.frame(column)) rows_of(column)[[i]] else column[[i]]
    })
    Filter(function(cell) length(cell) > 1 || (length(cell) == 1 && !is.na(cell)), row)
  })
}

json_string <- function(text) {
  vapply(enc2utf8(text), function(one) jsonlite::toJSON(one, auto_unbox = TRUE), "")
}

# `items` between brackets, on one line if they fit.
json_join <- function(items, brackets, indent) {
  if (sum(nchar(items, "bytes") + 2) < 80 && !any(grepl("\n", items, fixed = TRUE))) {
    return(paste0(brackets[1], paste(items, collapse = ", "), brackets[2]))
  }
  paste0(brackets[1], "\n", paste0(indent, "  ", items, collapse = ",\n"), "\n", indent,
         brackets[2])
}

# The items of an array as nested lists, its first dimension outermost.
json_nested <- function(items, extents, indent) {
  if (length(extents) == 0) return(items)
  if (length(extents) == 1) return(paste0("[", paste(items, collapse = ", "), "]"))
  rows <- matrix(items, extents[1])
  inner <- vapply(seq_len(extents[1]), function(i) {
    json_nested(rows[i, ], extents[-1], paste0(indent, "  "))
  }, "")
  json_join(inner, c("[", "]"), indent)
}

json_atoms <- function(values, place) {
  if (is.factor(values)) values <- as.character(values)
  missing <- if (is.numeric(values)) !is.finite(values) else is.na(values)
  if (any(missing)) {
    refuse(place, "expected a value, found ", values[missing][1],
           if (length(values) > 1) paste(" at position", which(missing)[1]))
  }
  if (is.character(values)) return(json_string(values))
  if (is.logical(values)) return(tolower(values))
  if (!is.numeric(values)) refuse(place, "expected numbers, text or TRUE or FALSE")
  every_digit(values)
}

json_of <- function(value, place, axes, indent) {
  value <- as_parameter(value, place, axes)
  if (is.data.frame(value)) value <- rows_of(value)
  if (is.list(value)) return(json_of_list(value, place, axes, indent))
  if (!is.atomic(value)) refuse(place, "expected a list, numbers or text, found a ", mode(value))
  alone <- length(value) == 1 && is.null(dim(value)) && !inherits(value, "AsIs")
  json_nested(json_atoms(value, place), if (!alone) extents_of(value), indent)
}

json_of_list <- function(value, place, axes, indent) {
  value <- Filter(Negate(is.null), value)
  keys <- names(value)
  # Entries of a list may be under their own names, as after lapply() over a named vector.
  entries <- is.null(keys) || (length(value) > 0 && all(mapply(function(entry, key) {
    is.list(entry) && identical(entry[["name"]], key)
  }, value, keys)))
  if (!entries && any(keys == "")) refuse(place, "expected a name for every element, or for none")
  places <- if (entries) sprintf("%s[[%d]]", place, seq_along(value)) else paste0(place, "$", keys)
  items <- vapply(seq_along(value), function(i) {
    json_of(value[[i]], places[i], axes, paste0(indent, "  "))
  }, "")
  if (entries) return(json_join(items, c("[", "]"), indent))
  json_join(sprintf("%s: %s", json_string(keys), items), c("{", "}"), indent)
}

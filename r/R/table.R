# Results as the program reads them. It alone knows the quantities' names and the layouts of tables.

masref_table <- function(..., case = NULL, read = NULL) {
  in_scratch(function(folder) {
    given <- list(...)
    if (length(given) == 1 && is.null(names(given))) given <- as_results(given[[1]], folder)
    path <- if (!is.null(case)) case_file(case, folder)
    parts <- sort_results(given, path)
    if (length(parts$frames) + length(parts$files) + length(read) == 0) {
      return(do.call(plain$masref_table, parts$arrays))
    }
    long <- file.path(folder, "long.out")
    words <- c(save_results(parts, folder), option_words(case = path, read = read), "-o", long)
    outcome <- tryCatch(masref_call("convert", words), error = function(error) {
      stop(conditionMessage(error), if (is.null(case) && masref_available()) {
        "\nGiving the case, or naming a matrix's dimensions, also says what its labels are."
      }, call. = FALSE)
    })
    if (outcome$report != "") message(in_r_terms(outcome$report, folder))
    table <- utils::read.csv(long, colClasses = "character", na.strings = NULL, encoding = "UTF-8")
    table$value <- as.numeric(table$value)
    table
  })
}

is_plain_list <- function(x) is.list(x) && !is.data.frame(x)

# Results as a list of their parts. A fit is one file, which is saved in `folder`.
as_results <- function(x, folder) {
  x <- save_fit(x, folder) %or% x
  if (is_plain_list(x)) x else list(x)
}

# Sorts a list of results into labelled `arrays`, `frames` that the program is to make sense of,
# and `files`. `case` is a path or NULL.
sort_results <- function(given, case) {
  if (length(given) == 0) refuse("results", "expected some, like numbers = n")
  keys <- if (is.null(names(given))) character(length(given)) else names(given)
  delayedAssign("axes", if (!is.null(case)) case_axes(case_in(case))) # Most results need none.
  parts <- Map(function(values, key) {
    if (key == "" || is.data.frame(values)) as_table(values) else with_axes(values, key, axes)
  }, given, keys)
  names(parts) <- keys
  list(arrays = Filter(is.numeric, parts), frames = Filter(is.data.frame, parts),
       files = unlist(Filter(is.character, parts)))
}

# What has no quantity's name must be files, or have such names on its columns.
as_table <- function(values) {
  if (is.data.frame(values) || is.character(values)) return(values)
  if (!is.matrix(values) || is.null(colnames(values)) || !is.null(names(dimnames(values)))) {
    refuse("results", "expected arrays under their quantities' names, like numbers = n")
  }
  as.data.frame(values)
}

# An array with every dimension named and labelled. If its labels are of no axis, as those of a
# likelihood's parts are, it becomes a data frame.
with_axes <- function(values, key, axes) {
  if (!is.numeric(values) || length(values) == 0) {
    refuse(key, "expected numbers or a data frame")
  }
  if (length(values) == 1 && is.null(dim(values))) return(unname(values))
  labels <- dimensions_of(values)
  extents <- extents_of(values)
  unlabelled <- lengths(labels) == 0
  if (any(unlabelled) && is.null(axes)) {
    refuse(key, "expected dimnames on every dimension, like list(age = 0:9, year = 2001:2020), ",
           "or the case")
  }
  if (any(unlabelled | names(labels) == "")) {
    along <- tryCatch(name_dimensions(labels, extents, axes, key), masref_no_axis = identity)
    if (inherits(along, "error")) return(as_frame(values, labels, along))
    labels[unlabelled] <- Map(labels_by_position, along[unlabelled], extents[unlabelled],
                              list(axes), key)
    names(labels) <- along
    message(key, " is read as by ", paste(along, collapse = ", "),
            if (any(unlabelled)) ", in the case's order")
  }
  array(values, extents, labels)
}

labels_by_position <- function(axis, extent, axes, key) {
  if (length(axes[[axis]]) != extent) {
    refuse(key, "found ", extent, " values by ", axis, " without labels; expected labels, or the ",
           "case's ", length(axes[[axis]]))
  }
  axes[[axis]]
}

as_frame <- function(values, labels, error) {
  if (length(labels) > 2 || any(lengths(labels) == 0) || any(names(labels) != "")) stop(error)
  if (length(labels) == 2) return(as.data.frame(values))
  data.frame(name = labels[[1]], value = as.vector(values))
}

# An array as a column under its own name, beside a column for each of its dimensions.
array_frame <- function(values, key) {
  frame <- plain$masref_rows(key, values)[c(names(dimnames(values)), "value")]
  names(frame)[ncol(frame)] <- key
  frame
}

# The paths of the results, which are saved in `folder` unless they are files already. A file has
# just its object's name, since the program's messages and `read` go by that. Only a name with a dot
# gets an extension, or its end would be taken for one.
save_results <- function(parts, folder) {
  frames <- c(Map(array_frame, parts$arrays, names(parts$arrays)), parts$frames)
  frames <- do.call(c, unname(Map(set_apart, frames, names(frames))))
  titles <- chartr("/", "_", sub("^$", "table", names(frames)))
  places <- ifelse(duplicated(tolower(titles)), file.path(folder, seq_along(titles)), folder)
  paths <- file.path(places, sub("([.].*)", "\\1.csv", titles))
  for (i in seq_along(frames)) {
    dir.create(places[i], showWarnings = FALSE)
    write_frame(frames[[i]], titles[i], paths[i])
  }
  c(paths, operand(unname(parts$files)))
}

# The program works out a name with two meanings, such as Catch, only in a long table that heads
# the names "variable". Its own names have no capitals, and stay under "quantity".
set_apart <- function(frame, title) {
  usual <- all(c("quantity", "value") %in% names(frame)) & grepl("[A-Z]", frame[["quantity"]])
  if (!any(usual)) return(structure(list(frame), names = title))
  theirs <- frame[usual, ]
  names(theirs)[names(theirs) == "quantity"] <- "variable"
  structure(list(theirs, frame[!usual, ]), names = c(title, title))[c(TRUE, !all(usual))]
}

# As write.csv, but with every digit, and in UTF-8 whatever the locale.
write_frame <- function(frame, key, path) {
  quoted <- function(text) {
    text <- enc2utf8(sub("^NA$", "'NA", as.character(text))) # A name, not a missing value.
    ifelse(is.na(text), "NA", paste0("\"", gsub("\"", "\"\"", text, fixed = TRUE), "\""))
  }
  columns <- as.list(frame)
  long <- any(c("quantity", "variable") %in% names(frame)) # Its row names only count rows.
  if (.row_names_info(frame) > 0 && !long) columns <- c(list(rownames(frame)), columns)
  if (any(lengths(columns) != nrow(frame), vapply(columns, is.list, NA))) {
    refuse(key, "expected a data frame with one number or label in each cell")
  }
  cells <- lapply(unname(columns), function(column) {
    if (is.numeric(column)) every_digit(column) else quoted(column)
  })
  write_utf8(c(paste(quoted(names(columns)), collapse = ","), do.call(paste, c(cells, sep = ","))),
             path)
}

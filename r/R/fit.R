# Fits of WHAM, SAM and SPoRC. The program reads them as one R expression of plain data, which is
# written here without the help of those packages.

masref_write_fit <- function(fit, path) {
  found <- fit_in(fit)
  if (is.null(found)) refuse("fit", "expected a fit of WHAM, SAM or SPoRC, or a file with one")
  write_fit(found, path.expand(path))
  invisible(path)
}

# Fits are told by their content, as only SAM's has a class. NULL for anything else.
program_of <- function(x) {
  if (!is_plain_list(x)) return(NULL)
  has <- function(part, ...) is.list(part) && all(c(...) %in% names(part))
  if (inherits(x, "sam") || (has(x, "conf", "data") && has(x[["pl"]], "logN"))) {
    "sam"
  } else if (has(x[["rep"]], "pred_NAA") || has(x, "wham_version")) {
    "wham"
  } else if (has(x[["rep"]], "NAA", "natmort") || has(x, "movement_matrix", "True_Catch")) {
    "sporc"
  }
}

# The fit that `x` is, or that its file holds. NULL if `x` is something else.
fit_in <- function(x) {
  if (!is.null(program_of(x))) return(x)
  if (!is.character(x) || length(x) != 1 || !grepl("[.](rds|rdata|rda)$", tolower(x))) return(NULL)
  objects <- objects_in(path.expand(x))
  fits <- Filter(function(object) !is.null(program_of(object)), objects)
  if (length(fits) != 1) {
    refuse(x, "expected one fit of WHAM, SAM or SPoRC, found ",
           if (length(fits) == 0) "none" else toString(names(fits)),
           "; load the file, and give the fit itself")
  }
  fits[[1]]
}

# Either kind of file is met under either extension. Without the fit's package R warns that it is
# missing, which does not matter here.
objects_in <- function(path) {
  if (!file.exists(path)) refuse(path, "no such file")
  suppressWarnings(tryCatch(list(readRDS(path)), error = function(not_rds) {
    objects <- new.env()
    tryCatch(load(path, objects), error = function(not_rdata) {
      refuse(path, "expected a whole file from saveRDS() or save(); R says: ",
             conditionMessage(not_rds))
    })
    as.list(objects, sorted = TRUE)
  }))
}

# What no audit needs and may be large. It is counted, so that the verdict can say it was not read.
unneeded <- paste0(
  "^(peels|osa|runtime|plsd|obj|hessian|input[$](par|asap3|log)|opt[$]he|",
  "(sdrep|sd_rep)[$](cov.*|diag[.]cov[.]random|jointPrecision))$"
)

# What an audit needs from environments and attributes, as ordinary elements.
laid_open <- function(fit, program) {
  env <- fit[["env"]]
  version <- attr(fit, "Version")
  fit <- unclass(fit)
  fit[["env"]] <- NULL
  if (program == "wham" && !is.null(env[["data"]])) fit[["env"]] <- list(data = env[["data"]])
  if (program == "sporc" && !is.null(env[["last.par.best"]])) {
    fit[["env"]] <- list(last.par.best = env[["last.par.best"]])
  }
  if (program == "sam") {
    fit[["Version"]] <- version
    if (is.list(fit[["data"]])) fit[["data"]][["fleetNames"]] <- attr(fit[["data"]], "fleetNames")
  }
  fit
}

is_data <- function(x) is.list(x) || typeof(x) %in% c("logical", "integer", "double", "character")

numbers_in <- function(x) {
  if (is.list(x)) return(sum(vapply(unclass(x), numbers_in, 0)))
  if (is_data(x) && !is.character(x)) length(unclass(x)) else 0
}

# Writes the fit with each vector on a line of its own, and gives the lines' elements, like rep$SSB.
write_fit <- function(fit, path) {
  program <- program_of(fit)
  unwritten <- numeric()
  lines_of <- function(x, place, lead) {
    if (!is.list(x)) return(structure(paste0(lead, vector_text(x), ","), names = place))
    x <- unclass(x)
    keys <- if (is.null(names(x))) character(length(x)) else names(x)
    keys <- ifelse(is.na(keys) | keys == "", "", make.names(keys))
    places <- ifelse(keys == "", sprintf("%s[[%d]]", place, seq_along(x)), paste0(place, "$", keys))
    places <- sub("^[$]", "", places)
    skipped <- grepl(unneeded, places)
    unwritten[places[skipped]] <<- vapply(x[skipped], numbers_in, 0)
    # An element without a name keeps its position.
    kept <- !skipped & (vapply(x, is_data, NA) | keys == "")
    inner <- unlist(unname(Map(lines_of, x[kept], places[kept], sub("(.)$", "\\1 = ", keys[kept]))))
    inner[length(inner)] <- sub(",$", "", inner[length(inner)])
    c(structure(paste0(lead, "list("), names = place), inner, structure("),", names = place))
  }
  lines <- lines_of(c(list(masref_fit = program), laid_open(fit, program)), "", "")
  last <- length(lines)
  lines[last] <- paste0(", masref_unwritten = ", vector_text(unwritten[unwritten > 0]), ")")
  write_utf8(c(paste0(lines[1], lines[2]), lines[-(1:2)]), path)
  names(lines)[-2]
}

# A factor is written as its codes, and TRUE as 1.
vector_text <- function(x) {
  if (!is_data(x) || length(x) == 0) return("NULL")
  listed <- function(values) {
    values <- as.vector(unclass(values))
    words <- if (is.character(values)) quoted_text(values) else sprintf("%.17g", as.double(values))
    if (length(words) == 1) words else paste0("c(", paste(words, collapse = ","), ")")
  }
  if (!is.null(dim(x))) {
    sprintf("structure(%s, .Dim = %s)", listed(x), listed(dim(x)))
  } else if (!is.null(names(x))) {
    sprintf("structure(%s, .Names = %s)", listed(x), listed(names(x)))
  } else {
    listed(x)
  }
}

quoted_text <- function(text) {
  text <- iconv(enc2utf8(ifelse(is.na(text), "NA", text)), "UTF-8", "UTF-8", sub = "?")
  paste0("\"", gsub("([\"\\\\])", "\\\\\\1", gsub("[[:cntrl:]]", " ", text)), "\"")
}

# The path under which a fit is saved in `folder`, or NULL if `x` is no fit. Its lines' elements are
# saved beside it, for in_fit_terms().
save_fit <- function(x, folder, name = "fit") {
  fit <- fit_in(x)
  if (is.null(fit)) return(NULL)
  path <- file.path(folder, name)
  write_utf8(sub("[$]$", "", paste0(name, "$", write_fit(fit, path))), paste0(path, ".elements"))
  path
}

saved_fits <- function(folder) {
  sub("[.]elements$", "", list.files(folder, "^(expected|fit)[.]elements$"))
}

# The elements at lines of a fit that was saved in `folder`; NA if none was saved under that name.
elements_at <- function(lines, folder, name = "fit") {
  path <- file.path(folder, paste0(name, ".elements"))
  (if (file.exists(path)) readLines(path) else character())[as.integer(lines)]
}

# A report or an error, with a fit's elements in place of the lines of its file.
in_fit_terms <- function(text, folder) {
  replaced <- function(text, pattern, name, form) {
    found <- gregexpr(pattern, text, perl = TRUE)
    regmatches(text, found) <- lapply(regmatches(text, found), function(words) {
      sprintf(form, elements_at(sub(pattern, "\\1", words, perl = TRUE), folder, name))
    })
    text
  }
  for (name in saved_fits(folder)) {
    file <- paste0("\\Q", file.path(folder, name), "\\E")
    text <- replaced(text, paste0(file, ": line ([0-9]+)(?:: [[:alnum:]._$]+)?: "), name, "%s: ")
    text <- replaced(text, paste0("line ([0-9]+) of ", file), name, "in %s")
    if (name == "fit") {
      text <- replaced(text, "(?m), line ([0-9]+)$", name, ", in %s")
      text <- replaced(text, " [(]line ([0-9]+)[)]", name, " (in %s)")
    }
  }
  text
}

# The same for a report that the program wrote to a file.
rewrite_for_fits <- function(path, folder) {
  if (length(saved_fits(folder)) > 0 && file.exists(path)) {
    write_utf8(without_folder(readLines(path, encoding = "UTF-8"), folder), path)
  }
}

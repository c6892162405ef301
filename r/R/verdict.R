# Judging results.

masref_audit <- function(x, case = NULL, ...) UseMethod("masref_audit")

masref_audit.default <- function(x, case = NULL, ..., strict = FALSE) {
  judge("audit", x, case, option_words(..., strict = strict))
}

masref_compare <- function(expected, table, ..., strict = FALSE) {
  judge("compare", table, expected, option_words(..., strict = strict))
}

masref_adopt <- function(verdict, path = NULL) {
  if (!inherits(verdict, "masref_verdict") || verdict$details$method != "audit" ||
        is.null(attr(verdict, "inputs")$case)) {
    refuse("verdict", "expected the result of masref_audit() with a case")
  }
  inputs <- attr(verdict, "inputs")
  in_scratch(function(folder) {
    adopted <- if (is.null(path)) file.path(folder, "adopted.json") else path.expand(path)
    suppressMessages(judge("audit", inputs$x, inputs$case, c(inputs$words, "--adopt", adopted)))
    if (is.null(path)) masref_read_case(adopted) else invisible(path)
  })
}

expect_masref <- function(x, case = NULL, ..., strict = TRUE) {
  verdict <- x
  if (!inherits(x, "masref_verdict")) {
    verdict <- masref_audit(x, case, ..., strict = strict)
  } else if (!is.null(case) || ...length() > 0) {
    refuse("x", "this is a verdict already; expected no case or options with it")
  }
  in_part <- strict && verdict$details$rows_not_checked > 0
  testthat::expect(verdict$passed && !in_part, paste0(
    if (verdict$passed) "Some rows were not checked, which only strict = FALSE allows.\n",
    verdict$report
  ))
  invisible(verdict)
}

judge <- function(command, x, case, words) {
  if (all(is.object(x), is_plain_list(x), is.null(program_of(x)))) {
    refuse("results", "expected a table, a list of arrays or files, or a fit of WHAM, SAM or ",
           "SPoRC, found an object of class ", class(x)[1])
  }
  in_scratch(function(folder) {
    # What `compare` expects may be results too.
    path <- if (is.data.frame(case)) {
      save_results(list(frames = list(expected = case)), folder)
    } else if (!is.null(case)) {
      save_fit(case, folder, "expected") %or% case_file(case, folder)
    }
    parts <- sort_results(as_results(x, folder), if (!is.data.frame(case)) path)
    results <- save_results(parts, folder)
    json <- words[match("--json", words) + 1]
    if (is.na(json)) json <- file.path(folder, "verdict.json")
    outcome <- masref_call(command, if (command == "compare") path else option_words(case = path),
                           results, words, if (!"--json" %in% words) c("--json", json))
    # A case that does not run fails without a verdict.
    if (!file.exists(json)) stop(outcome$report, call. = FALSE)
    reports <- words[which(words %in% c("--html", "--markdown", "--junit", "--json")) + 1]
    lapply(reports, rewrite_for_fits, folder)
    text <- without_folder(readLines(json, encoding = "UTF-8"), folder)
    details <- jsonlite::parse_json(paste(text, collapse = "\n"))
    report <- in_r_terms(outcome$report, folder)
    # With one table the program gives a line without a file.
    if (length(parts$files) == 0) report <- gsub(", line [0-9]+\n", "\n", report)
    structure(
      list(passed = outcome$passed, report = report,
           findings = findings_of(details$findings, folder),
           quantities = frame_of(details$quantities, list(
             quantity = "", compared = 0L, failed = 0L, "worst$error" = 0
           )),
           readings = frame_of(details$readings, list(file = "", column = "", read_as = "")),
           program = details$program$name,
           conventions = as.character(unlist(details$program$conventions)),
           process_errors = frame_of(details$program$process_errors, list(
             what = "", count = 0L, least = 0, most = 0, log_sd = 0
           )),
           parts = frame_of(details$program$parts, list(
             name = "", use = "", values = 0, reason = ""
           )),
           details = details),
      class = "masref_verdict", inputs = list(x = x, case = case, words = words)
    )
  })
}

# A data frame of some members of JSON objects, whose types are those of `columns`. A member "a$b"
# is the column b.
frame_of <- function(objects, columns) {
  keys <- strsplit(names(columns), "$", fixed = TRUE)
  values <- Map(function(key, type) {
    vapply(objects, function(object) {
      as.vector(c(Reduce(`[[`, key, object), NA)[1], typeof(type))
    }, type)
  }, keys, columns)
  names(values) <- vapply(keys, utils::tail, "", 1)
  as.data.frame(values)
}

findings_of <- function(findings, folder) {
  labels <- sapply(c("quantity", plain$masref_indices), function(key) "", simplify = FALSE)
  place <- c(labels, list(want = 0, got = 0))
  names(place) <- paste0("place$", names(place))
  frame <- frame_of(findings, c(
    list(check = "", cause = "", message = ""), place,
    list(failed = 0L, largest_error = 0, explanation = "", equation = "", accepted = "",
         edit_words = "")
  ))
  frame$case_edit <- vapply(findings, function(finding) {
    edit <- finding[["case_edit"]]
    if (is.null(edit)) NA_character_ else json_of_patch(edit)
  }, "")
  effects <- frame_of(findings, list("effect$spawning_biomass" = 0, "effect$f" = 0,
                                     "effect$reference_points" = 0))
  frame[paste0("effect_on_", names(effects))] <- effects
  lines <- frame_of(findings, list("place$line" = 0L))$line
  frame$element <- elements_at(replace(lines, lines %in% 0, NA), folder)
  frame
}

# JSON that was parsed without simplifying, as one line again.
json_of_patch <- function(patch) gsub("\n *", " ", json_of(patch, "case_edit", list(), ""))

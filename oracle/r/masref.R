# An independent implementation of docs/model.md.
#   Rscript masref.R run CASE.json OUT.csv
#   Rscript masref.R refpoints CASE.json OUT.csv --f-step 0.1 --refine
#   Rscript masref.R batch LIST      one command line a line, its words separated by tabs
# The exit status is 77 for a command, option or field that is not implemented here.
# A file in commands/ adds the command NAME by defining command_NAME(words).
# As an adapter it declares:
# masref-takes: every

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)[1])
home <- dirname(gsub("~+~", " ", script, fixed = TRUE))
for (file in list.files(home, "[.]R$", recursive = TRUE)) {
  if (file != "masref.R") source(file.path(home, file))
}

dispatch <- function(words) {
  command <- get0(paste0("command_", words[1]), mode = "function")
  if (is.null(command)) {
    known <- sub("^command_", "", ls(globalenv(), pattern = "^command_"))
    decline("expected one of the commands ", toString(known))
  }
  command(words[-1])
}

# A command's `options`, which may stand anywhere, and its other `words`. The options named in
# `valued` take a value.
command_line <- function(words, valued, flags = NULL) {
  named <- which(startsWith(words, "--"))
  names <- substring(words[named], 3)
  for (name in setdiff(names, c(valued, flags))) decline("unknown option --", name)
  values <- named + names %in% valued
  list(options = as.list(setNames(words[values], names)),
       words = words[!seq_along(words) %in% c(named, values)])
}

# Gives the command line's exit status; if it failed, says why on standard error.
attempt <- function(words) {
  tryCatch({
    dispatch(words)
    0
  }, error = function(problem) {
    message(paste(words, collapse = " "), ": ", conditionMessage(problem))
    if (inherits(problem, "unsupported")) 77 else 1
  })
}

# A line that fails does not stop the others.
command_batch <- function(words) {
  if (length(words) != 1) stop("usage: batch LIST")
  lines <- readLines(words, encoding = "UTF-8")
  worked <- vapply(strsplit(lines[nzchar(lines)], "\t", fixed = TRUE), attempt, 0) == 0
  if (!all(worked)) stop(sum(!worked), " of ", length(worked), " lines failed")
}

# Compiling costs more than it saves on one small case.
words <- commandArgs(trailingOnly = TRUE)
if (!identical(words[1], "batch")) invisible(compiler::enableJIT(0))
quit(status = attempt(words))

# An independent implementation of docs/model.md.
#   Rscript masref.R run CASE.json OUT.csv
#   Rscript masref.R refpoints CASE.json OUT.csv F_STEP F_MAX
#   Rscript masref.R batch LIST      one command line a line, its words separated by tabs
# A file in commands/ adds the command NAME by defining command_NAME(words).

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)[1])
home <- dirname(gsub("~+~", " ", script, fixed = TRUE))
for (file in list.files(home, "[.]R$", recursive = TRUE)) {
  if (file != "masref.R") source(file.path(home, file))
}

dispatch <- function(words) {
  command <- get0(paste0("command_", words[1]), mode = "function")
  if (is.null(command)) {
    known <- sub("^command_", "", ls(globalenv(), pattern = "^command_"))
    stop("expected one of the commands ", toString(known), call. = FALSE)
  }
  command(words[-1])
}

# Says whether the command line worked; if not, says why on standard error.
attempt <- function(words) {
  tryCatch({
    dispatch(words)
    TRUE
  }, error = function(problem) {
    message(paste(words, collapse = " "), ": ", conditionMessage(problem))
    FALSE
  })
}

# A line that fails does not stop the others.
command_batch <- function(words) {
  if (length(words) != 1) stop("usage: batch LIST")
  lines <- readLines(words, encoding = "UTF-8")
  worked <- vapply(strsplit(lines[nzchar(lines)], "\t", fixed = TRUE), attempt, TRUE)
  if (!all(worked)) stop(sum(!worked), " of ", length(worked), " lines failed")
}

# Compiling costs more than it saves on one small case.
words <- commandArgs(trailingOnly = TRUE)
if (!identical(words[1], "batch")) invisible(compiler::enableJIT(0))
quit(status = if (attempt(words)) 0 else 1)

# Rewrites expected.csv in every case under a folder whose answer came from this program.
command_regenerate <- function(words) {
  if (length(words) != 1) stop("usage: regenerate FOLDER")
  for (folder in dirname(Sys.glob(file.path(words, "*", "about.json")))) {
    about <- jsonlite::read_json(file.path(folder, "about.json"))
    if (!identical(about[["origin"]], "R oracle")) next
    command <- unlist(field(about, "command", "run"))
    files <- file.path(folder, c("case.json", "expected.csv"))
    dispatch(c(command[1], files, command[-1], unlist(about[["quantities"]])))
    cat(files[2], "\n", sep = "")
  }
}

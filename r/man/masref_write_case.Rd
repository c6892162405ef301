\name{masref_write_case}
\alias{masref_write_case}
\alias{masref_read_case}
\title{Cases as Lists}
\description{
\code{masref_write_case} saves a list as a JSON case, with every digit. \code{masref_read_case} has
the program validate a case, and returns it as such a list.
}
\usage{
masref_write_case(case, path)

masref_read_case(path)
}
\arguments{
\item{case}{A list with the keys of a case, which \code{masref reference fields} lists.
  \code{masref = 1} may be left out. Populations, fleets and surveys are lists of lists.}
\item{path}{The case's file. \code{masref_read_case} also takes a \link[=masref_write_fit]{fit} or an
  assessment program's own file, and makes a case of its inputs.}
}
\details{
A parameter is a number, \code{list(by = axes, values = array)}, or a vector, matrix or array with
labels. Labelled values are put in the order of the case's own labels, each of which must be there
once. A dimension without a name is the axis that has its labels; if two could be meant, that is an
error.

A matrix over areas has a row for each area that fish come from, unless its dimensions are named
\code{to} and \code{from}. An array of such matrices must name those two dimensions, or have them
last in \code{values}.

\code{NULL} elements are left out. \code{NA} and infinite numbers are errors.

When a list is given to another function in place of a case's file, the files that it names are
found from the working directory.
}
\value{
\code{masref_write_case} returns \code{path} invisibly. \code{masref_read_case} returns a list in
which arrays from CSV files are filled in, and other files have their whole paths.
}
\examples{
source(system.file("example.R", package = "masref"), local = TRUE)
path <- masref_write_case(case, tempfile(fileext = ".json"))
writeLines(head(readLines(path), 12))
if (masref_available()) str(masref_read_case(path)$fleets)
}

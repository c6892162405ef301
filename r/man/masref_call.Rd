\name{masref_call}
\alias{masref_call}
\alias{masref_available}
\alias{masref_results}
\title{Run the Program}
\description{
The package runs the program that the environment variable \env{MASREF} names, or else the
\command{masref} on the \env{PATH}. \code{masref_available} says whether there is one.
\code{masref_results} gives the reference's own results, and \code{masref_call} runs any command.
}
\usage{
masref_available()

masref_results(case, command = "run", ...)

masref_call(...)
}
\arguments{
\item{case}{A case, as a file's name or a \link[=masref_write_case]{list}.}
\item{command}{A command that writes a result table, such as \code{"refpoints"}.}
\item{...}{For \code{masref_results}, options as for \code{\link{masref_audit}}. For
  \code{masref_call}, the words of the command line.}
}
\value{
\code{masref_available} returns \code{TRUE} or \code{FALSE}, \code{masref_results} a
\link[=masref_table]{result table}, and \code{masref_call} a list of \code{passed} and
\code{report}. Bad input or a missing program is an error.
}
\examples{
source(system.file("example.R", package = "masref"), local = TRUE)
if (masref_available()) {
  print(masref_call("--version")$report)
  print(head(masref_results(case)))
}
}

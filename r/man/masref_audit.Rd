\name{masref_audit}
\alias{masref_audit}
\alias{masref_audit.default}
\alias{masref_compare}
\title{Check a Model's Results}
\description{
\code{masref_audit} checks each value from the model's own earlier values, so that one slip gives
one finding. \code{masref_compare} says how far the values are from a run of the reference, or from
other results.

A fit of WHAM, SAM or SPoRC is audited without a case, and without its package. Given a fit or
another assessment program's file, \code{masref_compare} makes a bridging run, whose tolerance is
like \code{within = "5\%"}.
}
\usage{
masref_audit(x, case = NULL, ...)

\method{masref_audit}{default}(x, case = NULL, ..., strict = FALSE)

masref_compare(expected, table, ..., strict = FALSE)
}
\arguments{
\item{x, table}{The results: a data frame, the names of files or of a folder, or a list of what
  \code{\link{masref_table}} takes, like \code{list(N = numbers, SSB = ssb)}. Or a
  \link[=masref_write_fit]{fit}, or the name of an \file{.rds}, \file{.RData} or \file{.rda} file
  that holds one.}
\item{case}{The case, as a file's name or a \link[=masref_write_case]{list}. Without it, only what
  the results alone allow is checked.}
\item{expected}{A case, a file of results, a data frame of results, or a fit.}
\item{...}{Options of the program. \code{rtol = 1e-6} is \code{--rtol 1e-6}, \code{html = "a.html"}
  writes a report, and \code{read = "Catch=catch_numbers"} says what a column holds. An underscore
  stands for a hyphen, and a vector repeats the option. Arguments without names are passed as they are.}
\item{strict}{Whether a row that could not be checked fails the verdict.}
}
\value{
A \link[=masref_verdict]{verdict}, with \code{passed}, \code{report} and \code{findings}. A failed
check is a verdict too; bad input is an error.
}
\seealso{\code{\link{expect_masref}}, \code{\link{masref_adopt}}}
\examples{
source(system.file("example.R", package = "masref"), local = TRUE)
if (masref_available()) {
  print(masref_audit(list(N = numbers, SSB = ssb), case)$passed)

  # The same model with its movement matrix transposed.
  print(masref_compare(case, list(N = project(t(movement))), rtol = 1e-6))
}
}

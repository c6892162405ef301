\name{expect_masref}
\alias{expect_masref}
\title{Expect Results to Pass}
\description{
A \pkg{testthat} expectation that an audit passes. It fails with the report. If the program is
missing, that is an error, so that a test does not pass unchecked.
}
\usage{
expect_masref(x, case = NULL, ..., strict = TRUE)
}
\arguments{
\item{x}{Results, as for \code{\link{masref_audit}}, or a \link[=masref_verdict]{verdict}.}
\item{case, ...}{As for \code{\link{masref_audit}}.}
\item{strict}{Whether a row that could not be checked fails the test.}
}
\value{The verdict, invisibly.}
\examples{
source(system.file("example.R", package = "masref"), local = TRUE)
if (masref_available() && requireNamespace("testthat", quietly = TRUE)) {
  expect_masref(list(N = numbers, SSB = ssb), case)
}
}

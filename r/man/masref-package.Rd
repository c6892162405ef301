\name{masref-package}
\alias{masref-package}
\alias{masref}
\title{Check a Fish Population Model Against a Reference}
\description{
The package hands a model's results to the program \command{masref}, which says whether they follow
from the model's equations, and if not, where and why.
}
\details{
A \emph{case} defines the model: its ages, years, areas, biology and fleets. It is a JSON file or a
list (see \code{\link{masref_write_case}}). \code{\link{masref_audit}} checks results against it,
and \code{\link{expect_masref}} does so in a test. \code{vignette("masref")} works through an example.
A \link[=masref_write_fit]{fit} of WHAM, SAM or SPoRC holds its own inputs, and needs no case.

The program is installed apart from the package; see \code{\link{masref_available}}.
}
\keyword{package}

\name{masref_write_fit}
\alias{masref_write_fit}
\title{Fits of WHAM, SAM and SPoRC}
\description{
Saves a fit as the text that \command{masref audit}, \command{compare} and \command{convert} read.
\code{\link{masref_audit}}, \code{\link{expect_masref}}, \code{\link{masref_compare}},
\code{\link{masref_table}} and \code{\link{masref_read_case}} take the fit itself, so this is needed
only to use the program outside R.
}
\usage{
masref_write_fit(fit, path)
}
\arguments{
\item{fit}{A fit of WHAM, SAM or SPoRC, or the name of an \file{.rds}, \file{.RData} or \file{.rda}
  file that holds exactly one.}
\item{path}{The file to write.}
}
\details{
A fit is recognised by its content, and the package that made it need not be installed. A fit of
SPoRC must have its \code{data}. Its \code{parameters}, \code{mapping} and \code{sd_rep} or
\code{sdrep} allow more to be checked.

The file is one R expression with the fit's numbers and texts, to every digit. Functions and calls
are left out. So are environments, but for WHAM's \code{env$data}, which is the data that ran, and
SPoRC's \code{env$last.par.best}. Large parts that no check needs, such as retrospective peels and
covariance matrices, are counted in place of being written, and a verdict lists them as not read.
}
\value{\code{path}, invisibly.}
\examples{
source(system.file("example-fit.R", package = "masref"), local = TRUE)
writeLines(head(readLines(masref_write_fit(fit, tempfile())), 3))
if (masref_available()) masref_audit(fit)$process_errors
}

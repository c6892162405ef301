\name{masref_adopt}
\alias{masref_adopt}
\title{Make the Case Say What the Model Did}
\description{
Applies the \code{case_edit} of every finding that has one, as \code{masref audit --adopt} does.
Read the findings first: a slip that is adopted passes from then on.
}
\usage{
masref_adopt(verdict, path = NULL)
}
\arguments{
\item{verdict}{From \code{\link{masref_audit}} with a case. The audit is run again, so its files
  must still be there.}
\item{path}{A file for the edited case.}
}
\value{The edited case as a list or, invisibly, \code{path} if it is given.}
\examples{
source(system.file("example.R", package = "masref"), local = TRUE)
if (masref_available()) {
  # This model moves the survivors at the end of the year, but the case says otherwise.
  case$populations[[1]]$movement_timing <- "before_mortality"
  results <- list(N = numbers, SSB = ssb)
  verdict <- masref_audit(results, case)
  print(verdict$findings$edit_words)
  print(masref_audit(results, masref_adopt(verdict))$passed)
}
}

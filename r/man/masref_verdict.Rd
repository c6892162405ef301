\name{masref_verdict}
\alias{masref_verdict}
\alias{print.masref_verdict}
\alias{plot.masref_verdict}
\alias{as.data.frame.masref_verdict}
\title{A Verdict and Its Findings}
\description{
What \code{\link{masref_audit}} and \code{\link{masref_compare}} return. \code{print} shows the
report. \code{plot} draws each quantity's largest error, as a cross if any of its values differ. A
value beyond the dashed tolerance can still pass, if it was rounded.
}
\usage{
\method{print}{masref_verdict}(x, ...)

\method{plot}{masref_verdict}(x, main = NULL, ...)

\method{as.data.frame}{masref_verdict}(x, ...)
}
\arguments{
\item{x}{A verdict.}
\item{main}{The plot's title; by default the start of the report.}
\item{...}{For \code{plot}, graphical parameters.}
}
\value{
\code{as.data.frame} returns the findings, and the others return the verdict invisibly. It is a list of
\item{passed}{\code{TRUE} or \code{FALSE}.}
\item{report}{The program's report and warnings, as one text.}
\item{findings}{A data frame with a row for each finding, root causes or largest effects first. It
  has the
  \code{check}, the \code{cause} if one is known, and the \code{message}; the \code{quantity} and
  indices of one value that differs, with \code{want} and \code{got}; how many values \code{failed},
  and their \code{largest_error}; the \code{explanation} and \code{equation}; and the reason for
  which it is \code{accepted}. If the case can be made to say what the model did, \code{edit_words}
  says how and \code{case_edit} holds that edit as a JSON Patch. For a fit, \code{element} names the
  part that holds the value, like \code{fit$rep$SSB}. \code{effect_on_spawning_biomass},
  \code{effect_on_f} and \code{effect_on_reference_points} are the largest relative changes that a
  finding in an assessment makes. What does not apply is \code{NA}.}
\item{quantities}{A data frame of how many values of each quantity were \code{compared} and
  \code{failed}, and their largest relative \code{error}.}
\item{readings}{A data frame of how each file's columns were read.}
\item{program}{For a fit or an assessment program's own file, the program's name; else \code{NULL}.}
\item{conventions}{That program's own rules, which the audit followed, as sentences.}
\item{process_errors}{A data frame of the random departures that the model has on purpose:
  \code{what} they are, their \code{count}, their \code{least} and \code{most} ratio to what is
  expected, and \code{log_sd}, the root mean square of the ratios' logs.}
\item{parts}{A data frame of the file's parts by \code{name} and \code{use} (checked, input or not
  read), with the number of \code{values}, and the \code{reason} for any that were not read.}
\item{details}{The program's whole JSON verdict, as a list.}
}
\examples{
source(system.file("example.R", package = "masref"), local = TRUE)
if (masref_available()) {
  verdict <- masref_audit(list(N = project(t(movement))), case)
  print(verdict$findings[c("check", "cause", "year")])
  plot(verdict)
}
}

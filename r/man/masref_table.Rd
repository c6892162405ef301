\name{masref_table}
\alias{masref_table}
\alias{masref_write}
\title{Make and Save a Result Table}
\description{
\code{masref_table} gathers a model's results into one long table, and \code{masref_write} saves
that with every digit.
}
\usage{
masref_table(..., case = NULL, read = NULL)

masref_write(table, path)
}
\arguments{
\item{...}{Numbers, vectors, matrices or arrays, each under the name of its quantity; data frames;
  names of files; one list of these; or one \link[=masref_write_fit]{fit}, for what it computed.
  A quantity may have masref's name or a usual one, such as
  \code{SSB}, \code{N} or \code{CAA}, in any letter case.}
\item{case}{A case, whose labels show what each dimension is.}
\item{read}{What an array, file or column holds, like \code{"L=length"}, as for the program's
  \code{--read}.}
\item{table}{A result table.}
\item{path}{The CSV file to write.}
}
\details{
A dimension may be named \code{population}, \code{area}, \code{fleet}, \code{sex}, \code{age},
\code{year}, \code{season} or \code{item}, in any letter case. An index that an array lacks stays
blank, which means the total over it.

A dimension without a name is the axis of the case that has its labels or, if it has no labels, its
length. Without a case, calendar years and sexes are recognised, and so are five or more ages beside
years. A message says how each such array was read. If it could be read in two ways, that is an error.

Data frames, and vectors and matrices whose labels are of no known axis, are read by the program as
if they were CSV files under their names. So a data frame may have quantities or ages as its columns.
}
\value{
A data frame with the columns \code{quantity}, the eight indices and \code{value}.
\code{masref_write} returns \code{path} invisibly.
}
\examples{
source(system.file("example.R", package = "masref"), local = TRUE)
head(masref_table(N = numbers[, , "north"]))
if (masref_available()) {
  head(masref_table(data.frame(Year = years, SSB = rowSums(ssb)), N = numbers, case = case))
}
}

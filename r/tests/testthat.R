library(testthat)
library(masref)

test_check("masref")

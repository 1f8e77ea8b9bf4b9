library(testthat)
library(saiho)

test_check("saiho")

# For tools/mutate.R: runs test files on a copy of the package, and stops at the
# first that fails. Otherwise it saves the seconds that each took.
arguments <- commandArgs(trailingOnly = TRUE)
folder <- arguments[1]
.libPaths(c(folder, .libPaths()))
Sys.setenv(NOT_CRAN = "true")

run_file <- function(name) {
  system.time(gcFirst = FALSE, testthat::test_file(
    file.path(folder, "source", "tests", "testthat", name),
    package = "saiho", load_package = "installed", reporter = "silent",
    stop_on_failure = TRUE, stop_on_warning = TRUE
  ))[["elapsed"]]
}

saveRDS(vapply(arguments[-(1:2)], run_file, 0), arguments[2])

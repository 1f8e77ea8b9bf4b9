# Runs the tests on a fresh build, after installing what is missing. An argument
# picks test files by a regular expression: Rscript tools/test.R region
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "setup.R"))

install_needs()
install_saiho()

# testthat compares snapshots only where it knows that it is not on CRAN.
Sys.setenv(NOT_CRAN = "true")
pattern <- commandArgs(trailingOnly = TRUE)
results <- as.data.frame(testthat::test_dir(
  file.path(root, "tests", "testthat"),
  filter = if (length(pattern) > 0) pattern[1],
  package = "saiho", load_package = "installed",
  reporter = "summary", stop_on_failure = FALSE
))

failed <- results$failed > 0 | results$error | results$warning > 0
cat(sprintf(
  "\n%d passed, %d failed, %d skipped\n",
  sum(!failed & !results$skipped), sum(failed), sum(results$skipped)
))
quit(status = as.integer(any(failed)))

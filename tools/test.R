# Runs the tests on a fresh build, after installing what is missing. An argument
# picks test files by a regular expression: Rscript tools/test.R region
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "setup.R"))

install_needs()
install_saiho()

source(file.path(root, "tools", "run-tests.R"))

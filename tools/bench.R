# Runs every benchmark in inst/bench, after installing the peers. An argument
# picks some by a regular expression.
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "setup.R"))

install_needs("Config/Needs/benchmark")
install_saiho()

folder <- file.path(root, "inst", "bench")
pattern <- c(commandArgs(trailingOnly = TRUE), ".")[1]

# Each gets an R of its own, so that none inherits another's heap.
for (name in setdiff(list.files(folder, pattern), "timing.R")) {
  run(file.path(R.home("bin"), "Rscript"), file.path(folder, name))
}

# Runs every benchmark in inst/bench, after installing the peers.
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "setup.R"))

install_needs("Config/Needs/benchmark")
install_saiho()

# Each gets an R of its own, so that none inherits another's heap.
for (path in list.files(file.path(root, "inst", "bench"), full.names = TRUE)) {
  run(file.path(R.home("bin"), "Rscript"), path)
}

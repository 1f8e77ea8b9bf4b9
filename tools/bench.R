# Runs every benchmark of speed in inst/bench, after installing the peers. An
# argument picks some by a regular expression. The name of another script there,
# such as `coverage`, runs that measure of accuracy instead; a further argument
# goes to that script. Each rewrites its own figures in the CSV files there.
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "setup.R"))

install_needs("Config/Needs/benchmark")
install_saiho()

folder <- file.path(root, "inst", "bench")
Sys.setenv(SAIHO_FIGURES = file.path(folder, "figures.csv"))
arguments <- commandArgs(trailingOnly = TRUE)

# Each gets an R of its own, so that none inherits another's heap.
run_script <- function(name, ...) {
  run(file.path(R.home("bin"), "Rscript"), file.path(folder, name), ...)
}

if (arguments[1] %in% c("coverage", "calibration")) {
  files <- paste0(arguments[1], c(".R", ".csv"))
  run_script(files[1], file.path(folder, files[2]), arguments[-1])
} else if (file.exists(file.path(folder, paste0(arguments[1], ".R")))) {
  run_script(paste0(arguments[1], ".R"), arguments[-1])
} else {
  for (name in list.files(folder, paste0("^speed-.*", c(arguments, "")[1]))) {
    run_script(name)
  }
}

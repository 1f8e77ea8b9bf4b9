# Runs the tests under a tool that finds faults of memory in the C code.
#
#   Rscript tools/harden.R sanitizers|valgrind|gctorture [pattern]
#
# The first needs gcc on Linux, and the second valgrind.
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "setup.R"))

arguments <- commandArgs(trailingOnly = TRUE)
tool <- match.arg(arguments[1], c("sanitizers", "valgrind", "gctorture"))

use_flags <- function(...) {
  path <- tempfile()
  writeLines(paste("CFLAGS = -g", ...), path)
  Sys.setenv(R_MAKEVARS_USER = path)
}

# R was not built with the sanitizers, so it must load them before anything
# else. It keeps its memory to the end, which is no leak.
preload_sanitizers <- function() {
  asked <- paste0("-print-file-name=", c("libasan.so", "libubsan.so"))
  found <- vapply(asked, system2, "", command = "gcc", stdout = TRUE)
  Sys.setenv(
    LD_PRELOAD = paste(found, collapse = " "), ASAN_OPTIONS = "detect_leaks=0"
  )
}

install_needs()
switch(tool,
  sanitizers = use_flags(
    "-O1 -fsanitize=address,undefined,float-cast-overflow",
    "-fno-sanitize-recover=all -fno-omit-frame-pointer"
  ),
  valgrind = use_flags("-O1")
)
# Byte code would go straight past the .Call() that gctorture puts in its way.
install_saiho(options = c("--no-test-load", "--no-byte-compile"))
if (tool == "sanitizers") {
  preload_sanitizers()
}
if (tool == "gctorture") {
  Sys.setenv(R_ENABLE_JIT = 0, SAIHO_GCTORTURE = "true")
}

run(
  file.path(R.home("bin"), "R"),
  if (tool == "valgrind") c("-d", "valgrind --quiet --error-exitcode=1"),
  "--no-echo", "--no-restore",
  paste0("--file=", file.path(root, "tools", "run-tests.R")),
  "--args", arguments[-1]
)

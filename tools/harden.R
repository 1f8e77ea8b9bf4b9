# Runs the tests under a tool that finds faults of memory in the C code, or on a
# build that rounds as ARM processors do.
#
#   Rscript tools/harden.R sanitizers|valgrind|gctorture|fma [pattern]
#
# The first needs gcc on Linux, and the second valgrind.
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "setup.R"))

arguments <- commandArgs(trailingOnly = TRUE)
tool <- match.arg(arguments[1], c("sanitizers", "valgrind", "gctorture", "fma"))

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

# NULL if this processor has no fused multiply-add. ARM always has.
fma_flags <- function() {
  cpu <- if (file.exists("/proc/cpuinfo")) readLines("/proc/cpuinfo")
  if (grepl("aarch64|arm64", R.version$arch)) {
    "-ffp-contract=fast"
  } else if (any(grepl("\\bfma\\b", cpu))) {
    "-mfma -ffp-contract=fast"
  }
}

if (tool == "fma" && is.null(fma_flags())) {
  message("Skipped: this processor has no fused multiply-add.")
  quit()
}

install_needs()
switch(tool,
  sanitizers = use_flags(
    "-O1 -fsanitize=address,undefined,float-cast-overflow",
    "-fno-sanitize-recover=all -fno-omit-frame-pointer"
  ),
  valgrind = use_flags("-O1"),
  fma = use_flags("-O2", fma_flags())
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

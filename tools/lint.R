# The linters, on all code, and the type checks, on the C source. It needs
# clang-format, clang-tidy and mingw-w64's gcc on the path.
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "setup.R"))

install_needs("Config/Needs/check")
# lintr looks in the installed package for what other files define.
install_saiho()
setwd(root)

sources <- list.files("src", "[.]c$", full.names = TRUE, recursive = TRUE)
headers <- list.files("src", "[.]h$", full.names = TRUE, recursive = TRUE)
flags <- c(
  "-std=c99", "-Isrc", "-isystem", R.home("include"),
  "-isystem", system.file("include", package = "cli")
)
warnings <- c(
  "-Werror", "-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Wshadow",
  "-Wstrict-prototypes", "-Wmissing-prototypes", "-Wcast-qual", "-Wvla",
  "-Wwrite-strings", "-Wundef"
)

message("clang-format")
run("clang-format", "--dry-run", "--Werror", sources, headers)

# Some warnings come only from the optimiser, so this compiles in full.
message("Compiler warnings")
compile <- function(file, compiler, ...) {
  object <- tempfile()
  run(compiler, flags, warnings, ..., "-O2", "-c", file, "-o", object)
  object
}
objects <- vapply(sources, compile, "", "cc")

# There a long has 32 bits, and the system's headers take other names. Their
# isnan() has a branch for floats, of which any double would set off a warning.
message("The same for 64-bit Windows")
invisible(
  lapply(sources, compile, "x86_64-w64-mingw32-gcc", "-Wno-float-conversion")
)

message("Layers")
source("tools/layers.R")
faults <- c(
  unlist(lapply(c(sources, headers), upward_includes)),
  circular_modules(module_needs(objects, headers))
)
if (length(faults) > 0) {
  stop(paste(faults, collapse = "\n"), call. = FALSE)
}

message("clang-tidy")
run("clang-tidy", "--quiet", sources, "--", flags, quiet = TRUE)

# R would keep the later of two definitions, and say nothing.
message("Names defined twice")
code <- unlist(lapply(list.files("R", full.names = TRUE), readLines))
defined <- sub(" .*", "", grep("^[[:alnum:]._]+ <- ", code, value = TRUE))
if (anyDuplicated(defined)) {
  stop(toString(defined[duplicated(defined)]), call. = FALSE)
}

message("lintr")
# It must also know what the tests, benchmarks and tools share.
shared <- list.files(
  c("tests/testthat", "inst/bench"), "^helper",
  full.names = TRUE
)
library(saiho)
invisible(lapply(c(shared, "tools/mutations.R"), source))
lints <- lintr::lint_dir(pattern = "[.](R|Rmd)$", exclusions = "saiho.Rcheck")
print(lints)
quit(status = as.integer(length(lints) > 0))

# Checks the architecture of the C source: includes point downward, no family
# includes another, and no modules need each other in a circle. tools/lint.R
# sources this.

# The families all stand at 3.
layers <- c(numerics = 1, inference = 2, glue = 4, src = 5)

layer_of <- function(folder) {
  ifelse(folder %in% names(layers), layers[folder], 3)
}

upward_includes <- function(file) {
  lines <- grep("^#include \"", readLines(file), value = TRUE)
  own <- basename(dirname(file))
  other <- dirname(sub("^#include \"(.*)\"$", "\\1", lines))
  upward <- other != own & layer_of(other) >= layer_of(own)
  sees_r <- layer_of(own) < layers[["glue"]] &&
    any(grepl("Rinternals", readLines(file)))
  sprintf("%s: %s", file, c(lines[upward], if (sees_r) "Rinternals.h"))
}

symbols <- function(object, flag) {
  sub(".* ", "", system2("nm", c("-g", flag, shQuote(object)), stdout = TRUE))
}

included <- function(file) {
  lines <- grep("^#include \"", readLines(file), value = TRUE)
  file.path("src", sub("^#include \"(.*)\"$", "\\1", lines))
}

# A module is a source and its header. It needs those that it calls, and those
# whose headers it includes. `objects` are compiled files, named by their
# sources.
module_needs <- function(objects, headers) {
  module <- tools::file_path_sans_ext
  defined <- lapply(objects, symbols, "--defined-only")
  owner <- rep(module(names(objects)), lengths(defined))
  files <- c(names(objects), headers)
  needs <- lapply(files, function(file) {
    called <- if (file %in% names(objects)) {
      owner[unlist(defined) %in% symbols(objects[[file]], "--undefined-only")]
    }
    setdiff(c(called, module(included(file))), module(file))
  })
  lapply(split(needs, module(files)), unlist)
}

# Modules that need no other, or that no other needs, are taken away until only
# circles are left.
circular_modules <- function(needs) {
  repeat {
    within <- names(needs) %in% unlist(needs) &
      vapply(needs, function(x) any(x %in% names(needs)), TRUE)
    if (all(within)) {
      return(sprintf("%s: in a circle of calls or includes", names(needs)))
    }
    needs <- needs[within]
  }
}

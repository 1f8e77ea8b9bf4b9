# Checks the architecture of the C source: includes point downward, no family
# includes another, and no files call each other in a circle. tools/lint.R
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

# `objects` are compiled files, named by their sources. Files that need no other
# are taken away until none is left, or only a circle and its callers.
circular_files <- function(objects) {
  defined <- lapply(objects, symbols, "--defined-only")
  needed <- lapply(objects, symbols, "--undefined-only")
  repeat {
    waiting <- vapply(needed, function(x) any(x %in% unlist(defined)), TRUE)
    if (all(waiting)) {
      return(sprintf("%s: in or above a circle of calls", names(needed)))
    }
    defined <- defined[waiting]
    needed <- needed[waiting]
  }
}

# A family's table of its methods. R reads this file first, by its name, because
# the tables are built as the package is installed.

# Each of `...` is a method, the default first: a list of its `title`, the name
# of its `interval` (NA if it has none), and the capabilities that it declares.
# `absent` names every capability of the family, with the value that stands for
# its lack. Code asks the table what a method can do, and never tests its name,
# so a new method gets nothing that it has not declared.
method_table <- function(absent, ...) {
  required <- c("title", "interval")
  lapply(list(...), function(declared) {
    stopifnot(
      "a method needs a title and an interval" = required %in% names(declared),
      "unknown capability" = names(declared) %in% c(required, names(absent))
    )
    c(declared, absent[setdiff(names(absent), names(declared))])
  })
}

# The names of the methods for which `test(method)` is true.
methods_where <- function(methods, test) {
  names(Filter(test, methods))
}

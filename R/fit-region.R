# What the joint regions of every family share.

has_region <- function(fit) {
  family_of(fit)$has_region(fit)
}

check_no_grid <- function(grid) {
  if (length(grid) > 0) {
    abort_unsupported(
      "`grid`, `window` and `refine` are only for a fit by `fit_depletion()`."
    )
  }
}

# `traced` has an outline for each group and, within that, each level.
outline_table <- function(traced, levels, terms) {
  pieces <- lapply(traced$curves, `[[`, "piece")
  for_vertices <- function(x) rep(rep_len(x, length(pieces)), lengths(pieces))
  coordinate <- function(name) unlist(lapply(traced$curves, `[[`, name))
  new_table(c(
    list(
      group = for_vertices((seq_along(pieces) - 1L) %/% length(levels) + 1L),
      level = for_vertices(levels), piece = unlist(pieces)
    ),
    stats::setNames(list(coordinate("x"), coordinate("y")), terms),
    list(unbounded = for_vertices(traced$unbounded))
  ))
}

# Plain tables, and runs and sums within their groups.

starts_run <- function(x) {
  n <- length(x)
  if (n < 2) rep(TRUE, n) else c(TRUE, x[2:n] != x[1:(n - 1)])
}

# The element before each one in its group, or `first`.
previous <- function(x, group, first) {
  replace(c(first, x)[seq_along(x)], starts_run(group), first)
}

ends_run <- function(x) {
  rev(starts_run(rev(x)))
}

# data.frame() and `[` spend longer on their checks and row names than C does on
# a whole fit. These two trust their callers.
new_table <- function(columns, rows = length(columns[[1]])) {
  attributes(columns) <- list(
    names = as.character(names(columns)), class = "data.frame",
    row.names = .set_row_names(rows)
  )
  columns
}

take_rows <- function(table, rows) {
  new_table(lapply(unclass(table), `[`, rows), length(rows))
}

# Copies nothing if every row is kept, as is usual.
filter_rows <- function(table, kept) {
  if (all(kept)) table else take_rows(table, which(kept))
}

# Stacks tables that have the same columns.
bind_rows <- function(tables) {
  columns <- stats::setNames(nm = names(tables[[1]]))
  new_table(lapply(columns, function(name) {
    unlist(lapply(tables, .subset2, name), use.names = FALSE)
  }))
}

# By group and then by time. Rows are often in order already, and to see that is
# far quicker than to sort a few.
order_within <- function(group, time = seq_along(group)) {
  n <- length(group)
  sorted <- !is.unsorted(group) &&
    isTRUE(all(time[-1] > time[-n] | group[-1] > group[-n]))
  if (sorted) seq_len(n) else order(group, time)
}

sum_by <- function(x, group, groups) {
  sums <- numeric(groups)
  if (length(x) > 0) {
    sums[unique(group)] <- rowsum(x, group, reorder = FALSE)
  }
  sums
}

interpolate <- function(x, y, at) {
  if (all(x == x[1])) {
    return(rep(mean(y), length(at)))
  }
  stats::approx(x, y, at, rule = 2, ties = mean)$y
}

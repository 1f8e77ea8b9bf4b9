# Finding a user's columns, and splitting their rows into groups.

check_data <- function(data, name = "data") {
  if (!is.null(data) && !is.data.frame(data)) {
    abort_argument(name, "a data frame", data)
  }
  data
}

# Evaluates a column argument in `data` first, then where it was written. A
# string that names a column stands for that column.
find_column <- function(quosure, data, name) {
  if (rlang::quo_is_missing(quosure)) {
    abort_missing(name)
  }
  refuse <- function(reason) {
    hint <- "If it is a column of a data frame, give that by name: `data = `."
    abort_column(
      sprintf("Cannot find `%s`: %s", name, reason),
      columns_hint(data) %||% hint
    )
  }
  value <- withCallingHandlers(
    rlang::eval_tidy(quosure, as_mask(data)),
    error = function(cause) refuse(conditionMessage(cause))
  )
  # A column called `time` or `length` that is not there finds R's function.
  if (is.function(value)) {
    refuse(paste(rlang::as_label(quosure), "is the name of a function."))
  }
  column <- if (rlang::is_string(value)) own_names(value, data)
  if (isTRUE(column %in% names(data))) data[[column]] else value
}

# The C locale can make symbols of a name's bytes, but cannot translate it.
as_mask <- function(data) {
  if (length(data) > 0 && in_c_locale()) {
    data <- as.list(data)
    Encoding(names(data)) <- "unknown"
  }
  data
}

find_each <- function(quosures, data) {
  check_data(data)
  Map(find_column, quosures, list(data), names(quosures))
}

# The same for an argument that is several columns, which may be given by name.
find_columns <- function(quosure, data, name) {
  value <- find_column(quosure, data, name)
  several <- is.character(value) && length(value) > 1
  named <- several && all(value %in% names(data))
  if (named) new_table(as.list(data)[value]) else value
}

column_of <- function(table, j) {
  if (is.data.frame(table)) table[[j]] else table[, j]
}

columns_hint <- function(data) {
  if (length(data) > 0) {
    sprintf("The columns are %s.", list_of(quoted(names(data)), most = 12))
  }
}

# `reserved` are the names that results use for columns of their own.
check_by <- function(by, data, reserved) {
  by <- withCallingHandlers(by, error = function(cause) {
    abort_usage("`by` must name columns in quotes, as in `by = \"site\"`.")
  })
  # dplyr's groups are sites too, and must not run together.
  if (is.null(by) && inherits(data, "grouped_df")) {
    by <- setdiff(names(attr(data, "groups")), ".rows")
  }
  if (length(by) == 0) {
    return(character())
  }
  if (!is.character(by) || anyDuplicated(by)) {
    abort_argument("by", "the names of different columns of `data`", by)
  }
  by <- own_names(by, data)
  check_has_columns(data, by, "data")
  taken <- intersect(by, reserved)
  if (length(taken) > 0) {
    abort_column(
      sprintf("`by` cannot use a column named %s.", quoted(taken[1])),
      "The results have a column of that name. Rename yours."
    )
  }
  unname(by)
}

# Names as `data` spells them, which in the C locale may differ in encoding.
own_names <- function(names, data) {
  found <- match(as_utf8(names), as_utf8(as.character(names(data))))
  replace(names, !is.na(found), names(data)[found[!is.na(found)]])
}

check_has_columns <- function(data, columns, name) {
  absent <- setdiff(columns, names(data))
  if (length(absent) > 0) {
    abort_column(
      sprintf("`%s` needs a column named %s.", name, quoted(absent[1])),
      columns_hint(data)
    )
  }
}

# For an argument left at its default although `data` has a column that fits.
mention_unused <- function(data, column, assumption, argument = column) {
  if (length(unique(data[[column]])) > 1) {
    inform_saiho(
      sprintf("%s, but `data$%s` varies.", assumption, column),
      sprintf("Write `%s = %s` to use it.", argument, column)
    )
  }
}

check_rows_of_data <- function(rows, data, by, name) {
  if (length(by) > 0 && rows != nrow(data)) {
    abort_usage(sprintf(
      "`%s` has %s, but `data`, which `by` splits, has %s.",
      name, count_of(rows, "row"), format_number(nrow(data))
    ))
  }
}

# Returns `keys`, a row for each group, and `index`, the group of each of the
# `rows`. Groups are sorted, so that the order of the rows does not matter.
find_groups <- function(data, by, rows) {
  if (length(by) == 0) {
    return(list(keys = new_table(list(), 1L), index = rep(1L, rows)))
  }
  columns <- as.list(data)[by]
  ranks <- unname(Map(rank_keys, columns, by))
  sorted <- do.call(order, ranks)
  starts <- Reduce(`|`, lapply(ranks, function(rank) starts_run(rank[sorted])))
  index <- integer(rows)
  index[sorted] <- cumsum(starts)
  list(keys = take_rows(columns, sorted[starts]), index = index)
}

# The same for input that has one row for each group. Without `by`, rows go by
# their `labels` or numbers, in a column `site`.
single_row_groups <- function(rows, labels, data, by, name) {
  check_rows_of_data(rows, data, by, name)
  if (length(by) > 0) {
    groups <- find_groups(data, by, rows)
    site <- groups$index
  } else {
    site <- labels %||% seq_len(rows)
    groups <- list(keys = new_table(list(site = site)), index = seq_len(rows))
  }
  refuse_rows(duplicated(site), in_row, function(i, place) {
    sprintf(
      "Here `%s` has one row for each site, but %s repeats one%s.",
      name, place, in_group(groups$keys, groups$index[i])
    )
  }, function(i) group_labels(take_rows(groups$keys, groups$index[i]), TRUE))
  groups
}

# Text is ranked by its bytes, which gives one order in every locale.
rank_keys <- function(x, name) {
  if (inherits(x, "POSIXlt") || !is.null(dim(x)) ||
    !typeof(x) %in% c("logical", "integer", "double", "character")) {
    abort_argument(name, "a plain column of labels to serve in `by`", x)
  }
  check_elements(
    is.na(x), x, name, "must name a group in every row", in_row,
    "If a blank means the same as above, use `fill` in `read_survey()`."
  )
  x <- if (is.character(x)) as_utf8(as.vector(x)) else as.vector(unclass(x))
  match(x, sort(unique(x), method = "radix"))
}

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

sum_by <- function(x, group, groups) {
  sums <- numeric(groups)
  sums[unique(group)] <- rowsum(x, group, reorder = FALSE)
  sums
}

# "A:2020" for each group, or "site A, year 2020" in full.
group_labels <- function(keys, in_full = FALSE) {
  text <- lapply(keys, function(key) {
    if (is.double(key) && !is.object(key)) sprintf("%.15g", key) else paste(key)
  })
  if (in_full) {
    text <- Map(paste, names(keys), text)
  }
  do.call(paste, c(unname(text), sep = if (in_full) ", " else ":"))
}

# " (site A)", to follow a place in a message; nothing for ungrouped data.
in_group <- function(keys, group) {
  if (length(keys) == 0) {
    return("")
  }
  sprintf(" (%s)", group_labels(take_rows(keys, group), in_full = TRUE))
}

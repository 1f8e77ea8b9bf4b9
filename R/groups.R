# Splitting a user's rows into the groups that `by` names.

# `reserved` are the names that results use for columns of their own.
check_by <- function(quosure, data, reserved) {
  check_data(data)
  by <- by_names(quosure, data)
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
  Map(mention_lookalikes, as.list(data)[by], by, "group")
  check_names_free(by, reserved, "by")
}

# A variable that holds the names of columns comes before a column of its own
# name, so that `by = group` means the same whatever else `data` has.
by_names <- function(quosure, data) {
  if (rlang::quo_is_null(quosure)) {
    return(NULL)
  }
  value <- tryCatch(rlang::eval_tidy(quosure), error = identity)
  named <- is.character(value) && all(own_names(value, data) %in% names(data))
  if (is.null(value) || named) {
    return(value)
  }
  bare <- names(select_columns(quosure, data, computed = FALSE))
  if (is.null(bare) && inherits(value, "error")) {
    abort_not_found("by", conditionMessage(value), data)
  }
  bare %||% value
}

check_names_free <- function(names, reserved, name) {
  taken <- intersect(names, reserved)
  if (length(taken) > 0) {
    abort_column(
      sprintf("`%s` cannot use a column named %s.", name, quoted(taken[1])),
      "The results have a column of that name. Rename yours."
    )
  }
  unname(names)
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
# Errors put `prefix` before the name of a column.
find_groups <- function(data, by, rows, prefix = "") {
  if (length(by) == 0) {
    return(list(keys = new_table(list(), 1L), index = rep(1L, rows)))
  }
  columns <- as.list(data)[by]
  ranks <- unname(Map(rank_keys, columns, paste0(prefix, by)))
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
    mention_lookalikes(site, "site", "site")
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

# Each row in full by those `columns`. With none, all rows are alike.
labels_by <- function(table, columns) {
  if (length(columns) == 0) {
    return(character(nrow(table)))
  }
  group_labels(as.list(table)[columns], in_full = TRUE)
}

# Values that a user has named by group. A name is never passed over in silence.

# Whether some label of `a` is one of `b`, however it is spelt.
any_alike <- function(a, b) {
  length(a) > 0 && length(b) > 0 &&
    any(plain_spelling(a[validEnc(a)]) %in% plain_spelling(b[validEnc(b)]))
}

# `x` for each row, if it is named by the groups' labels or by one of their
# `keys`, and otherwise as it is. `group` is that of each row of `data`.
match_by_name <- function(x, name, keys, group, data = NULL) {
  given <- names(x)
  if (is.null(given) || length(keys) == 0) {
    return(x)
  }
  given <- as_utf8(given)
  labels <- lapply(c(list(group_labels(keys)), format_keys(keys)), as_utf8)
  for (label in labels) {
    if (identical(given, label[group])) {
      return(unname(x))
    }
    if (gives_each_one_value(x, given, label)) {
      warn_of_row_names(given, name, data)
      return(unname(x[match(label, given)][group]))
    }
  }
  if (!repeats_column(given, data)) {
    doubt_names(given, name, labels)
  }
  unname(x)
}

warn_of_row_names <- function(given, name, data) {
  if (identical(given, rownames(data))) {
    warn_saiho(
      sprintf("`%s` is matched to groups by its names.", name),
      "If those are only the row names of `data`, give it with `unname()`."
    )
  }
}

gives_each_one_value <- function(x, names, labels) {
  all(labels %in% names) && identical(unname(x), unname(x[match(names, names)]))
}

# Such names are left by a look-up, as in `areas[reach]`, and confirm the order.
repeats_column <- function(names, data) {
  same <- function(column) is.atomic(column) && identical(names, paste(column))
  any(vapply(c(as.list(data), list(rownames(data))), same, TRUE))
}

# `labels` is a list of the ways to name the groups, the fullest first.
doubt_names <- function(given, name, labels) {
  problem <- sprintf(
    "`%s` has the names %s, but the groups are %s.", name,
    list_of(quoted(unique(given))), list_of(quoted(labels[[1]]))
  )
  if (any_alike(given, unlist(labels))) {
    abort_ambiguous(problem, "Name each group once, exactly as it is spelt.")
  }
  if (length(given) > 1) {
    warn_saiho(
      problem, "Its values are taken in order. `unname()` confirms that."
    )
  }
}

# For two tables whose rows are matched by position.
check_row_names <- function(given, name, wanted) {
  if (!identical(given, wanted) && any_alike(given, wanted) &&
    !identical(plain_spelling(given), plain_spelling(wanted))) {
    abort_ambiguous(
      sprintf("`%s` is named by site, but would be read by position.", name),
      sprintf("Put it in this order: %s.", list_of(quoted(wanted)))
    )
  }
}

# Reading catches, long or as a matrix, into one checked list:
#
# catch, effort, group, pass, time  A value for each catch, in the user's order.
#                                   `pass` is its label, which sorts by `time`.
# counted  Whether `time` numbers the passes 1, 2, 3.
# keys     The `by` columns, a row for each group.
# shape    The attributes that put results back in the shape of `catch`.
# where    Turns an index into words for a message.
removals_input <- function(columns, data, effort_given) {
  by <- if (is.data.frame(data)) {
    check_by(columns$by, data, c(fit_columns, depletion_columns))
  }
  table <- if (is.data.frame(data)) data
  catch <- check_catch_shape(
    find_passes(columns$catch, table, "catch", flat = length(by) == 0)
  )
  by <- by %||% check_by(columns$by, data, NULL)
  effort <- as_effort(
    find_passes(columns$effort, table, "effort", flat = !is.matrix(catch))
  )
  pass <- find_column(columns$pass, data, "pass")
  rows <- if (is.matrix(catch)) {
    lay_out_matrix(catch, effort, pass, data, by)
  } else {
    lay_out_long(catch, effort, pass, data, by)
  }
  rows[c("catch", "effort")] <- check_all(
    check_amounts(catch, "catch", rows$where),
    check_amounts(rows$effort, "effort", rows$where)
  )
  check_effort(rows$effort, rows$catch, rows$where)
  if (!effort_given) {
    mention_unused(data, "effort", "Every pass is taken to have equal effort")
  }
  rows
}

# The group of each row of `data`, which for a matrix is its first column's.
group_of_rows <- function(rows) {
  utils::head(rows$group, rows$shape$dim[1] %||% Inf)
}

# The names of the columns behind the catches and the other `columns`.
counted_columns <- function(rows, columns) {
  code <- lapply(columns, rlang::quo_squash)
  c(depletion_columns, rows$shape$dimnames[[2]], unlist(lapply(code, all.vars)))
}

# Several columns of `data` make a matrix, with a pass in each.
find_passes <- function(quosure, data, name, flat) {
  value <- find_columns(quosure, data, name, flat)
  if (!inherits(value, "saiho_columns")) {
    return(value)
  }
  if (name == "effort") {
    value <- lapply(value, as_effort)
  }
  check_each(names(value), function(name) check_amounts(value[[name]], name))
  do.call(cbind, lapply(value, as.double))
}

# The family's own result columns.
depletion_columns <- c(
  "pass", "catch", "effort", "level", "piece", "N", "p", "unbounded"
)

check_catch_shape <- function(catch) {
  if (is.data.frame(catch)) {
    abort_usage(
      "`catch` must be a vector or a matrix, not a data frame.",
      "For a row per pass, write `fit_depletion(column, data = table)`.",
      "For a row per site, give the names of its columns, or `as.matrix()`."
    )
  }
  if (!is.atomic(catch) || length(catch) == 0 || length(dim(catch)) > 2) {
    abort_argument("catch", "a vector or a matrix of numbers", catch)
  }
  catch
}

check_effort <- function(effort, catch, where) {
  if (!anyNA(effort) && all(effort > 0)) {
    return()
  }
  refuse <- function(broken, rule) {
    check_elements(broken, effort, "effort", rule, where)
  }
  check_all(
    refuse(is.na(effort) & !is.na(catch), "must be known for every catch"),
    refuse(
      effort == 0 & catch > 0, "must be above zero wherever fish were caught"
    )
  )
}

# Long data --------------------------------------------------------------------

lay_out_long <- function(catch, effort, pass, data, by) {
  n <- length(catch)
  check_rows_of_data(n, data, by, "catch")
  groups <- find_groups(data, by, n)
  passes <- if (is.null(pass)) {
    number_passes(groups$index, data)
  } else {
    pass <- check_length(pass, "pass", n, "catch")
    c(list(pass = unname(pass)), time_order(pass, "pass"))
  }
  c(passes, list(
    effort = check_length(effort, "effort", n, "catch", recycle = TRUE),
    group = groups$index, keys = groups$keys,
    shape = list(names = names(catch)),
    where = in_row_of(groups)
  ))
}

# With no `pass`, each site's rows are taken as they stand.
number_passes <- function(group, data) {
  sorted <- order_within(group)
  number <- integer(length(group))
  number[sorted] <- sequence(tabulate(group))
  if (length(data[["pass"]]) == length(group)) {
    mention_unused_pass(data[["pass"]][sorted], number[sorted])
  }
  list(pass = number, time = number, counted = FALSE)
}

mention_unused_pass <- function(unused, number) {
  time <- if (is.numeric(unused)) unused else time_of_text(paste(unused))
  step <- diff(time)[number[-1] > 1]
  counted <- any(time %in% 1)
  blank <- is.numeric(unused) && anyNA(unused)
  if (blank || any(step <= 0 | (counted & step > 1), na.rm = TRUE)) {
    inform_saiho(
      "Rows are taken in order, but `data$pass` repeats, skips or goes back.",
      "Write `pass = pass` to go by it, and use `by` to tell sites apart."
    )
  }
}

# A matrix ---------------------------------------------------------------------

lay_out_matrix <- function(catch, effort, pass, data, by) {
  if (!is.null(pass)) {
    abort_usage("`pass` is for long data: a matrix has a pass in each column.")
  }
  check_matrix_names(catch, effort)
  groups <- single_row_groups(nrow(catch), rownames(catch), data, by, "catch")
  site <- as.vector(row(catch))
  number <- as.vector(col(catch))
  list(
    pass = number, time = number, counted = FALSE,
    effort = matrix_effort(effort, catch, data),
    group = groups$index[site], keys = groups$keys,
    shape = list(dim = dim(catch), dimnames = dimnames(catch)),
    where = function(i) {
      cells <- in_column(number[i])(site[i])
      in_groups(cells, groups$keys, groups$index[site[i]])
    }
  )
}

# A matrix is read by position, so names that say otherwise are refused.
check_matrix_names <- function(catch, effort) {
  labels <- as.character(colnames(catch))
  totals <- labels[which(is_total_label(labels))]
  if (length(totals) == 1) {
    abort_usage(
      sprintf("Column %s of `catch` is a total, not a pass.", quoted(totals)),
      "Leave it out."
    )
  }
  time <- time_of_text(labels)
  if (is.unsorted(time) && !is_one_turn(time, labels)) {
    abort_ambiguous(
      sprintf(
        "The columns of `catch` are out of order: %s.",
        list_of(quoted(colnames(catch)))
      ),
      "Put them in the order in which they were fished."
    )
  }
  if (is.matrix(effort)) {
    check_row_names(rownames(effort), "effort", rownames(catch))
  } else if (length(effort) > 1 && any_alike(names(effort), rownames(catch))) {
    abort_ambiguous(
      "`effort` is named by site, but would be read by position.",
      "Give it as a matrix, with its rows in the order of those of `catch`."
    )
  }
}

matrix_effort <- function(effort, catch, data) {
  if (identical(dim(effort), dim(catch)) && !is.data.frame(effort)) {
    return(effort)
  }
  plain <- is.atomic(effort) && !is.matrix(effort)
  # A column of `data` has a value for each site, even if the matrix is square.
  by_pass <- length(effort) == ncol(catch) &&
    !any(vapply(data, identical, TRUE, effort))
  if (!plain || !(length(effort) == 1 || by_pass)) {
    abort_usage(
      sprintf(
        "`effort` does not match `catch`, a matrix of %s by %s.",
        count_of(nrow(catch), "site"), count_of(ncol(catch), "pass", "passes")
      ),
      "Give one number, one for each pass, or a matrix of the same shape."
    )
  }
  rep(effort, each = nrow(catch), length.out = length(catch))
}

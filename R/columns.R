# Finding the columns of `data` that an argument stands for.

check_data <- function(data, name = "data") {
  if (!is.null(data) && !is.data.frame(data)) {
    abort_argument(name, "a data frame", data)
  }
  data
}

# For an argument that is one column.
find_column <- function(quosure, data, name) {
  if (rlang::quo_is_null(quosure)) {
    return(NULL)
  }
  columns <- several_columns(quosure, data)
  if (is.null(columns)) {
    return(evaluate_column(quosure, data, name))
  }
  if (nrow(data) > 1) {
    mention_joined_columns(quosure, names(columns), name)
  }
  do.call(c, unname(columns))
}

# `c()` may be meant to stack them, but a range never is.
mention_joined_columns <- function(quosure, columns, name) {
  problem <- sprintf(
    "`%s` takes one column, but is given %s.", name, list_of(quoted(columns))
  )
  hint <- "If each row is a series, reshape it to a row for each value."
  if (":" %in% all.names(rlang::quo_squash(quosure))) {
    abort_usage(problem, hint)
  }
  inform_saiho(paste(problem, "They are joined end to end."), hint)
}

# For an argument that can be several, which gives a data frame. With `flat`, a
# lone row picked out by bare names is a vector, as `c()` would make it.
find_columns <- function(quosure, data, name, flat = FALSE) {
  columns <- several_columns(quosure, data)
  if (!is.null(columns)) {
    lone <- flat && nrow(data) == 1
    return(if (lone) do.call(c, unname(columns)) else as_selection(columns))
  }
  value <- evaluate_column(quosure, data, name)
  names <- if (is.character(value) && length(value) > 1) own_names(value, data)
  named <- length(names) > 0 && all(names %in% names(data))
  if (named) as_selection(as.list(data)[names]) else value
}

# Its class tells it from a data frame that the user gave.
as_selection <- function(columns) {
  structure(new_table(columns), class = c("saiho_columns", "data.frame"))
}

# In `data` first, then where it was written. A string that names a column
# stands for that column.
evaluate_column <- function(quosure, data, name) {
  if (rlang::quo_is_missing(quosure)) {
    abort_missing(name)
  }
  code <- rlang::quo_get_expr(quosure)
  if (is.numeric(code)) {
    return(code)
  }
  value <- withCallingHandlers(
    rlang::eval_tidy(quosure, as_mask(data)),
    error = function(cause) {
      # A study may be gathered within the call, and has its own errors.
      if (!inherits(cause, "saiho_error")) {
        abort_not_found(name, conditionMessage(cause), data)
      }
    }
  )
  # A column called `time` or `length` that is not there finds R's function.
  if (is.function(value)) {
    reason <- paste(rlang::as_label(quosure), "is the name of a function.")
    abort_not_found(name, reason, data)
  }
  column <- if (rlang::is_string(value)) own_names(value, data)
  if (any(column %in% names(data))) data[[column]] else value
}

abort_not_found <- function(name, reason, data) {
  hint <- "If it is a column of a data frame, give that by name: `data = `."
  abort_column(
    sprintf("Cannot find `%s`: %s", name, reason), columns_hint(data) %||% hint
  )
}

several_columns <- function(quosure, data) {
  possible <- length(data) > 0 && rlang::quo_is_call(quosure)
  columns <- if (possible) select_columns(quosure, data)
  if (length(columns) > 1) columns
}

# The columns that `c(p1, p2)` or `p1:p3` picks out, as a named list, or NULL if
# it is anything else. R itself would join their values, or count from one to
# the other. A `computed` part, such as `p3 + p4`, is a column too.
select_columns <- function(code, data, computed = TRUE, env = NULL) {
  if (rlang::is_quosure(code)) {
    env <- rlang::quo_get_env(code)
    return(if (!rlang::quo_is_missing(code)) {
      select_columns(rlang::quo_get_expr(code), data, computed, env)
    })
  }
  if (rlang::is_call(code, "c")) {
    parts <- lapply(as.list(code)[-1], select_part, data, computed, env)
    return(if (all(lengths(parts) > 0)) do.call(c, unname(parts)))
  }
  ends <- if (rlang::is_call(code, ":")) as.list(code)[-1] else list(code)
  at <- vapply(ends, column_position, 0L, data)
  if (!anyNA(at)) as.list(data)[seq(at[1], at[length(at)])]
}

select_part <- function(code, data, computed, env) {
  # Names in quotes are found by their value, and keep their own rules.
  if (rlang::is_missing(code) || (computed && is.character(code))) {
    return(NULL)
  }
  columns <- select_columns(code, data, computed, env)
  columns %||% if (computed) computed_column(code, data, env)
}

computed_column <- function(code, data, env) {
  # In `d$p1` the user has taken the values out, and means what R would.
  bare <- any(all.vars(code) %in% names(data)) && !"$" %in% all.names(code)
  value <- if (bare) {
    tryCatch(
      rlang::eval_tidy(code, as_mask(data), env), error = function(cause) NULL
    )
  }
  if (is_plain_vector(value) && length(value) == nrow(data)) {
    stats::setNames(list(value), rlang::as_label(code))
  }
}

column_position <- function(code, data) {
  code <- rlang::quo_squash(code)
  if (!is.symbol(code) && !rlang::is_string(code)) {
    return(NA_integer_)
  }
  match(own_names(as.character(code), data), names(data))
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

column_of <- function(table, j) {
  if (is.data.frame(table)) table[[j]] else table[, j]
}

columns_hint <- function(data) {
  if (length(data) > 0) {
    sprintf("The columns are %s.", list_of(quoted(names(data)), most = 12))
  }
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

# For an argument left at its default although `data` has a column that fits,
# and that the caller was not given as another.
mention_unused <- function(data, argument, assumption) {
  if (length(data) == 0) {
    return()
  }
  given <- Filter(
    function(x) is.symbol(x) || rlang::is_string(x), as.list(sys.call(-1))[-1]
  )
  names <- setdiff(as.character(names(data)), vapply(given, as.character, ""))
  fitting <- names[is_word(as_utf8(names), paste0(argument, "_hint"))]
  # One effort throughout is as good as any other. A count or a share is not, so
  # those matter unless they have only the values that change nothing.
  idle <- switch(argument, count = 1, fished = c(1, NA))
  matters <- function(x) length(unique(c(x, idle))) > max(1, length(idle))
  column <- Find(function(name) {
    x <- data[[name]]
    (name == argument || !is.character(x)) && matters(unclass(x))
  }, fitting)
  if (!is.null(column)) {
    syntactic <- matches(column, "\\p{L}[\\w.]*")
    code <- if (syntactic) column else paste0("`", column, "`")
    inform_saiho(
      sprintf("%s, but `data$%s` varies.", assumption, code),
      sprintf("Write `%s = %s` to use it.", argument, code)
    )
  }
}

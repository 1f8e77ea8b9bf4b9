# The marks and covariates of fit_depletion_sites(). `x` is a survey from
# arrange_passes(), and `rows` are those of removals_input().

# The user's value of `catch` behind each pass analysed.
source_cells <- function(x) {
  order(x$input_rows, na.last = NA)
}

# Adds `marked` to the sites, and `recaptured` for each pass, with zeros where
# there are no marks.
with_marks <- function(x, rows, marks, data) {
  marked <- find_column(marks$marked, data, "marked")
  recaptured <- find_passes(marks$recaptured, data, "recaptured", flat = FALSE)
  if (is.null(marked) != is.null(recaptured)) {
    abort_usage("Give both `marked` and `recaptured`, or neither.")
  }
  x$sites$marked <- 0
  recaptured_cells <- numeric(length(rows$catch))
  if (!is.null(marked)) {
    check_fish(marked, "marked")
    marked <- round(
      group_measure(marked, "marked", group_of_rows(rows), rows$keys, data)
    )
    x$sites$marked <- replace(marked, is.na(marked), 0)
    recaptured_cells <- check_recaptures_of(recaptured, x$sites$marked, rows)
  }
  x$recaptured <- recaptured_cells[source_cells(x)]
  x
}

check_recaptures_of <- function(recaptured, marked, rows) {
  if (is.matrix(recaptured) && !identical(dim(recaptured), rows$shape$dim)) {
    abort_usage("`recaptured` must have the shape of `catch`.")
  }
  check_length(recaptured, "recaptured", length(rows$catch), "catch")
  check_row_names(rownames(recaptured), "recaptured", rows$shape$dimnames[[1]])
  needless <- marked[rows$group] == 0 | rows$catch %in% c(NA, 0)
  recaptured <- known_fish(
    fill_blanks(recaptured, needless), "recaptured", rows$where
  )
  so_far <- stats::ave(recaptured, rows$group, FUN = cumsum) * (recaptured > 0)
  check_all(
    refuse_excess(
      recaptured, replace(rows$catch, is.na(rows$catch), 0), rows$where,
      "%s recaptured, but %s caught"
    ),
    refuse_excess(
      so_far, marked[rows$group], rows$where,
      "%s recaptured in all, but %s `marked`"
    )
  )
  recaptured
}

# The coefficients of this many take half a minute to work out.
most_shared_parameters <- 3000

# Returns the `formulas` as text; the `recipe` of the fixed part and its
# `terms`; the terms of the `random` intercepts, with the `columns` of each; and
# the `variables` of each pass.
capture_design <- function(formula, x, rows, data, keep) {
  parts <- split_random(formula, "capture")
  if (nrow(x$observations) == 0) {
    abort_usage("`catch` has no pass that was fished.")
  }
  variables <- capture_variables(formula, x, rows, data, keep)
  frame <- recipe_frame(
    list(terms = parts$fixed), "capture", usable_variables(variables)
  )
  terms <- fixed_terms(frame, "capture", lacks_value(variables))
  random <- random_terms(parts$factors, variables, x$observations$group)
  longest <- max(tabulate(x$observations$group))
  check_limit_of_model(sum(term_sizes(c(terms, random)), longest), longest)
  list(
    formulas = c(capture = deparse1(formula)), recipe = recipe_of(frame),
    terms = terms, random = random, variables = variables
  )
}

check_limit_of_model <- function(size, passes) {
  if (size > most_shared_parameters || passes > most_passes) {
    abort_limit(
      sprintf(
        "This model is too large: it takes up to %s effects, and %d passes.",
        format_number(most_shared_parameters), most_passes
      ),
      "Each series has its own effect already, and needs no term for that.",
      "Drop a factor, fit regions apart, or add long series' passes."
    )
  }
}

# A row for each pass analysed.
capture_variables <- function(formula, x, rows, data, keep) {
  count <- length(group_of_rows(rows))
  row <- (source_cells(x) - 1) %% count + 1
  where <- function(i) in_groups(in_row(i), rows$keys, rows$group[i])
  names <- stats::setNames(nm = all.vars(formula))
  columns <- check_each(names, function(name) {
    if (name == "pass" && is.null(data[["pass"]])) {
      return(x$observations$pass)
    }
    column <- formula_column(name, formula, "capture", data, count)
    check_elements(
      !keep & is.na(column) & seq_along(column) %in% row, column, name,
      "must be known for `capture`", where,
      "To fit those series without it, give `missing_covariates = \"keep\"`."
    )
    if (length(column) == count) column[row]
  })
  new_table(columns[lengths(columns) > 0], length(row))
}

# A term for each random intercept, but for any that only repeats the series.
random_terms <- function(factors, variables, group) {
  terms <- lapply(factors, function(columns) {
    check_has_columns(variables, columns, "data")
    labels <- crossed_labels(variables[columns])
    labels[is.na(labels)] <- paste("NA in series", group[is.na(labels)])
    c(new_term(labels), list(columns = columns))
  })
  own <- vapply(terms, function(term) {
    identical(term$level, match(group, unique(group)))
  }, TRUE)
  if (any(own)) {
    inform_saiho(sprintf(
      "Each series has its own effect already, which stands for `(1 | %s)`.",
      names(terms)[own][1]
    ))
  }
  terms[!own & term_sizes(terms) > 1]
}

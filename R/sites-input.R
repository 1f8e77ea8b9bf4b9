# The marks and covariates of fit_depletion_sites(). `x` is a survey from
# arrange_passes(), and `rows` are those of read_removals().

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

# The posterior precision of this many takes seconds to factorise.
most_shared_parameters <- 3000

# Returns the `formulas` as text; the `model` that C fits; the `recipe` of its
# fixed terms, with their `basis`, whose product with C's effects is theirs; the
# levels of its random `factors`; and the `covariates` of each first pass.
capture_model <- function(formula, x, rows, data, keep) {
  parts <- split_random(formula, "capture")
  passes <- x$observations
  if (nrow(passes) == 0) {
    abort_usage("`catch` has no pass that was fished.")
  }
  variables <- capture_variables(formula, x, rows, data, keep)
  terms <- formula_matrix(parts$fixed, "capture", variables, "on every pass")
  basis <- design_basis(terms)
  design <- orthogonal_design(terms, basis)
  effects <- random_effects(parts$factors, variables, passes$group)
  levels <- vapply(effects, nlevels, 0L, USE.NAMES = FALSE)
  longest <- max(tabulate(passes$group))
  size <- sum(levels, ncol(design), longest)
  check_limit_of_model(size, (length(levels) + 1) * longest)
  places <- Map(`+`, lapply(effects, as.integer), cumsum(levels) - levels - 1L)
  list(
    formulas = c(capture = deparse1(formula)), recipe = attr(terms, "recipe"),
    basis = basis,
    factors = Map(function(effect, columns) {
      list(columns = columns, levels = levels(effect))
    }, effects, parts$factors[names(effects)]),
    covariates = take_rows(variables, match(x$sites$group, passes$group)),
    model = list(
      passes = tabulate(passes$group, nrow(x$sites)), marked = x$sites$marked,
      unmarked = round(passes$catch) - x$recaptured, recaptured = x$recaptured,
      effort = passes$effort / mean(passes$effort), fixed = ncol(design),
      design = t(design), levels = levels,
      effect = as.integer(do.call(by_term, unname(places)))
    )
  )
}

check_limit_of_model <- function(size, per_series) {
  if (size > most_shared_parameters || per_series > 500) {
    abort_limit(
      sprintf(
        "This model is too large: it takes up to %s effects in all.",
        format_number(most_shared_parameters)
      ),
      "Drop a random intercept, fit regions apart, or add long series' passes."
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
    column <- data[[own_names(name, data)]] %||%
      get0(name, environment(formula))
    if (name == "pass" && is.null(data[["pass"]])) {
      return(x$observations$pass)
    }
    if (!is_plain_vector(column) || !length(column) %in% c(1, count)) {
      abort_column(
        sprintf("`capture` uses %s, which is no column.", quoted(name)),
        columns_hint(data)
      )
    }
    check_elements(
      !keep & is.na(column) & seq_along(column) %in% row, column, name,
      "must be known for `capture`", where,
      "To fit those series without it, give `missing_covariates = \"keep\"`."
    )
    if (length(column) == count) column[row]
  })
  new_table(columns[lengths(columns) > 0], length(row))
}

# A factor for each random intercept, but for any that only repeats the series.
random_effects <- function(factors, variables, group) {
  effects <- lapply(factors, function(columns) {
    check_has_columns(variables, columns, "data")
    labels <- group_labels(variables[columns])
    lacking <- Reduce(`|`, lapply(variables[columns], is.na))
    labels[lacking] <- paste("NA in series", group[lacking])
    factor(labels, unique(labels))
  })
  own <- vapply(effects, function(effect) {
    identical(as.integer(effect), match(group, unique(group)))
  }, TRUE)
  if (any(own)) {
    inform_saiho(sprintf(
      "Each series has its own effect already, which stands for `(1 | %s)`.",
      names(effects)[own][1]
    ))
  }
  effects[!own]
}

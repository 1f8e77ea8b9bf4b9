# Density and biomass, which any fit of N can report, and the columns that
# describe its groups. A fit keeps only its `measures`, the `area` and `weight`
# of each group, and the terms are made from N whenever they are shown.

# `columns` are the quosures of `area` and `weight`. `group` is that of each row
# of `data`, and the columns that are `used` as counts describe no group.
with_measures <- function(fit, columns, data, group, used = NULL,
                          carry = FALSE) {
  given <- list()
  for (name in names(columns)) {
    given[[name]] <- find_column(columns[[name]], check_data(data), name)
  }
  if (length(given) > 0) {
    fit$measures <- new_table(c(
      list(group = seq_len(group_count(fit))),
      check_each(stats::setNames(nm = names(given)), function(name) {
        group_measure(given[[name]], name, group, fit$groups, data)
      })
    ))
  }
  if (is_grouped(fit) && identical(nrow(data), length(group))) {
    reserved <- c(names(fit$groups), names(fit$diagnostics), fit_columns, used)
    fit$described <- constant_columns(
      as.list(data)[setdiff(names(data), reserved)], group, group_count(fit)
    )
    fit$shows_described <- carry || length(given) > 0
  }
  fit
}

# One value for each group, from `x` for each row of `data`, or by name.
group_measure <- function(x, name, group, keys, data = NULL) {
  x <- match_by_name(check_vector(x, name), name, keys, group, data)
  x <- check_length(x, name, length(group), "data", recycle = TRUE)
  where <- function(i) in_groups(in_row(i), keys, group[i])
  x <- check_amounts(x, name, where)
  known <- rev(which(!is.na(x)))
  values <- replace(rep(NA_real_, nrow(keys)), group[known], x[known])
  check_all(
    check_elements(name == "area" & x == 0, x, name, "must be above 0", where),
    check_elements(
      x != values[group], x, name, "must be the same throughout a series", where
    )
  )
  values
}

constant_columns <- function(columns, group, groups) {
  first <- match(seq_len(groups), group)
  constant <- Filter(function(x) {
    is.atomic(x) && is.null(dim(x)) &&
      identical(unclass(unname(x))[first][group], as.vector(unclass(x)))
  }, columns)
  if (length(constant) > 0) {
    new_table(c(list(group = seq_len(groups)), take_rows(constant, first)))
  }
}

# All that is known of each group: its `by` columns, and any others that are
# constant within it.
group_columns <- function(fit) {
  new_table(c(fit$groups, fit[["described"]][-1]), group_count(fit))
}

# One of the fit's tables, as tidy() and glance() give it.
with_descriptions <- function(fit, table) {
  extra <- if (isTRUE(fit$shows_described)) fit[["described"]][-1]
  new_table(c(with_keys(fit, table), take_rows(extra, table$group)))
}

# The `row` of the estimates behind each term that is shown, and its `factor`.
shown_terms <- function(fit) {
  measures <- fit[["measures"]]
  factors <- Filter(length, list(
    density = 1 / measures[["area"]], biomass = measures[["weight"]]
  ))
  own <- seq_len(nrow(fit$estimates))
  terms <- list(
    row = c(own, rep(which(fit$estimates$term == "N"), length(factors))),
    term = c(fit$estimates$term, rep(names(factors), each = group_count(fit))),
    factor = c(rep(1, length(own)), unlist(factors, use.names = FALSE))
  )
  take_rows(terms, order(fit$estimates$group[terms$row]))
}

# `estimates` are the fit's own, perhaps with other limits.
shown_estimates <- function(fit, estimates = fit$estimates) {
  if (is.null(fit[["measures"]])) {
    return(estimates)
  }
  terms <- shown_terms(fit)
  rows <- take_rows(estimates, terms$row)
  rows$term <- terms$term
  for (name in c("estimate", "std.error", "conf.low", "conf.high")) {
    # No fish weigh nothing, whether or not their mean weight is known.
    value <- ifelse(rows[[name]] == 0, 0, rows[[name]] * terms$factor)
    rows[[name]] <- replace(value, is.na(value), NA)
  }
  rows
}

format_measures <- function(fit, per) {
  rows <- shown_estimates(fit)
  terms <- intersect(c("density", "biomass"), rows$term)
  columns <- lapply(terms, function(term) {
    scale <- if (term == "density") per else 1
    own <- filter_rows(rows, rows$term == term)
    text <- list(
      format_number(scale * own$estimate),
      format_interval(scale * own$conf.low, scale * own$conf.high)
    )
    stats::setNames(text, c(
      if (scale == 1) term else paste("N per", format_number(per)),
      paste(format_level(fit$level), "interval")
    ))
  })
  if (length(terms) > 0) {
    keys <- format_keys(fit$groups)
    format_table(c(keys, unlist(columns, recursive = FALSE)), seq_along(keys))
  }
}

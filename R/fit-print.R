#' Print or summarise a fit
#'
#' `print()` gives the answer and its interval on one screen, and in plain words
#' anything that should make you doubt it. `summary()` adds standard errors,
#' diagnostics and the working table. Only printing rounds.
#'
#' @param x,object A fit, such as the result of [fit_depletion()], or its
#'   summary.
#' @param n The most groups to show; by default, what fits on a screen.
#' @param per The units of `area` over which to state a density, such as 100.
#' @param ... Ignored, with a warning.
#' @return `print()` returns its argument invisibly. `summary()` returns a
#'   `saiho_summary`: a list of the `fit`, and its `estimates`, `diagnostics`
#'   and `observations` as [tidy()], [glance()] and [augment()] give them. For
#'   a tagging study it also has those of [tagging_diagnosis].
#' @examples
#' fit <- fit_depletion(catch, data = saiho_data("darter"))
#' fit
#' summary(fit)
#' @export
print.saiho_fit <- function(x, n = NULL, ..., per = 1) {
  warn_of_dots(...)
  fit <- check_fit(x)
  family <- family_of(fit)
  n <- check_group_limit(n %||% family$groups_shown(fit))
  print_blocks(
    format_prose(c(family$title(fit), family$outline(fit))),
    c(family$table(first_groups(fit, n)), describe_hidden_groups(fit, n)),
    format_measures(first_groups(fit, n), check_per(per)),
    format_prose(c(describe_intervals(fit), family$reading(fit))),
    format_prose(c(describe_statuses(fit), family$cautions(fit)), bullet = "! ")
  )
  invisible(x)
}

describe_intervals <- function(fit) {
  names <- setdiff(interval_names(fit), NA)
  if (length(names) > 0) sprintf("Intervals: %s.", list_of(names, "or"))
}

check_group_limit <- function(n) {
  if (identical(n, Inf)) n else check_count(n, "n")
}

# The estimate and its intervals as text, for the given rows of the estimates.
format_estimates <- function(fit, rows = seq_len(nrow(fit$estimates))) {
  family <- family_of(fit)
  known <- family$interval_types(fit)
  types <- c(interval = known[1], family$also_printed)
  types <- types[types %in% known]
  digits <- estimate_digits(fit, rows)
  intervals <- lapply(types, function(type) {
    estimates <- estimates_at(fit, fit$level, type)
    format_interval(estimates$conf.low[rows], estimates$conf.high[rows], digits)
  })
  names(intervals) <- paste(format_level(fit$level), names(types))
  estimate <- format_number(fit$estimates$estimate[rows], digits)
  c(list(estimate = estimate), intervals)
}

# A daily survival is mostly nines, and its figures start after them.
estimate_digits <- function(fit, rows) {
  near_one <- fit$estimates$term[rows] %in% family_of(fit)$near_one
  nines <- floor(-log10(abs(1 - fit$estimates$estimate[rows])))
  ifelse(near_one & nines %in% 2:10, nines + 2, 3)
}

# For a family whose terms have no index: a line for each term or, if there are
# groups, for each one's main term.
format_terms <- function(fit) {
  if (!is_grouped(fit)) {
    names <- list(estimate_names(fit, fit$estimates))
    return(format_table(c(names, format_estimates(fit))))
  }
  term <- family_of(fit)$main_term
  keys <- format_keys(fit$groups)
  numbers <- format_estimates(fit, which(fit$estimates$term == term))
  names(numbers)[1] <- term
  columns <- c(keys, numbers, fit$diagnostics["status"])
  format_table(columns, left = c(seq_along(keys), length(columns)))
}

format_keys <- function(keys) {
  lapply(keys, function(key) group_labels(list(key)))
}

describe_hidden_groups <- function(fit, n) {
  hidden <- group_count(fit) - n
  if (hidden > 0) {
    sprintf(
      "... and %s; see `tidy()` and `glance()`, or raise `n`.",
      count_of(hidden, paste("more", family_of(fit)$group_noun))
    )
  }
}

#' @rdname print.saiho_fit
#' @export
summary.saiho_fit <- function(object, ...) {
  warn_of_dots(...)
  object <- check_fit(object)
  tables <- list(
    fit = object, estimates = tidy(object), diagnostics = glance(object),
    observations = augment(object)
  )
  details <- family_of(object)$details(object)
  structure(c(tables, details), class = "saiho_summary")
}

#' @rdname print.saiho_fit
#' @export
print.saiho_summary <- function(x, n = NULL, ...) {
  warn_of_dots(...)
  family <- family_of(x$fit)
  n <- check_group_limit(n %||% min(5, family$groups_shown(x$fit)))
  print(x$fit, n = n)
  shown <- first_groups(check_fit(x$fit), n)
  diagnostics <- glance(shown)
  known <- vapply(diagnostics, function(column) !all(is.na(column)), TRUE)
  said <- names(diagnostics) %in% c("method", "conf.method")
  diagnostics <- diagnostics[known & !said]
  cat("\n")
  do.call(print_blocks, c(
    list(
      c("Estimates", format_data_frame(tidy(shown))),
      c("Diagnostics", format_data_frame(diagnostics))
    ),
    family$working(x, shown),
    list(describe_hidden_groups(x$fit, n))
  ))
  invisible(x)
}

# A perfect fit should print as zeros, not as rounding error.
format_observations <- function(fit) {
  observations <- augment(fit)
  exact <- which(abs(observations$.resid) < 1e-9 * observations$.fitted)
  observations[exact, c(".resid", ".pearson")] <- 0
  c("Observed and fitted", format_data_frame(observations))
}

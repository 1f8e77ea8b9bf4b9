#' Print or summarise a fit
#'
#' `print()` gives the answer and its interval on one screen, and in plain words
#' anything that should make you doubt it. `summary()` adds standard errors,
#' diagnostics and the working table. Only printing rounds.
#'
#' @param x,object A fit, such as the result of [fit_depletion()], or its
#'   summary.
#' @param n The most groups to show.
#' @param ... Ignored.
#' @return `print()` returns its argument invisibly. `summary()` returns a
#'   `saiho_summary`: a list of the `fit`, and its `estimates`, `diagnostics`
#'   and `observations` as [tidy()], [glance()] and [augment()] give them.
#' @examples
#' fit <- fit_depletion(catch, data = saiho_data("darter"))
#' fit
#' summary(fit)
#' @export
print.saiho_fit <- function(x, n = 10, ...) {
  n <- check_group_limit(n)
  family <- family_of(x)
  print_blocks(
    c(family$title(x), format_prose(family$outline(x))),
    if (is_grouped(x)) format_groups(x, n) else format_terms(x),
    format_prose(family$reading(x)),
    format_prose(c(describe_statuses(x), family$cautions(x)), bullet = "! ")
  )
  invisible(x)
}

check_group_limit <- function(n) {
  if (identical(n, Inf)) n else check_count(n, "n")
}

# The estimate and its intervals as text, for the given rows of the estimates.
format_estimates <- function(fit, rows = seq_len(nrow(fit$estimates))) {
  headings <- c(profile = "interval", joint = "joint extent")
  types <- intersect(names(headings), family_of(fit)$interval_types(fit))
  intervals <- lapply(types, function(type) {
    estimates <- estimates_at(fit, fit$level, type)
    format_interval(estimates$conf.low[rows], estimates$conf.high[rows])
  })
  names(intervals) <- paste(format_level(fit$level), headings[types])
  c(list(estimate = format_number(fit$estimates$estimate[rows])), intervals)
}

format_terms <- function(fit) {
  format_table(c(list(estimate_names(fit)), format_estimates(fit)))
}

# A line for each of the first groups' main estimates.
format_groups <- function(fit, n) {
  shown <- first_groups(fit, n)
  term <- family_of(fit)$main_term
  rows <- which(shown$estimates$term == term)
  group <- shown$estimates$group[rows]
  index <- shown$estimates[seq_len(match("term", names(shown$estimates)) - 1)]
  keys <- with_keys(shown, take_rows(index, rows))
  keys <- lapply(keys, function(key) group_labels(list(key)))
  numbers <- format_estimates(shown, rows)
  names(numbers)[1] <- term
  columns <- c(keys, numbers, list(status = shown$diagnostics$status[group]))
  c(
    format_table(columns, left = c(seq_along(keys), length(columns))),
    describe_hidden_groups(fit, n)
  )
}

describe_hidden_groups <- function(fit, n) {
  hidden <- group_count(fit) - n
  if (hidden > 0) {
    sprintf("... and %s more; `tidy()` gives them all.", format_number(hidden))
  }
}

#' @rdname print.saiho_fit
#' @export
summary.saiho_fit <- function(object, ...) {
  structure(
    list(
      fit = object, estimates = tidy(object), diagnostics = glance(object),
      observations = augment(object)
    ),
    class = "saiho_summary"
  )
}

#' @rdname print.saiho_fit
#' @export
print.saiho_summary <- function(x, n = 5, ...) {
  print(x$fit, n = n)
  shown <- first_groups(x$fit, n)
  diagnostics <- glance(shown)
  known <- vapply(diagnostics, function(column) !all(is.na(column)), TRUE)
  diagnostics <- diagnostics[known & names(diagnostics) != "method"]
  cat("\n")
  print_blocks(
    c("Estimates", format_data_frame(tidy(shown))),
    c("Diagnostics", format_data_frame(diagnostics)),
    c("Observed and fitted", format_data_frame(zap_residuals(augment(shown)))),
    describe_hidden_groups(x$fit, n)
  )
  invisible(x)
}

# A perfect fit should print as zeros, not as rounding error.
zap_residuals <- function(observations) {
  exact <- which(abs(observations$.resid) < 1e-9 * observations$.fitted)
  observations[exact, c(".resid", ".pearson")] <- 0
  observations
}

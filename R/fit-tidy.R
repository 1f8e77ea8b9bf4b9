#' A fit as a data frame
#'
#' Every fit gives the same three tables, at full precision. Each begins with
#' the `by` columns, if there are any. With `area` or `weight`, and for
#' [fit_depletion_sites()], `tidy()` and `glance()` end with the other columns
#' of `data` that are constant within each series.
#'
#' @param x A fit, such as the result of [fit_depletion()].
#' @param conf.level,level The confidence level, by either name; by default that
#'   of the fit.
#' @param conf.int Whether to give the limits. As in broom, `TRUE` or `FALSE`
#'   can also come second, and a level third.
#' @param data The data frame that was fitted, to get all its rows and columns
#'   back in order. With a site in each row, each pass gets its own columns.
#' @param component `"coefficients"` gives the effects of a fit's formulas, on
#'   the logit scale (the log scale for a season), in place of its estimates.
#' @param type The kind of interval; see [confint.saiho_fit()].
#' @param row.names,optional,... Ignored; a misspelt argument gets a warning.
#'   For `augment()`, `...` must be empty.
#' @return
#' * `tidy()` and `as.data.frame()`: a row for each estimate, with `term`,
#'   `estimate`, `std.error`, `conf.low` and `conf.high`. For a tagging study
#'   it also has the `occasion` and a `note`.
#' * `glance()`: a row for each group, with `method`, `status`, `nobs`, the fit
#'   test (`statistic`, `df` and its upper-tail `p.value`), the `dispersion`
#'   that the intervals use, `logLik`, `AIC` and its number of parameters
#'   `npar`. `conf.method` names the default interval; see
#'   [confint.saiho_fit()]. What a method lacks is `NA`.
#' * `augment()`: a row for each observation fitted, with `.fitted`, `.resid`
#'   (observed less fitted) and `.pearson`.
#' @seealso [confint.saiho_fit()] for `coef()`, `vcov()` and the like.
#' @examples
#' catches <- rbind(upper = c(90, 55, 42), lower = c(48, 21, 12))
#' fit <- fit_depletion(catches)
#' tidy(fit)
#' glance(fit)
#' augment(fit)
#' @export
tidy.saiho_fit <- function(x, conf.level = level, type = NULL, ...,
                           level = x$level, conf.int = TRUE,
                           component = c("estimates", "coefficients")) {
  warn_of_dots(...)
  # broom's order is conf.int and then conf.level.
  if (rlang::is_bool(conf.level)) {
    conf.int <- conf.level
    conf.level <- if (is.numeric(type)) type else level
    type <- if (!is.numeric(type)) type
  } else if (rlang::is_bool(type)) {
    conf.int <- type
    type <- NULL
  }
  conf.level <- check_level(conf.level, "conf.level")
  component <- check_choice(
    component, c("estimates", "coefficients"), "component"
  )
  rows <- if (component == "estimates") {
    with_descriptions(x, shown_estimates(x, estimates_at(x, conf.level, type)))
  } else {
    coefficients_of(check_fit(x), conf.level)
  }
  if (!check_flag(conf.int, "conf.int")) {
    rows[c("conf.low", "conf.high")] <- NULL
  }
  rows
}

coefficients_of <- function(fit, level) {
  find <- family_of(fit)$coefficients
  rows <- if (!is.null(find)) find(fit, level)
  rows %||% abort_unsupported("This fit has no formula, so no coefficients.")
}

#' @rdname tidy.saiho_fit
#' @export
as.data.frame.saiho_fit <- function(x, row.names = NULL, optional = FALSE,
                                    ...) {
  tidy(x, ...)
}

#' @rdname tidy.saiho_fit
#' @export
glance.saiho_fit <- function(x, ...) {
  warn_of_dots(...)
  x <- check_fit(x)
  rows <- c(x$diagnostics, list(conf.method = interval_names(x)))
  with_descriptions(x, rows)
}

#' @rdname tidy.saiho_fit
#' @export
augment.saiho_fit <- function(x, data = NULL, ...) {
  check_no_dots(...)
  fit <- check_fit(x)
  if (is.null(check_data(data))) {
    return(with_keys(fit, fit$observations))
  }
  rows <- rows_of_data(fit, data)
  for (name in c(".fitted", ".resid", ".pearson")) {
    values <- fit$observations[[name]][as.vector(rows)]
    names <- if (is.matrix(rows)) {
      paste0(name, "_", colnames(rows) %||% seq_len(ncol(rows)))
    }
    data[names %||% name] <- split(values, (seq_along(rows) - 1) %/% nrow(data))
  }
  data
}

rows_of_data <- function(fit, data) {
  rows <- fit$input_rows %||% fit$data_rows
  if (is.null(rows)) {
    abort_unsupported(
      "This fit's observations do not match the rows of `data` one to one.",
      "Leave `data` out."
    )
  }
  # The columns of a lone row were read as one series.
  if (nrow(data) == 1 && length(rows) > 1 && !is.matrix(rows)) {
    rows <- t(rows)
  }
  if (NROW(rows) != nrow(data)) {
    abort_usage(sprintf(
      "`data` has %s, but the fit was given %s.", count_of(nrow(data), "row"),
      format_number(NROW(rows))
    ))
  }
  check_same_order(fit, data, as.matrix(rows))
  rows
}

# Rows are matched by position, which is wrong if `data` has been sorted since.
# Its groups then differ from those fitted, or it has the counts in another
# order.
check_same_order <- function(fit, data, rows) {
  observed <- fit$observations
  counts <- (observed$.fitted + observed$.resid)[rows[, 1]]
  known <- !is.na(counts)
  near <- function(x, y) isTRUE(all.equal(as.double(x), y))
  numbers <- lapply(Filter(is.numeric, data), `[`, known)
  shuffled <- !any(vapply(numbers, near, TRUE, counts[known])) &&
    any(vapply(lapply(numbers, sort), near, TRUE, sort(counts)))
  regrouped <- is_grouped(fit) && all(names(fit$groups) %in% names(data)) && {
    fitted <- group_labels(fit$groups)[observed$group[rows[, 1]]]
    given <- group_labels(data[names(fit$groups)])
    all(fitted %in% c(given, NA)) && any(given != fitted, na.rm = TRUE)
  }
  if (shuffled || regrouped) {
    abort_usage(
      "`data` must have its rows in the order in which they were fitted."
    )
  }
}

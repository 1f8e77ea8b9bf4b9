#' A fit as a data frame
#'
#' Every fit gives the same three tables, at full precision. Each begins with
#' the `by` columns, if there are any.
#'
#' @param x A fit, such as the result of [fit_depletion()].
#' @param conf.level,level The confidence level, by either name; by default that
#'   of the fit.
#' @param type The kind of interval; see [confint.saiho_fit()].
#' @param row.names,optional,... Ignored. For `augment()`, `...` must be empty.
#' @return
#' * `tidy()` and `as.data.frame()`: a row for each estimate, with `term`,
#'   `estimate`, `std.error`, `conf.low` and `conf.high`. For a tagging study
#'   it also has the `occasion` and a `note`.
#' * `glance()`: a row for each group, with `method`, `status`, `nobs`, the fit
#'   test (`statistic`, `df` and its upper-tail `p.value`), the `dispersion`
#'   that the intervals use, `logLik` and `AIC`. What a method lacks is `NA`.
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
                           level = x$level) {
  with_keys(x, estimates_at(x, check_level(conf.level, "conf.level"), type))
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
  with_keys(x, check_fit(x)$diagnostics)
}

#' @rdname tidy.saiho_fit
#' @export
augment.saiho_fit <- function(x, ...) {
  check_no_dots(...)
  with_keys(x, check_fit(x)$observations)
}

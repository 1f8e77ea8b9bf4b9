#' Forecast next year's return
#'
#' From the hierarchical model: the return in the year after the last one
#' counted. The older fish in it come from broods already seen, so its interval
#' is narrower than the spread of past returns.
#'
#' @param object A fit from [fit_returns()] by the default method.
#' @param level The level of the interval.
#' @param ... Must be empty.
#' @return A data frame with a row for each river: the `by` columns, `year`, the
#'   median as `estimate`, `std.error`, `conf.low` and `conf.high`.
#' @examples
#' fit <- fit_returns(returns, year, c("3" = 0.39, "4" = 0.61),
#'   data = saiho_data("otsuchi")
#' )
#' predict(fit, level = 0.8)
#' @export
predict.saiho_returns <- function(object, level = object$level, ...) {
  check_no_dots(...)
  object <- check_fit(object)
  if (!method_of(object)$posterior) {
    abort_unsupported(
      "Only the hierarchical model can forecast. Refit with it."
    )
  }
  if (check_level(level) != object$level) {
    object$level <- level
    object <- new_returns_fit(object)
  }
  forecasts <- object$forecasts
  with_keys(object, filter_rows(forecasts, ends_run(forecasts$group)))
}

#' Forecast the returns of coming years
#'
#' From the hierarchical model: the returns after the last year that each river
#' counted. The older fish of the next few years come from broods already seen,
#' in that river or in its region. Later years rest on broods not yet seen, so
#' their intervals widen towards the spread of past returns. To use the releases
#' of those broods, give their years rows with `NA` returns.
#'
#' @param object A fit from [fit_returns()] by the default method.
#' @param level The level of the interval.
#' @param ahead How many years to forecast. A fit stores ten. More years, or
#'   another `level`, take as long as the fit did.
#' @param ... Must be empty.
#' @return A data frame with a row for each river and year: the `by` columns,
#'   `year`, the median as `estimate`, `std.error`, `conf.low` and `conf.high`.
#' @examples
#' fit <- fit_returns(returns, year, c("3" = 0.39, "4" = 0.61),
#'   data = saiho_data("otsuchi")
#' )
#' predict(fit, ahead = 3)
#' @export
predict.saiho_returns <- function(object, level = object$level, ahead = 1,
                                  ...) {
  check_no_dots(...)
  object <- check_fit(object)
  if (!method_of(object)$posterior) {
    abort_unsupported(
      "Only the hierarchical model can forecast. Refit with it."
    )
  }
  ahead <- check_count(ahead, "ahead", most_years)
  forecasts <- forecasts_to(object, check_level(level), ahead)
  counted <- filter_rows(
    object$observations, ends_run(object$observations$group)
  )
  last <- counted$year[match(forecasts$group, counted$group)]
  wanted <- (forecasts$year - last) %in% seq_len(ahead)
  with_keys(object, filter_rows(forecasts, wanted))
}

# A fit stores its forecasts for so many years. Others need the chains again.
stored_horizon <- 10L

forecasts_to <- function(fit, level, ahead) {
  horizon <- fit$settings$horizon %||% 1L
  stored <- if (level == fit$level) fit$forecasts
  if (!is.null(stored) && ahead <= horizon) {
    return(stored)
  }
  fit$level <- level
  fit$settings$horizon <- max(horizon, ahead)
  forecasts <- new_returns_fit(fit)$forecasts
  # Longer forecasts use other random numbers. The stored years do not change.
  if (!is.null(stored)) {
    forecasts[match(year_key(stored), year_key(forecasts)), ] <- stored
  }
  forecasts
}

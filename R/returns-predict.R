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

#' The dates by which a run had passed
#'
#' Gives the time by which each `share` of the run had passed the trap, with an
#' interval. The 50% point is the usual measure of a run's timing.
#'
#' Each stratum begins at its `time`, and its fish are taken to pass evenly
#' through it. So with weeks numbered from 1, a time of 12.5 is the middle of
#' week 12. If the fit was given dates, the result is the day on which that
#' share was reached.
#'
#' The shares are of the fish that passed within the strata. If the fit has the
#' status `"truncated"`, they are not shares of the whole run.
#'
#' @param fit A fit by [fit_stratified_petersen()].
#' @param share One or more shares of the run, between 0 and 1.
#' @param level The confidence level; by default that of the fit.
#' @return A data frame with the `by` columns, `share`, `estimate`, `conf.low`
#'   and `conf.high`. The times are `NA` for a run with no estimate or no catch.
#' @examples
#' fit <- fit_stratified_petersen(
#'   marked = c(100, 300, 400, 400, 200, 50),
#'   caught = c(22, 190, 610, 420, 95, 12),
#'   recaptured = c(9, 33, 21, 35, 22, 6),
#'   time = as.Date("2024-04-01") + 7 * 0:5
#' )
#' run_timing(fit)
#' run_timing(fit, share = 0.95)
#' @export
run_timing <- function(fit, share = c(0.1, 0.5, 0.9), level = fit$level) {
  check_given(fit = missing(fit))
  fit <- check_fit(fit)
  if (!inherits(fit, "saiho_stratified_petersen")) {
    abort_unsupported("`fit` must be from `fit_stratified_petersen()`.")
  }
  share <- check_level(share, "share", several = TRUE)
  with_keys(fit, timing_of_runs(fit, share, check_level(level)))
}

timing_of_runs <- function(fit, share, level) {
  rows <- for_each_run(fit, function(group) {
    strata <- strata_of(fit, group)
    missed <- run_draws(fit, group)$missed
    times <- if (is.null(missed) || sum(strata$unmarked) == 0) {
      matrix(NA_real_, 1, length(share))
    } else {
      times_passed(t(missed) + strata$unmarked, strata, share)
    }
    c(list(share = share), summarise_draws(times, level)[-2])
  })
  if (fit$settings$dated) {
    rows[-(1:2)] <- lapply(rows[-(1:2)], function(time) .Date(floor(time)))
  }
  rows
}

# `fish` has a column for each draw. The result has a row for each, and a column
# for each share.
times_passed <- function(fish, strata, share) {
  passed <- matrix(apply(fish, 2, cumsum), nrow(fish))
  vapply(share, function(share) {
    target <- share * passed[nrow(fish), ]
    stratum <- colSums(passed < rep(target, each = nrow(fish))) + 1
    at <- cbind(stratum, seq_along(stratum))
    to_come <- (passed[at] - target) / fish[at]
    strata$time[stratum] + strata$duration[stratum] * (1 - to_come)
  }, numeric(ncol(fish)))
}

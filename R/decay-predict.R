#' Predict or simulate the fate of a release
#'
#' `predict()` follows the fitted release through time. Beyond the last interval
#' of a mortality fit, its effort and season go on. `simulate()` draws the
#' counts of [augment()] afresh, as multinomial recoveries or binomial sightings
#' with no overdispersion. Without `released`, the total recovered stays as it
#' was.
#'
#' @param object A fit from [fit_mortality()], [fit_mortality_times()] or
#'   [fit_sightings()].
#' @param newdata Times since the release, or dates: a vector, or a data frame
#'   with a column `time` and perhaps the `by` columns. By default, the ends of
#'   the intervals or the times of the surveys.
#' @param level The confidence level of the band.
#' @inheritParams predict.saiho_depletion
#' @return `predict()` gives a data frame with the `by` columns, `time`, the
#'   share still alive as `survival`, and their number as `survivors`. Then:
#'   * for mortality, the cumulative `catch`, and the part of it that is
#'     reported as `recovered`. `survivors` and `catch` need `released`;
#'   * for sightings, the count to expect as `sighted`, with the `conf.low` and
#'     `conf.high` of that expectation by the delta method.
#'
#'   `simulate()` gives a data frame with a column for each study.
#' @examples
#' fit <- fit_mortality(c(120, 75, 41, 26), released = 2000)
#' predict(fit, c(1, 5, Inf))
#' simulate(fit, nsim = 3, seed = 1)
#' @export
predict.saiho_mortality <- function(object, newdata = NULL, ...) {
  check_no_dots(...)
  observed <- check_fit(object)$observations
  at <- if (is.null(newdata)) {
    list(group = observed$group, time = observed$to)
  } else {
    prediction_times(object, newdata)
  }
  state <- cohort_states(object, at$group, at$time)
  tagged <- (object$cohorts$released * object$cohorts$tag_survival)[at$group]
  with_keys(object, c(at, list(
    survival = state$alive, survivors = tagged * state$alive,
    catch = tagged * state$caught, recovered = state$recovered
  )))
}

cohort_states <- function(fit, group, time) {
  sorted <- order(group)
  theta <- by_term(fit$cohorts$theta1, fit$cohorts$theta2)
  states <- .Call(C_mortality_curve, mortality_for_c(fit), list(
    times = tabulate(group, group_count(fit)), theta = theta,
    time = time[sorted] / fit$settings$per
  ))
  unfitted <- is.na(fit$cohorts$theta1[group])
  lapply(states, function(x) replace(replace(x, sorted, x), unfitted, NA))
}

#' @rdname predict.saiho_mortality
#' @export
predict.saiho_sightings <- function(object, newdata = NULL,
                                    level = object$level, ...) {
  check_no_dots(...)
  at <- if (is.null(newdata)) {
    as.list(check_fit(object)$observations)[c("group", "time")]
  } else {
    prediction_times(check_fit(object), newdata)
  }
  with_keys(object, expected_sightings(object, at, check_level(level)))
}

expected_sightings <- function(fit, at, level) {
  cohorts <- take_rows(fit$cohorts, at$group)
  time <- at$time / fit$settings$per
  loss <- estimates_of(fit, "M")$estimate[at$group]
  survival <- exp(-ifelse(loss == 0 | time == 0, 0, loss * time))
  sighted <- cohorts$released * cohorts$theta2 * survival
  factor <- band_factor(fit, at$group, time, level)
  new_table(c(at, list(
    survival = survival, survivors = cohorts$released * survival,
    sighted = sighted, conf.low = sighted / factor,
    conf.high = pmin(cohorts$released, sighted * factor)
  )))
}

# The log of the expected count is a line in time. Its band takes the widest
# dispersion that the intervals use.
band_factor <- function(fit, group, time, level) {
  cohorts <- take_rows(fit$cohorts, group)
  covariance <- matrix(fit$covariance, 9)[, group, drop = FALSE]
  alpha <- cohorts$theta2
  variance <- covariance[9, ] / alpha^2 - 2 * time * covariance[8, ] / alpha +
    time^2 * covariance[5, ]
  dispersion <- fit$diagnostics$dispersion[group]
  widening <- ifelse(dispersion > 0, cohorts$widest / dispersion, 1)
  df <- ifelse(cohorts$dispersion_df > 0, cohorts$dispersion_df, NA)
  factor <- exp(stats::qt((1 + level) / 2, df) * sqrt(variance * widening))
  ifelse(is.finite(factor), factor, NA_real_)
}

#' @rdname predict.saiho_mortality
#' @export
simulate.saiho_mortality <- function(object, nsim = 1, seed = NULL, ...) {
  check_no_dots(...)
  observed <- check_fit(object)$observations
  total <- object$cohorts$released
  if (anyNA(total)) {
    total <- sum_by(observed$count, observed$group, length(total))
  }
  simulate_counts(object, nsim, seed, observed$group, total)
}

#' @rdname predict.saiho_mortality
#' @export
simulate.saiho_sightings <- function(object, nsim = 1, seed = NULL, ...) {
  check_no_dots(...)
  group <- check_fit(object)$observations$group
  total <- object$cohorts$released[group]
  simulate_counts(object, nsim, seed, seq_along(group), total)
}

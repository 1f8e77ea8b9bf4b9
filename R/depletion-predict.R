#' Predict or simulate catches
#'
#' `predict()` gives the catches to expect if fishing goes on. `simulate()`
#' repeats the survey on the fitted population.
#'
#' Simulated counts are binomial, from `N` rounded to whole fish, or
#' beta-binomial where the dispersion is above 1. A simulated weight is a
#' beta-distributed share of the stock, with the fitted dispersion. A regression
#' does not model the variance of a catch, so its counts are simulated as pure
#' binomials, and its weights not at all.
#'
#' @param object A fit from [fit_depletion()].
#' @param newdata A data frame with a row for each further pass, in order: its
#'   `effort`, and the `by` columns if the fit has any. Without it, `predict()`
#'   is `fitted()`.
#' @param nsim The number of surveys to simulate.
#' @param seed As in [simulate()].
#' @param ... Must be empty.
#' @return `predict()`: the expected catch for each row of `newdata`.
#'
#'   `simulate()`: a data frame with a column for each survey, and a row for
#'   each element of `fitted()`. Sites without a finite estimate get `NA`.
#' @examples
#' fit <- fit_depletion(catch, data = saiho_data("darter"))
#' predict(fit, data.frame(effort = c(1, 1, 2)))
#'
#' # Refit 1,000 simulated surveys, one to a row
#' surveys <- t(simulate(fit, nsim = 1000, seed = 1))
#' refits <- tidy(suppressWarnings(fit_depletion(surveys)))
#' quantile(refits$estimate[refits$term == "N"], c(0.025, 0.5, 0.975))
#' @export
predict.saiho_depletion <- function(object, newdata = NULL, ...) {
  check_no_dots(...)
  if (is.null(check_data(newdata, "newdata"))) {
    return(fitted(object))
  }
  by <- names(check_fit(object)$groups)
  check_has_columns(newdata, c(by, "effort"), "newdata")
  name <- "newdata$effort"
  effort <- check_amounts(newdata$effort, name)
  check_elements(is.na(effort), effort, name, "must be known", in_row)
  group <- match_groups(object, newdata)
  chance <- capture_chance(object, group, effort)
  check_elements(
    chance > 1, effort, name, "must keep p * effort within 1", in_row
  )
  spared <- function(chance) cumprod(c(1, 1 - chance))[seq_along(chance)]
  left <- estimates_of(object, "N")$estimate - total_catch(object)
  expected <- left[group] * stats::ave(chance, group, FUN = spared) * chance
  endless <- which(is.infinite(left[group]))
  expected[endless] <- (steady_catch_rate(object)[group] * effort)[endless]
  expected
}

capture_chance <- function(fit, group, effort) {
  rate <- estimates_of(fit, "p")$estimate[group] * effort
  if (fit$method == "delury") -expm1(-rate) else rate
}

# With no decline N is infinite and p zero, but their product is still known.
steady_catch_rate <- function(fit) {
  passes <- fit$observations
  total <- function(x) sum_by(x, passes$group, group_count(fit))
  total(passes$.fitted) / total(passes$effort)
}

#' @rdname predict.saiho_depletion
#' @export
simulate.saiho_depletion <- function(object, nsim = 1, seed = NULL, ...) {
  check_no_dots(...)
  truth <- depletion_truth(check_fit(object))
  draws <- simulate_fit(object, nsim, seed, function(replicates) {
    truth$replicates <- replicates
    .Call(C_depletion_simulate, survey_for_c(object), truth)
  })
  lacking <- sum(!is.finite(truth$N))
  if (lacking > 0) {
    warn_saiho(sprintf(
      "Catches are NA at %s of %s: no finite N, or no variance, was fitted.",
      format_number(lacking), count_groups(object)
    ))
  }
  draws
}

depletion_truth <- function(fit) {
  passes <- fit$observations
  stock <- estimates_of(fit, "N")$estimate - fit$sites$earlier_catch
  counts <- fit$sites$counts
  dispersion <- fit$diagnostics$dispersion
  dispersion[is_regression(fit$method)] <- NA
  stock[is.na(dispersion) & !counts] <- NA
  chance <- pmin(1, capture_chance(fit, passes$group, passes$effort))
  list(
    N = stock,
    dispersion = replace(dispersion, is.na(dispersion), 1),
    chance = replace(chance, is.na(chance), 0)
  )
}

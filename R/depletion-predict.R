#' Predict or simulate catches
#'
#' `predict()` gives the catches to expect if fishing goes on. `simulate()`
#' repeats the survey on the fitted population. Any `mortality`, or declining
#' chance of capture, goes on at its last value.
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
  object <- check_fit(object)
  by <- names(object$groups)
  check_has_columns(newdata, c(by, "effort"), "newdata")
  name <- "newdata$effort"
  effort <- known_amounts(as_effort(newdata$effort), name)
  group <- match_groups(object, newdata)
  chance <- capture_chance(object, group, effort)
  check_elements(
    chance > 1, effort, name, "must keep p * effort within 1", in_row
  )
  survival <- exp(-utils::tail(object$settings$mortality, 1))
  in_turn <- function(x) stats::ave(x, group, FUN = cumprod)
  living <- in_turn(rep(survival, length(group)))
  left <- fish_left(object)[group]
  expected <- left * in_turn(previous_in_group(1 - chance, group)) * chance
  infinite <- which(is.infinite(left))
  expected[infinite] <- (steady_catch_rate(object)[group] * effort)[infinite]
  expected * living
}

previous_in_group <- function(x, group) {
  stats::ave(x, group, FUN = function(x) c(1, x)[seq_along(x)])
}

has_rate <- function(fit) {
  depletion_method(fit)$rate || fit$settings$link == "exponential"
}

capture_chance <- function(fit, group, effort) {
  need_capability(fit, "chance", "predictions")(fit, group, effort)
}

# `p` is each site's, per unit of effort.
chance_by_effort <- function(fit, group, effort,
                             p = estimates_of(fit, "p")$estimate,
                             rate = has_rate(fit)) {
  dose <- replace(p[group] * effort, effort == 0, 0)
  if (rate) -expm1(-dose) else dose
}

chance_as_on_last_pass <- function(fit, group, effort) {
  rate <- !isTRUE(fit$settings$format_2_model)
  chance <- refit_depletion(fit)$chance
  dose <- if (rate) -log1p(-chance) else chance
  p <- at_last_pass(fit, dose / fit$observations$effort)
  chance_by_effort(fit, group, effort, p, rate)
}

# Each site's value at its last pass.
at_last_pass <- function(fit, x) {
  last <- rep(NA_real_, group_count(fit))
  replace(last, fit$observations$group, x)
}

# Alive after the last pass. With deaths, the fish uncaught are more than that,
# and each has a lower chance of capture than the living.
fish_left <- function(fit) {
  uncaught <- estimates_of(fit, "N")$estimate - total_catch(fit)
  if (all(fit$settings$mortality == 0)) {
    return(uncaught)
  }
  passes <- fit$observations
  odds <- function(chance) at_last_pass(fit, chance / (1 - chance))
  alive <- odds(refit_depletion(fit)$chance) /
    odds(capture_chance(fit, passes$group, passes$effort))
  ifelse(uncaught > 0, uncaught * alive, uncaught)
}

# With no decline N is infinite and p zero, but their product is still known.
steady_catch_rate <- function(fit) {
  passes <- fit$observations
  at_last_pass(fit, passes$.fitted / passes$effort)
}

#' @rdname predict.saiho_depletion
#' @export
simulate.saiho_depletion <- function(object, nsim = 1, seed = NULL, ...) {
  check_no_dots(...)
  object <- check_fit(object)
  truth <- depletion_truth(object)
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
  regression <- depletion_method(fit)$regression
  dispersion[regression] <- NA
  stock[is.na(dispersion) & !counts] <- NA
  need_capability(fit, "chance", "simulation")
  chance <- if (regression) {
    pmin(1, capture_chance(fit, passes$group, passes$effort))
  } else {
    refit_depletion(fit)$chance
  }
  list(
    N = stock,
    dispersion = replace(dispersion, is.na(dispersion), 1),
    chance = replace(chance, is.na(chance), 0)
  )
}

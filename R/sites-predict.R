#' Predict the catchability of a new site, or simulate a survey
#'
#' `predict()` gives the chance of capture on a first pass of mean effort, at
#' sites that have not been fished. `simulate()` repeats the survey, with each
#' series at its fitted `N` and chances.
#'
#' @param object A fit from [fit_depletion_sites()].
#' @param newdata A data frame with the covariates of each new site. A random
#'   intercept's column can be left out, or hold new levels. Without it,
#'   `predict()` is `fitted()`.
#' @param interval Whether to add limits: for the median site of that kind, or
#'   with `"prediction"` for any one such site.
#' @param level Their confidence level.
#' @inheritParams predict.saiho_depletion
#' @return `predict()`: a value for each row of `newdata` or, as for [lm()], a
#'   matrix with columns `fit`, `lwr` and `upr`. `simulate()`: a data frame with
#'   a column for each survey, and a row for each element of `fitted()`.
#' @examples
#' sites <- data.frame(
#'   site = 1:6, depth = c(20, 30, 40, 50, 60, 70),
#'   first = c(80, 60, 55, 41, 52, 30), second = c(11, 10, 15, 12, 20, 13)
#' )
#' fit <- fit_depletion_sites(
#'   c(first, second), data = sites, by = "site", capture = ~depth
#' )
#' predict(fit, data.frame(depth = 45), interval = "prediction")
#' @export
predict.saiho_depletion_sites <- function(object, newdata = NULL,
                                          interval = c(
                                            "none", "confidence", "prediction"
                                          ),
                                          level = object$level, ...) {
  check_no_dots(...)
  if (is.null(check_data(newdata, "newdata"))) {
    return(fitted(object))
  }
  kinds <- c("none", "confidence", "prediction")
  interval <- check_choice(interval, kinds, "interval")
  logit <- new_site_logits(check_fit(object), newdata)
  chance <- stats::plogis(logit$draws[, 1])
  if (interval == "none") {
    return(chance)
  }
  shared <- logit$draws[, -1, drop = FALSE]
  mean <- rowMeans(shared)
  variance <- rowMeans((shared - mean)^2) +
    if (interval == "prediction") logit$variance else 0
  reach <- stats::qnorm((1 + check_level(level)) / 2) * sqrt(variance)
  cbind(
    fit = chance, lwr = stats::plogis(mean - reach),
    upr = stats::plogis(mean + reach)
  )
}

# Their `draws`, a row for each site, and the `variance` of what is not drawn:
# the effect of the site itself, and those of any new levels.
new_site_logits <- function(fit, newdata) {
  settings <- fit$settings
  needed <- intersect(
    all.vars(settings$recipe$terms), names(settings$covariates)
  )
  newdata <- as_fitted_kinds(newdata, settings$covariates[needed])
  shared <- shared_draws(fit)
  x <- apply_recipe(settings$recipe, "newdata", newdata)
  if (ncol(x) != nrow(shared$fixed)) {
    abort_usage("`newdata` must have covariates of the kinds that were fitted.")
  }
  draws <- unname(x %*% replace(shared$fixed, is.na(shared$fixed), 0))
  variance <- rep(mean(shared$sd^2), nrow(x))
  before <- cumsum(settings$model$levels) - settings$model$levels
  for (k in seq_along(settings$factors)) {
    level <- known_level(settings$factors[[k]], newdata)
    known <- !is.na(level)
    draws[known, ] <- draws[known, ] + shared$all[before[k] + level[known], ]
    variance[!known] <- variance[!known] + settings$sd[[k]]^2
  }
  list(draws = draws, variance = variance)
}

known_level <- function(factor, newdata) {
  if (!all(factor$columns %in% names(newdata))) {
    return(rep(NA_integer_, nrow(newdata)))
  }
  match(group_labels(as.list(newdata)[factor$columns]), factor$levels)
}

#' @rdname predict.saiho_depletion_sites
#' @export
simulate.saiho_depletion_sites <- function(object, nsim = 1, seed = NULL, ...) {
  check_no_dots(...)
  fit <- check_fit(object)
  simulate_fit(fit, nsim, seed, function(replicates) {
    .Call(C_depletion_simulate, survey_for_c(fit), list(
      N = estimates_of(fit, "N")$estimate, chance = fit$observations$chance,
      dispersion = fit$diagnostics$dispersion, replicates = replicates
    ))
  })
}

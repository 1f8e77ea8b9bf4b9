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
  fit <- check_fit(object)
  settings <- fit$settings
  needed <- intersect(
    all.vars(settings$recipe$terms), names(settings$variables)
  )
  newdata <- as_fitted_kinds(newdata, settings$variables[needed])
  logits <- with_chain_seed(new_site_logits(fit, newdata, interval))
  rows <- summarise_draws(stats::plogis(logits$draws), check_level(level))
  chance <- stats::plogis(logits$centre)
  if (interval == "none") {
    return(chance)
  }
  limits <- cbind(lwr = rows$conf.low, upr = rows$conf.high)
  cbind(fit = chance, replace(limits, is.na(chance), NA))
}

# Their `draws`, with a column for each site, and their `centre`.
new_site_logits <- function(fit, newdata, interval) {
  settings <- fit$settings
  x <- fixed_matrix(fit, newdata, "newdata")
  coefficients <- coefficient_draws(fit)
  coefficients[is.na(coefficients)] <- 0
  known <- replace(x, is.na(x), 0)
  draws <- unname(tcrossprod(coefficients, known))
  sd <- settings$draws$sd
  variance <- array(sd[, 1]^2, dim(draws))
  for (k in seq_along(settings$factors)) {
    level <- known_level(settings$factors[[k]], newdata)
    old <- !is.na(level)
    effects <- settings$draws$random[[k]]$draws
    draws[, old] <- draws[, old] + effects[, level[old]]
    variance[, !old] <- variance[, !old] + sd[, k + 1]^2
  }
  centre <- if (isTRUE(settings$format_2_model)) {
    logits_at_mode(fit, known, newdata)
  } else {
    apply(draws, 2, stats::median)
  }
  centre[is.na(rowSums(x))] <- NA
  if (interval == "prediction") {
    scores <- sample(stats::qnorm(stats::ppoints(nrow(draws))))
    draws <- draws + sqrt(variance) * scores
  }
  list(draws = draws, centre = centre)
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

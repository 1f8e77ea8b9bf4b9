#' Expected or simulated recaptures, or the rates of given fish
#'
#' The observations of a tagging study are the cells of its last-capture table,
#' as [augment()] lists them. `predict()` gives their expected values, as
#' `fitted()` does. `simulate()` draws the recaptures of each release afresh,
#' with the same numbers released and no overdispersion.
#'
#' For Jolly's and Seber's formulas the expectations are those of the model with
#' every rate free, which match the table's margins.
#'
#' @param object A fit from [fit_jolly_seber()] or [fit_cjs()].
#' @param newdata For a model with traits: a data frame of them, to predict the
#'   rates of such fish. Its `by` columns and `occasion` are optional.
#' @param level The confidence level of those rates.
#' @inheritParams predict.saiho_depletion
#' @return `predict()`: a value for each row of `augment()`. With `newdata`, a
#'   data frame of `phi` and `p` for each of its rows on each occasion, with
#'   Wald's limits on the logit scale. `simulate()`: a
#'   data frame with those rows, and a column for each study.
#' @examples
#' study <- recaptures_from_table(caught, released, data = saiho_data("jolly"))
#' fit <- fit_cjs(study, ~1, ~1)
#' head(cbind(augment(fit)[1:4], simulate(fit, nsim = 3, seed = 1)))
#' @export
predict.saiho_cjs <- function(object, newdata = NULL, level = object$level,
                              ...) {
  check_no_dots(...)
  if (is.null(check_data(newdata, "newdata"))) {
    return(fitted(object))
  }
  predict_rates(check_fit(object), newdata, check_level(level))
}

#' @rdname predict.saiho_cjs
#' @export
predict.saiho_jolly_seber <- predict.saiho_cjs

#' @rdname predict.saiho_cjs
#' @export
simulate.saiho_cjs <- function(object, nsim = 1, seed = NULL, ...) {
  check_no_dots(...)
  study <- check_fit(object)$study
  place <- arrayInd(table_cells(study), dim(study$recaptured))
  release <- place[, 1] + (place[, 3] - 1) * length(study$time)
  simulate_counts(object, nsim, seed, release, as.vector(study$released))
}

#' @rdname predict.saiho_cjs
#' @export
simulate.saiho_jolly_seber <- simulate.saiho_cjs

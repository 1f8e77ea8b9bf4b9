#' Expected or simulated recaptures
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
#' @inheritParams predict.saiho_depletion
#' @return `predict()`: a value for each row of `augment()`. `simulate()`: a
#'   data frame with those rows, and a column for each study.
#' @examples
#' study <- recaptures_from_table(caught, released, data = saiho_data("jolly"))
#' fit <- fit_cjs(study, ~1, ~1)
#' head(cbind(augment(fit)[1:4], simulate(fit, nsim = 3, seed = 1)))
#' @export
predict.saiho_cjs <- function(object, ...) {
  check_no_dots(...)
  fitted(object)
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

#' Expected or simulated counts of a closed population
#'
#' `predict()` gives the expected catch or recaptures of each sample, as
#' `fitted()` does. `simulate()` draws them afresh from the fitted population,
#' with the same numbers marked and caught. A site with no finite estimate gets
#' `NA`.
#'
#' @param object A fit from [fit_extraction()], [fit_petersen()],
#'   [fit_schnabel()] or [fit_closed()]. The counts of the last are the rows of
#'   [augment()]. Or one from [fit_stratified_petersen()], whose counts are the
#'   recaptures of each release.
#' @inheritParams predict.saiho_depletion
#' @return `predict()`: a vector. `simulate()`: a data frame with a row for each
#'   of its elements, and a column for each survey.
#' @examples
#' simulate(fit_petersen(321, 412, 45), nsim = 5, seed = 1)
#' @export
predict.saiho_petersen <- function(object, ...) {
  check_no_dots(...)
  fitted(object)
}

#' @rdname predict.saiho_petersen
#' @export
predict.saiho_schnabel <- predict.saiho_petersen

#' @rdname predict.saiho_petersen
#' @export
predict.saiho_extraction <- predict.saiho_petersen

#' @rdname predict.saiho_petersen
#' @export
simulate.saiho_petersen <- function(object, nsim = 1, seed = NULL, ...) {
  check_no_dots(...)
  samples <- check_fit(object)$observations
  samples$N <- round(object$estimates$estimate)[samples$group]
  simulate_fit(object, nsim, seed, function(replicates) {
    lapply(seq_len(replicates), function(i) .Call(C_draw_recaptures, samples))
  })
}

#' @rdname predict.saiho_petersen
#' @export
simulate.saiho_schnabel <- simulate.saiho_petersen

#' @rdname predict.saiho_petersen
#' @export
simulate.saiho_extraction <- function(object, nsim = 1, seed = NULL, ...) {
  check_no_dots(...)
  samples <- check_fit(object)$observations
  total <- samples[["N"]] %||% object$estimates$estimate
  simulate_counts(object, nsim, seed, samples$group, total)
}

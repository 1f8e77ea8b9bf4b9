#' Compare models of a tagging study
#'
#' A table of likelihood fits to one study, from the fewest parameters to the
#' most, each tested against the one before. A test holds only if the smaller
#' model is a special case of the larger, so it is `NA` otherwise; the AIC holds
#' either way. [AIC()] works on the fits too.
#'
#' If the fits have a dispersion other than 1, the largest divides the test
#' statistics, and a column `QAIC` gives the quasi-AIC. Go by that, not the AIC.
#'
#' @param object,... Two or more fits to the same study: all by [fit_cjs()], or
#'   all by [fit_jolly_seber()] with `method = "ml"`.
#' @return A data frame with a row for each `model`: `npar`, `logLik`, `AIC`,
#'   and the likelihood-ratio test as `statistic`, `df` and `p.value`.
#' @examples
#' study <- recaptures_from_table(caught, released, data = saiho_data("jolly"))
#' anova(fit_cjs(study, ~1, ~1), fit_cjs(study, ~1, ~time))
#' @export
anova.saiho_cjs <- function(object, ...) {
  fits <- check_comparable(list(object, ...))
  npar <- vapply(fits, function(fit) attr(logLik(fit), "df"), 0)
  fits <- fits[order(npar)]
  npar <- sort(npar)
  log_lik <- vapply(fits, function(fit) as.double(logLik(fit)), 0)
  spread <- do.call(pmax, lapply(fits, function(x) x$diagnostics$dispersion))
  deviance <- vapply(fits, scaled_deviance, 0, spread)
  nested <- mapply(is_nested, fits[-length(fits)], fits[-1])
  test <- chi_square_columns(
    c(0, pmax(0, -diff(deviance))), c(0, diff(npar) * nested)
  )
  test$df[test$df == 0] <- NA
  new_table(c(
    list(
      model = vapply(fits, comparison_name, ""), npar = npar, logLik = log_lik,
      AIC = 2 * npar - 2 * log_lik
    ),
    if (any(spread != 1)) list(QAIC = deviance + 2 * npar),
    test
  ))
}

#' @rdname anova.saiho_cjs
#' @export
anova.saiho_jolly_seber <- anova.saiho_cjs

check_comparable <- function(fits) {
  stray <- !vapply(fits, inherits, TRUE, "saiho_fit")
  do.call(check_no_dots, fits[stray])
  fits <- unname(lapply(fits, check_fit))
  alike <- function(fit) {
    identical(fit$family, fits[[1]]$family) && fit$method == "ml"
  }
  if (length(fits) < 2 || !all(vapply(fits, alike, TRUE))) {
    abort_saiho(
      "`anova()` needs two or more likelihood fits by the same function.",
      "For `fit_jolly_seber()`, that takes `method = \"ml\"`."
    )
  }
  counts <- lapply(fits, function(fit) study_for_c(fit$study))
  if (length(unique(counts)) > 1) {
    abort_saiho(
      "`anova()` compares fits to one study, but these differ in data."
    )
  }
  fits
}

comparison_name <- function(fit) {
  paste0(
    model_name(fit), if (isFALSE(fit$settings$recruitment)) ", no recruits"
  )
}

scaled_deviance <- function(fit, dispersion) {
  deviance <- -2 * fit$diagnostics$logLik / dispersion
  if (fit$family == "cjs") deviance[1] else sum(deviance)
}

is_nested <- function(small, large) {
  spans <- function(small, large) {
    all(vapply(c("survival", "capture"), function(rate) {
      x <- function(design) design$terms[design$level[design$used] + 1, ]
      misses <- qr.resid(qr(x(large[[rate]])), as.matrix(x(small[[rate]])))
      all(abs(misses) <= 1e-8 * max(abs(x(small[[rate]]))))
    }, TRUE))
  }
  recruits <- function(fit) isTRUE(fit$settings$recruitment)
  recruits(small) <= recruits(large) &&
    all(mapply(spans, small$settings$models, large$settings$models))
}

#' Estimate survival from a tagging study
#'
#' The Cormack-Jolly-Seber model follows marked fish from their first release.
#' It gives survival and capture but not abundance, and so assumes nothing about
#' unmarked fish. It does assume that marked fish of a group are alike in
#' survival and capture, that marks are neither lost nor missed, and that fish
#' that leave do not return. Without traits it works from the last-capture
#' table, so a million fish take no longer than a hundred.
#'
#' @section Formulas:
#' A formula can use:
#'
#' * `time`, a factor with a level for each occasion, and `Time`, the time since
#'   the first occasion, for a trend;
#' * each `by` column of the study, as a factor, and `group`, all of them at
#'   once;
#' * the columns of `covariates`, or vectors with a value for each occasion;
#' * the `traits` of single fish that the study keeps, such as length.
#'
#' Groups are fitted together, and share their rates unless the formula says
#' otherwise: `~group * time` frees them all. Survival from one occasion to the
#' next takes the covariates of the earlier one. Where a group was not fished,
#' its `phi` is the product of the survivals up to its next occasion. Effects
#' are fixed: a random term such as `(1 | year)`, a smooth or an offset is
#' refused.
#'
#' Effects add on the logit scale. If the intervals are unequal, the formula is
#' for survival over a fixed time (the shortest interval), so `~1` is a constant
#' rate per unit time. `summary(fit)$coefficients` gives the effects. Where a
#' covariate fits badly the likelihood can have several peaks; twelve starts are
#' tried.
#'
#' Groups that share no parameter are fitted apart, and each such set can have
#' up to 500 parameters. Time grows as about the cube of that number, from under
#' a second at 60 to a few seconds at 130. A progress bar appears after two
#' seconds.
#'
#' Intervals are profile likelihood intervals. Confounded parameters, such as
#' the last survival and the last capture when both vary with time, are `NA` and
#' do not count twice in the AIC. Standard errors come from the observed
#' information, with any estimate on a boundary held there.
#'
#' @section Traits:
#' With a trait in a formula, the likelihood goes fish by fish, and the time
#' that it takes is in proportion to their number. The estimates are then for a
#' typical fish, with the mean of each number and the commonest of each kind.
#' Those with a standard error under 0.3 on the logit scale take Wald's limits.
#' `tidy(fit, component = "coefficients")` gives the effects, `predict()` the
#' rates of any fish, and `plot(fit, "trait")` their curve. TEST 2 and 3 take no
#' account of traits, so fish that differ can fail them.
#'
#' @param known Rates that you know: a data frame of the `term` (`"phi"` or
#'   `"p"`), its `occasion` and its `value`, such as 0 for an antenna that was
#'   off. With `by` columns, a row is for those groups alone. Such a rate has
#'   the note `"known"`.
#' @param x A study from one of the [recaptures] functions.
#' @param survival,capture One-sided formulas; see below.
#' @param covariates A data frame with a row for each occasion, in order. To
#'   give each group its own values, stack such rows and include the `by`
#'   columns.
#' @param dispersion How much more the recaptures vary than the model allows:
#'   see [saiho_dispersion]. The estimate is `c_hat` from TEST 2 and 3, or 1 if
#'   that is lower. It scales the variances, the intervals and `anova()`.
#' @param level The confidence level.
#' @return A fit of class `saiho_cjs` and `saiho_fit`, with terms `phi`, `p` and
#'   perhaps `phi_unit`. [fit_jolly_seber()] describes them, the notes and the
#'   statuses. `glance()` has a row for each group, in which `logLik`, `AIC` and
#'   `npar` are those of the whole model. `nobs()` counts the releases before
#'   the last occasion.
#' @seealso [anova.saiho_fit()] to compare fits, and [tagging_diagnosis].
#' @inherit fit_jolly_seber references
#' @examples
#' jolly <- saiho_data("jolly")
#' study <- recaptures_from_table(caught, released, data = jolly)
#' constant <- fit_cjs(study, survival = ~1, capture = ~1)
#' constant
#' anova(constant, fit_cjs(study, survival = ~1), fit_cjs(study))
#'
#' # Made-up hours of fishing on each occasion
#' hours <- c(2, 4, 3, 3, 3, 4, 5, 4, 4, 4, 4, 4, 5)
#' summary(fit_cjs(study, ~1, ~ log(hours)))$coefficients
#' @export
fit_cjs <- function(x, survival = ~time, capture = ~time, covariates = NULL,
                    dispersion = 1, level = 0.95, known = NULL) {
  study <- check_recaptures(x)
  formulas <- list(survival = survival, capture = capture)
  settings <- c(
    list(dispersion = check_dispersion(dispersion)),
    rate_models(study, formulas, covariates, joint = TRUE, known)
  )
  level <- check_level(level)
  fit <- new_open_fit("cjs", "ml", study, settings, level, joint = TRUE)
  finish_fit(fit, "fit_cjs", match.call())
}

#' @rawNamespace S3method(family_of, saiho_cjs, cjs_family)
cjs_family <- function(fit) {
  open_family("phi", "Cormack-Jolly-Seber")
}

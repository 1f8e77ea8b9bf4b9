#' Estimate abundance at many sites that share their catchability
#'
#' A small site cannot tell `N` from `p`, nor can any site that is fished once.
#' But a crew's catchability is much the same from site to site. This fits all
#' the series of a survey at once, so that each gets an estimate and a finite
#' interval, even with one pass, rising catches or no fish.
#'
#' @section The model:
#' The logit of the chance of capture is the sum of `capture`'s terms and a
#' normal effect of the series itself. That chance is for the mean `effort`;
#' twice the effort is like two such passes. It then falls from pass to pass by
#' `p_ratio`, as in the declining method of [fit_depletion()]. Each later fall
#' is about half the first, and the data may move that. The effects of a factor
#' are drawn towards their mean, as far as the data say that its levels are
#' alike. So a rare species borrows from the others.
#'
#' Abundance has a distribution too, because a large catch is a sign both of
#' many fish and of a high chance of capture. It is log-normal, with room for
#' empty sites and outliers. Its mean depends on the terms of `capture` and on
#' the `by` columns, so give the species a column of its own in `by`.
#'
#' Sites that were fished once have a mean of their own too, unless they are
#' just the sites with the smallest first catches. If the crew stopped after a
#' poor catch at some sites but not at others, the total will be a few per cent
#' low. It is best to decide the number of passes before fishing.
#'
#' Each pass has a normal effect on the logit too, so catches may vary more than
#' binomial counts do. `vignette("methods")` writes out the whole
#' model and its priors.
#'
#' @section The fall in catchability:
#' Catches alone cannot measure the ratio. Its uncertainty is common to all
#' series, and is what the declining method would leave of it on their pooled
#' first two passes. Marked fish do measure it. Return some to a few sites
#' before the passes, and give `marked` and `recaptured`; they then calibrate
#' every other site. They must be as easy to catch as the rest, and must not
#' leave.
#'
#' @section Estimates:
#' `N` is the catch, plus the fish expected to have been missed, so the
#' estimates add up; see [total_abundance()]. It is a little above 0 even where
#' nothing was caught. `p` is the chance on the first pass, as its posterior
#' median.
#'
#' Every limit is a quantile of joint draws from the posterior. There are from
#' 400 to 2,000 draws, and more in a small survey. They come from a fixed seed,
#' so a fit is the same on every run, and your own random numbers are left as
#' they were. On another kind of computer the draws can differ, and with them
#' the limits: typically by a tenth of the interval's width, or more in a long
#' tail.
#'
#' `glance()` has each series' `own_share`: 0 if the split of its catch among
#' passes says nothing of its `p`, and near 1 if that decides it. Its fit test
#' asks whether that split agrees with the rest. The statuses are:
#'
#' * `"too_few"`: under five series have marks, or fish and two passes, which is
#'   too few to learn from. Or this series was never fished.
#' * `"not_converged"`: the draws of the total are worth fewer than 50
#'   independent ones, even after a second and longer run.
#' * `"poor_fit"`: it disagrees with the rest, at 5% over all the series.
#' * `"no_catch"`: nothing was caught.
#'
#' @inheritParams fit_depletion
#' @param catch The fish caught on each pass, marked or not, laid out as for
#'   [fit_depletion()].
#' @param by The columns of `data` that tell series apart, such as the site,
#'   year and species.
#' @param capture A one-sided formula, over columns of `data` that describe the
#'   site or the pass. `(1 | column)` adds a random intercept.
#' @param p_ratio The chance of capture on the second pass over that on the
#'   first: `NULL` for the range seen in the field, two numbers for your own 95%
#'   range, or one that is known. With 1, catchability is constant.
#' @param marked The marked fish known to be at the site before its first pass,
#'   or `NA`.
#' @param recaptured Those of them caught on each pass, in the shape of `catch`.
#' @param missing_covariates With `"keep"`, a series that lacks a covariate is
#'   taken as average in it, and one that lacks a level gets one of its own.
#' @return A fit of class `saiho_depletion_sites` and `saiho_fit`, with terms
#'   `N` and `p` for each series. `tidy(fit, component = "coefficients")` gives
#'   the effects on the logit scale, the log of the ratio, and the standard
#'   deviations between series, between levels and between passes.
#'   [anova()][anova.saiho_fit()] and [AIC()] compare formulas, by the
#'   likelihood of the split of each catch among its passes. That is estimated
#'   from the draws, so a difference of 1 or 2 in AIC means nothing. Fits that
#'   differ in `p_ratio` cannot be compared.
#' @seealso [predict.saiho_depletion_sites()], and `vignette("survey")`.
#' @examples
#' # Twenty made-up sites, of which the last five were fished once
#' set.seed(1)
#' sites <- data.frame(site = 1:20, depth = runif(20, 20, 80), area = 200)
#' fish <- rpois(20, 40)
#' p <- plogis(1.5 - 0.02 * sites$depth)
#' sites$first <- rbinom(20, fish, p)
#' sites$second <- c(rbinom(20, fish - sites$first, 0.7 * p)[1:15], rep(NA, 5))
#' fit <- fit_depletion_sites(
#'   c(first, second), data = sites, by = "site", capture = ~depth, area = area
#' )
#' print(fit, n = 4, per = 100)
#' tidy(fit, component = "coefficients")
#' total_abundance(fit)
#' plot(fit, type = "catchability")
#' @export
fit_depletion_sites <- function(catch, effort = 1, data = NULL, by = NULL,
                                pass = NULL, capture = ~1, p_ratio = NULL,
                                marked = NULL, recaptured = NULL, area = NULL,
                                weight = NULL, level = 0.95,
                                missing_covariates = c("refuse", "keep")) {
  columns <- list(
    catch = rlang::enquo(catch), effort = rlang::enquo(effort),
    pass = rlang::enquo(pass), by = rlang::enquo(by)
  )
  marks <- rlang::enquos(marked = marked, recaptured = recaptured)
  rows <- removals_input(columns, data, effort_given = !missing(effort))
  keep <- "keep" == check_choice(
    missing_covariates, c("refuse", "keep"), "missing_covariates"
  )
  settings <- depletion_settings(p_ratio = p_ratio)
  x <- arrange_passes(rows, settings)
  check_survey_suits("declining", x, "`fit_depletion_sites()`")
  x <- with_marks(x, rows, marks, data)
  level <- check_level(level)
  design <- capture_design(capture, x, rows, data, keep)
  fit <- new_sites_fit(x, design, settings, level)
  fit <- with_measures(
    fit, rlang::enquos(area = area, weight = weight), data, group_of_rows(rows),
    counted_columns(rows, c(columns, marks)), carry = TRUE
  )
  doubts <- c(describe_unmeasured(fit$groups), describe_wide_spread(fit))
  finish_fit(fit, "fit_depletion_sites", match.call(), doubts)
}

sites_methods <- method_table(list(), shared = list(
  title = "Depletion estimates, with catchability shared",
  interval = "posterior"
))

#' @rawNamespace S3method(family_of, saiho_depletion_sites, sites_family)
sites_family <- function(fit) {
  new_family(
    sites_methods, group_noun = "site", main_term = "N",
    outline = sites_outline, reading = sites_reading, verdict = sites_verdict,
    cautions = sites_cautions, limits = sites_limits,
    upgrade = sites_from_format_2,
    details = function(fit) list(coefficients = sites_coefficients(fit)),
    working = sites_working, pictures = sites_pictures, totals = sites_totals,
    coefficients = sites_coefficients,
    comparison = list(
      methods = "shared", name = function(fit) fit$settings$formulas[[1]],
      data = function(fit) {
        c(fit$settings$model[sites_data], fit$settings$format_2_model)
      },
      data_name = "data, in `p_ratio` or in the release that made them",
      nested = is_nested_capture, dispersion = function(each) 1
    )
  )
}

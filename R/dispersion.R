#' The fit test and the dispersion
#'
#' The dispersion is the real variance of the data over the variance that the
#' model gives them. It is above 1 when fish are caught in schools, for example.
#' This page has the rules for every function with a `dispersion` argument.
#'
#' @section The fit test:
#' Each model has a chi-square test of its fit, and `glance()` gives the upper
#' tail as `p.value`. The test fails if that is below 0.025, whatever the
#' confidence level. Weights, and other amounts that are not whole numbers, have
#' no variance under the model, and so have no test.
#'
#' @section The rules:
#' The estimate of the dispersion is the chi-square statistic over its degrees
#' of freedom. It multiplies the variances. The intervals then use an *F*
#' threshold in place of \eqn{\chi^2}.
#'
#' * `"auto"` takes the dispersion of counts as 1, unless the fit test fails.
#'   It then uses the estimate. With fewer than five degrees of freedom, it
#'   first adds the difference to the statistic and to the degrees of freedom.
#'   That moderates the estimate towards 1.
#' * `"estimate"` always uses the estimate, even if it is below 1. A few counts
#'   can lie close to a curve by chance, and their intervals are then very
#'   narrow. The fit warns if they are under half as wide as with a dispersion
#'   of 1.
#' * `"at_least_1"` uses the estimate if it is above 1, and otherwise takes the
#'   dispersion of counts as 1.
#' * A number is taken as known.
#'
#' For weights, the first three all use the plain estimate, so that the unit of
#' weight does not matter.
#'
#' @section Where the models differ:
#' | Function | Default | `"estimate"` below 1 |
#' |---|---|---|
#' | [fit_depletion()] | `"auto"` | is used |
#' | [fit_mortality()], [fit_mortality_times()] | `"auto"` | is used |
#' | [fit_sightings()] | `"estimate"` | is used, down to a floor |
#' | [fit_tag_returns()] | `"auto"` | is as `"at_least_1"` |
#' | [fit_jolly_seber()], [fit_cjs()] | `1` | is as `"at_least_1"` |
#'
#' The last two rows test tables with many small counts, which pull the
#' statistic down. The floor for sightings is the value at which the profile
#' interval is as wide as the binomial one. Standard errors and symmetric
#' intervals have no such floor.
#'
#' The regressions of [fit_depletion()] and [fit_mortality()] ignore
#' `dispersion`, because they measure the scatter about their own lines. The
#' `"declining"` method never takes a dispersion below 1, even a known one, and
#' on more than seven passes it takes `"auto"` as `"at_least_1"`.
#'
#' @examples
#' # These counts lie very close to their curve.
#' counts <- c(90, 55, 33, 20, 12)
#' fit_mortality(counts, released = 900, dispersion = "at_least_1")
#' @name saiho_dispersion
NULL

check_dispersion <- function(x) {
  if (is_number(x) && x > 0) {
    return(as.double(x))
  }
  if (!rlang::is_string(x, c("auto", "estimate", "at_least_1"))) {
    wanted <- "\"auto\", \"estimate\", \"at_least_1\" or a number above 0"
    abort_argument("dispersion", wanted, x)
  }
  as.vector(x)
}

# `estimate` is the rule that "estimate" stands for in the caller's family.
dispersion_for_c <- function(dispersion, estimate = "estimate") {
  if (is.numeric(dispersion)) {
    return(list(rule = "known", known = dispersion))
  }
  list(
    rule = if (dispersion == "estimate") estimate else dispersion,
    known = NA_real_
  )
}

# The `value` for each `test`, and its `df`, infinite if it is taken as known.
# `request` is from dispersion_for_c().
choose_dispersion <- function(test, request, counts = TRUE) {
  .Call(C_choose_dispersion, c(request, list(
    statistic = as.double(test$statistic), df = as.double(test$df),
    counts = rep_len(counts, length(test$df))
  )))
}

deviance_threshold <- function(c_hat, level, joint = FALSE) {
  .Call(C_deviance_threshold, list(
    value = rep_len(c_hat$value, length(c_hat$df)), df = c_hat$df,
    level = level, joint = joint
  ))
}

fit_test_tail <- function() {
  .Call(C_fit_test_tail)
}

fit_is_poor <- function(p_value) {
  !is.na(p_value) & p_value < fit_test_tail()
}

fit_is_too_good <- function(p_value) {
  !is.na(p_value) & p_value > 1 - fit_test_tail()
}

# `test` is a row of a fit's diagnostics.
describe_fit_test <- function(test, two_sided = TRUE) {
  if (is.na(test$p.value)) {
    return(NULL)
  }
  outcome <- if (fit_is_poor(test$p.value)) {
    "fails"
  } else if (two_sided && fit_is_too_good(test$p.value)) {
    "closer than chance usually allows"
  } else {
    "passes"
  }
  sprintf(
    "Fit test: chi-square %s on %s df, %s (%s).",
    format_number(round(test$statistic, 4)), format_number(test$df),
    format_p_value(test$p.value), outcome
  )
}

# `df` is infinite where the dispersion was taken as known, and above the
# `test_df` where it was moderated.
describe_dispersion <- function(dispersion, df, test_df = df) {
  if (!isTRUE(dispersion > 0) || (is.infinite(df) && dispersion == 1)) {
    return(NULL)
  }
  source <- if (is.finite(df)) {
    sprintf(
      "%s, with an F threshold on %s df",
      if (isTRUE(test_df < df)) "moderated towards 1" else "as estimated",
      format_number(df)
    )
  } else {
    "as given"
  }
  sprintf(
    "Intervals are scaled by a dispersion of %s, %s.",
    format_number(dispersion), source
  )
}

describe_scaled_groups <- function(fit, df) {
  if (is.numeric(fit$settings$dispersion)) {
    return(describe_dispersion(fit$settings$dispersion, Inf))
  }
  scaled <- sum(is.finite(df))
  if (scaled > 0) {
    sprintf(
      "At %s the intervals are scaled by an estimated dispersion.",
      count_groups(fit, scaled)
    )
  }
}

# An interval under this share of the model's own width gets a warning. Counts
# that obey the model give one in 1% to 6% of fits, on 5 to 1 df.
least_width_share <- 1 / 2

# `counts` is whether a group has counts whose limits the dispersion scales.
describe_narrow_intervals <- function(fit, df, counts) {
  if (fit$settings$dispersion != "estimate") {
    return(NULL)
  }
  c_hat <- list(value = fit$diagnostics$dispersion, df = df)
  share <- sqrt(
    deviance_threshold(c_hat, fit$level) / stats::qchisq(fit$level, 1)
  )
  narrow <- which(counts & share > 0 & share < least_width_share)
  if (length(narrow) > 0) {
    sprintf(
      paste(
        "The estimated dispersion is far below 1%s, so the intervals are as",
        "little as %s of their width for multinomial counts. Counts of fish",
        "seldom vary so little, except by chance. Unless these are weights,",
        "use `dispersion = \"at_least_1\"`."
      ),
      at_groups(fit, length(narrow)),
      paste0(format_number(100 * min(share[narrow]), 2), "%")
    )
  }
}

chi_square_columns <- function(statistic, df) {
  tested <- function(x) replace(as.vector(x), df == 0, NA)
  list(
    statistic = tested(statistic), df = as.vector(df),
    p.value = tested(stats::pchisq(statistic, df, lower.tail = FALSE))
  )
}

# The `dispersion` argument, and the words for the fit test and its outcome.

# FIT_TEST_TAIL and MODERATED_DOF in src/inference/dispersion.h.
fit_test_tail <- 0.025
moderated_df <- 5

check_dispersion <- function(x) {
  if (is_number(x) && x > 0) {
    return(as.double(x))
  }
  if (!rlang::is_string(x, c("auto", "estimate"))) {
    wanted <- "\"auto\", \"estimate\" or a number above 0"
    abort_argument("dispersion", wanted, x)
  }
  as.vector(x)
}

dispersion_for_c <- function(dispersion) {
  if (is.numeric(dispersion)) {
    list(rule = "known", known = dispersion)
  } else {
    list(rule = dispersion, known = NA_real_)
  }
}

fit_is_poor <- function(p_value) {
  !is.na(p_value) & p_value < fit_test_tail
}

fit_is_too_good <- function(p_value) {
  !is.na(p_value) & p_value > 1 - fit_test_tail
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

# `df` is infinite where the dispersion was taken as known.
describe_dispersion <- function(dispersion, df, test_df = df) {
  if (!isTRUE(dispersion > 0) || (is.infinite(df) && dispersion == 1)) {
    return(NULL)
  }
  source <- if (is.finite(df)) {
    moderated <- df == moderated_df && isTRUE(test_df < df)
    sprintf(
      "%s, with an F threshold on %s df",
      if (moderated) "moderated towards 1" else "as estimated",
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

chi_square_columns <- function(statistic, df) {
  tested <- function(x) replace(as.vector(x), df == 0, NA)
  list(
    statistic = tested(statistic), df = as.vector(df),
    p.value = tested(stats::pchisq(statistic, df, lower.tail = FALSE))
  )
}

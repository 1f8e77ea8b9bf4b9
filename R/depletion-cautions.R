# Doubts that a graver status hides, or that no status carries.

depletion_cautions <- function(fit) {
  c(
    if (is_grouped(fit)) site_cautions(fit) else series_cautions(fit),
    describe_unscaled_weights(fit), describe_narrow_removals(fit),
    depletion_method(fit)$cautions(fit), describe_uneven_gaps(fit),
    describe_hidden_runs(fit), describe_constant_catchability(fit)
  )
}

series_cautions <- function(fit) {
  test <- fit$diagnostics
  hides_limit <- test$status %in% c("poor_fit", "boundary")
  c(
    if (hides_limit && is.infinite(estimates_of(fit, "N")$conf.high)) {
      "N has no upper limit."
    },
    if (test$status == "no_decline" && fit_is_poor(test$p.value)) {
      "The catches also fail the fit test, so even that limit is doubtful."
    },
    if (test$status != "no_decline" && efforts_too_unequal(fit)) {
      unequal_effort_remedy
    } else {
      describe_effect_of_link(fit)
    },
    describe_close_fit(fit)
  )
}

describe_close_fit <- function(fit) {
  test <- fit$diagnostics
  if (fit_is_too_good(test$p.value) && test$status != "boundary" &&
    depletion_method(fit)$constant_p) {
    paste(
      "The fit is unusually close. That happens by chance once in 40",
      "surveys, but check that the catches were not smoothed or adjusted."
    )
  }
}

# The chi-square may be all that denies N an upper limit.
describe_calibrated_limits <- function(fit) {
  tried <- fit$sites$counts &
    fit$diagnostics$dispersion %in% 1 & fit$diagnostics$nobs %in% 2:20 &
    is.infinite(estimates_of(fit, "N")$conf.high) & total_catch(fit) > 0
  if (!any(tried)) {
    return(NULL)
  }
  fit <- keep_groups(fit, which(tried))
  high <- refit_depletion(fit, type = "calibrated")$N_high
  limits <- paste0(
    format_number(high + fit$sites$earlier_catch),
    if (is_grouped(fit)) paste(" at", group_labels(fit$groups))
  )[is.finite(high)]
  if (length(limits) > 0) {
    sprintf(
      "`confint(fit, type = \"calibrated\")` does find an upper limit: %s.",
      list_of(limits, most = 10)
    )
  }
}

describe_prior_conflict <- function(fit) {
  rows <- estimates_of(fit, "N")
  at_limit <- rows$estimate == rows$conf.low | rows$estimate == rows$conf.high
  pulled <- sum(at_limit & rows$estimate > total_catch(fit), na.rm = TRUE)
  if (pulled > 0) {
    paste0(
      "The prior puts N outside the interval that the catches support",
      at_groups(fit, pulled),
      ", so one limit shown is only the estimate. Check the prior."
    )
  }
}

site_cautions <- function(fit) {
  counted <- sum(fit$sites$counts & total_catch(fit) > 0)
  mixed <- counted > 0 && !all(fit$sites$counts) &&
    fit$settings$dispersion %in% c("auto", "unmoderated") &&
    !depletion_method(fit)$regression
  c(
    if (mixed) {
      sprintf(
        paste(
          "Some catches are weights, but those at %s are whole numbers and are",
          "taken as counts. If all are weights, use",
          "`dispersion = \"estimate\"`."
        ),
        count_groups(fit, counted)
      )
    },
    describe_effect_of_link(fit)
  )
}

describe_unscaled_weights <- function(fit) {
  fixed <- is.numeric(fit$settings$dispersion) &&
    !depletion_method(fit)$regression
  if (fixed && !all(fit$sites$counts)) {
    paste(
      "With a fixed dispersion, intervals from weights depend on their unit.",
      "`dispersion = \"auto\"` frees them of it."
    )
  }
}

describe_narrow_removals <- function(fit) {
  if (!depletion_method(fit)$regression) {
    describe_narrow_intervals(fit, fit$sites$dispersion_df, fit$sites$counts)
  }
}

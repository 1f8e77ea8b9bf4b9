# The words that the fits of mortality and of sightings share.

describe_time_unit <- function(fit) {
  unit <- if (anyNA(fit$cohorts$release_date)) "time unit" else "day"
  per <- fit$settings$per
  if (per == 1) unit else count_of(per, unit)
}

describe_decay_test <- function(fit, two_sided = TRUE) {
  df <- fit$cohorts$dispersion_df
  if (!is_grouped(fit)) {
    # With M at 0 the dispersion has a test of its own, perhaps on more df.
    failed <- list(statistic = Inf, df = fit$diagnostics$df)
    moderated <- fit$settings$dispersion == "auto" &&
      isTRUE(choose_dispersion(failed, dispersion_for_c("auto"))$df == df)
    test_df <- if (moderated) fit$diagnostics$df else df
    return(c(
      describe_fit_test(fit$diagnostics, two_sided),
      describe_dispersion(fit$diagnostics$dispersion, df, test_df)
    ))
  }
  describe_scaled_groups(fit, df)
}

describe_no_scatter <- function(fit) {
  paste(
    "The counts lie exactly on the fitted curve, which leaves no scatter to",
    if (fit$cohorts$counts) {
      "measure. The limits are those of the likelihood, with no dispersion."
    } else {
      "measure, and so no limits."
    }
  )
}

describe_fallback <- function(fit) {
  groups <- which(fit$cohorts$by_likelihood)
  if (length(groups) > 0) {
    labels <- group_labels(take_rows(fit$groups, groups), in_full = TRUE)
    sprintf(
      "This method has no estimate%s (%s), so the likelihood's is given.",
      if (is_grouped(fit)) paste(" for", list_of(labels, most = 4)) else "",
      family_of(fit)$fallback_reasons
    )
  }
}

# The words that print() and the warning use for a fit of sightings.

sightings_title <- function(fit) {
  paste("Mortality from sightings, by", method_of(fit)$title)
}

sightings_outline <- function(fit) {
  missed <- sum(is.na(fit$input_rows))
  paste0(
    groups_prefix(fit),
    count_of(nobs(fit), "survey"), " of ",
    format_number(sum(fit$cohorts$released)), " fish released.",
    if (missed > 0) sprintf(" Without a count: %s.", count_of(missed, "survey"))
  )
}

sightings_reading <- function(fit) {
  unit <- describe_time_unit(fit)
  c(
    if (is_grouped(fit)) {
      sprintf("M is the rate of loss per %s.", unit)
    } else {
      sprintf(
        "S is the survival, and M the rate of loss, per %s. %s",
        unit, "alpha is the share of the fish present that a survey sees."
      )
    },
    describe_sighting_scatter(fit)
  )
}

describe_sighting_scatter <- function(fit) {
  test <- fit$diagnostics
  df <- fit$cohorts$dispersion_df
  if (is_grouped(fit) || !is.finite(df) || is.na(test$dispersion)) {
    return(describe_decay_test(fit, two_sided = FALSE))
  }
  c(describe_fit_test(test, two_sided = FALSE), sprintf(
    "The dispersion is %s, on %s df. The intervals allow for at least that%s.",
    format_number(test$dispersion), format_number(df),
    if (fit$cohorts$counts) ", and are no narrower than binomial ones" else ""
  ))
}

excess_scatter_verdict <- paste(
  "The counts vary more than binomial ones would. Look at `plot(fit)` for",
  "a trend that wider intervals cannot mend."
)

sightings_verdict <- function(fit) {
  switch(fit$diagnostics$status,
    no_catch = "No fish was seen, which says nothing of S or alpha apart.",
    too_few = if (is.na(fit$cohorts$theta1)) {
      "It takes surveys at two different times to tell S from alpha."
    } else {
      paste(
        "Two surveys give estimates, but no measure of scatter and so no",
        "limits. If you trust the counts to be binomial, use `dispersion = 1`."
      )
    },
    no_decline = paste(
      "The counts do not decline, so they give only an upper limit for M. Fish",
      "that gather, or grow easier to see, would hide a loss."
    ),
    poor_fit = excess_scatter_verdict,
    boundary = paste(
      "The coverage alpha would be above 1, so it stops there. Check",
      "`released`, and whether the loss sped up or wild fish were counted."
    ),
    no_scatter = describe_no_scatter(fit),
    unbounded = "The fish vanished too soon to put an upper limit on M."
  )
}

sightings_cautions <- function(fit) {
  hidden <- !is_grouped(fit) && isTRUE(fit$cohorts$theta2 == 1) &&
    fit$diagnostics$status != "boundary"
  scattered <- fit$diagnostics$status == "ok" &
    fit_is_poor(fit$diagnostics$p.value)
  c(
    if (hidden) "alpha has stopped at 1, its boundary.",
    if (!is_grouped(fit) && isTRUE(scattered)) excess_scatter_verdict,
    describe_fallback(fit)
  )
}

# The words that print() and the warning use for a mortality fit.

has_exact_times <- function(fit) {
  !anyNA(fit$cohorts$time_sum)
}

mortality_title <- function(fit) {
  method <- method_of(fit)
  paste0(
    "Mortality by ", method$title,
    if (method$varying_rates) sprintf(" (%s)", classical_method(fit))
  )
}

classical_method <- function(fit) {
  series <- fit$series
  used <- fit$observations
  width <- used$to - used$from
  uneven <- abs(width / width[match(used$group, used$group)] - 1) > 1e-9
  if (has_exact_times(fit)) {
    whole <- all(is.infinite(series$to[ends_run(series$group)]))
    if (whole) "Gulland's method" else "Tanaka's method, for a finite watch"
  } else if (any(series$effort == 0)) {
    "Kitahara's method, for closed seasons"
  } else if (any(series$effort != series$effort[1] | series$season != 1)) {
    "Kitahara's method, with varying rates"
  } else if (any(uneven & is.finite(width), na.rm = TRUE)) {
    "Kulldorff's method, for unequal intervals"
  } else {
    "Paulik's method, for equal intervals"
  }
}

# The time before the first row is no gap to remark on.
is_unobserved <- function(series) {
  leading <- series$from == 0 & is.na(series$row)
  is.na(series$seen) & series$effort > 0 & !leading
}

mortality_outline <- function(fit) {
  series <- fit$series
  released <- sum(fit$cohorts$released)
  early <- sum(series$seen[is.na(series$count)], na.rm = TRUE)
  unobserved <- sum(is_unobserved(series))
  paste0(
    groups_prefix(fit),
    count_of(sum(fit$observations$count), "recovery", "recoveries"),
    if (!is.na(released)) paste(" of", format_number(released), "released"),
    if (has_exact_times(fit)) {
      ", at exact times."
    } else {
      paste0(", in ", count_of(nobs(fit), "interval"), ".")
    },
    if (any(fit$cohorts$start > 0)) {
      sprintf(" Left out, before `start`: %s.", format_number(early))
    },
    if (unobserved > 0) {
      sprintf(" Not observed: %s.", count_of(unobserved, "interval"))
    }
  )
}

# With one effort throughout and no `released`, Z is simply the rate seen.
states_unit_effort <- function(fit) {
  effort <- fit$series$effort
  any(effort != 1) && (any(effort != effort[1]) || !anyNA(fit$cohorts$released))
}

mortality_reading <- function(fit) {
  rated <- "F" %in% fit$estimates$term
  split <- rated && !is_grouped(fit)
  c(
    paste0(
      "Z is the rate of loss",
      if (!is_grouped(fit)) ", and s the survival,",
      " per ", describe_time_unit(fit),
      if (states_unit_effort(fit)) ", at an effort of 1", ".",
      if (split) " F is the part of Z that is fishing, and M the rest.",
      if (rated && !split) " `tidy()` splits it into F and M."
    ),
    if (!method_of(fit)$regression || any(fit$cohorts$by_likelihood)) {
      describe_decay_test(fit)
    }
  )
}

mortality_verdict <- function(fit) {
  switch(fit$diagnostics$status,
    no_catch = describe_no_recoveries(fit),
    too_few = describe_few_recoveries(fit),
    no_decline = paste(
      "The recoveries do not decline, so their shape gives only an upper limit",
      "for Z.",
      "Watch for longer, or check that the effort did not rise."
    ),
    poor_fit = paste(
      "The recoveries do not follow one steady decline. Wider intervals cannot",
      "mend a trend: see `summary()` for a heavy early loss, and",
      "`plot(fit, type = \"log\")`."
    ),
    boundary = paste(
      "The data would push M below 0, so it stops there: more tags came back",
      "than their decline allows. Check `released`, `reporting`",
      "and `tag_survival`."
    ),
    no_scatter = describe_no_scatter(fit),
    unbounded = paste(
      "The recoveries end too soon to put an upper limit on Z, as when all",
      "fall in the first interval. Shorter intervals would help."
    )
  )
}

describe_no_recoveries <- function(fit) {
  released <- fit$cohorts$released
  paste(
    "No tag came back, which says nothing of Z.",
    if (!is.na(released)) {
      sprintf(
        "With %s confidence, a released fish's chance of recovery is under %s.",
        format_level(fit$level),
        format_number(-expm1(log1p(-fit$level) / released))
      )
    }
  )
}

describe_few_recoveries <- function(fit) {
  if (sum(fit$observations$count) == 1) {
    return("One recovery says very little. Go by the intervals.")
  }
  if (is.na(estimates_of(fit, "Z")$estimate)) {
    return("Too few intervals were observed to show a rate of decline.")
  }
  "Too few intervals are left to measure the scatter, so there are no limits."
}

mortality_cautions <- function(fit) {
  split <- "F" %in% fit$estimates$term
  open <- fit$series$effort[fit$series$effort > 0]
  at_zero <- split && !is_grouped(fit) && isTRUE(coef(fit)[["M"]] == 0)
  c(
    if (at_zero && fit$diagnostics$status != "boundary") {
      "M has stopped at 0, its boundary."
    },
    if (states_unit_effort(fit) && (all(open > 1) || all(open < 1))) {
      paste(
        "No interval had an effort near 1, for which the rates are stated.",
        "Divide `effort` by its mean to get those of the usual fishing."
      )
    },
    describe_fallback(fit), describe_narrow_rates(fit),
    if (split && any(fit$cohorts$start > 0)) {
      paste(
        "F takes the loss before `start` to have run at the later rate. If it",
        "was heavier, F is too low and M too high."
      )
    }
  )
}

describe_narrow_rates <- function(fit) {
  cohorts <- fit$cohorts
  scaled <- cohorts$by_likelihood | !method_of(fit)$regression
  describe_narrow_intervals(fit, cohorts$dispersion_df, cohorts$counts & scaled)
}

# The words for a fit by fit_stratified_petersen().

count_strata <- function(n) {
  count_of(n, "stratum", "strata")
}

stratified_outline <- function(fit) {
  strata <- fit$strata
  span <- if (!is_grouped(fit)) {
    ends <- format_time(fit, range(strata$time))
    sprintf(" from %s to %s", ends[1], ends[2])
  }
  total <- function(x) format_number(sum(x))
  paste0(
    groups_prefix(fit), count_strata(nrow(strata)), span, ": ",
    total(fit$observations$marked), " marked, ", total(strata$recaptured),
    " recaptured, and ", total(strata$unmarked), " unmarked fish caught. ",
    "Efficiency: ", fit$settings$formulas, "."
  )
}

# The whole run and its timing, since the strata would not fit on a screen.
format_runs <- function(fit) {
  totals <- run_totals(fit, fit$level)
  interval <- paste(format_level(fit$level), "interval")
  fish <- list(
    dash_for_na(totals$estimate),
    format_interval(totals$conf.low, totals$conf.high)
  )
  if (is_grouped(fit)) {
    half <- format_timing(fit, timing_of_runs(fit, 0.5, fit$level))[1]
    columns <- c(
      format_keys(fit$groups),
      stats::setNames(c(fish, half), c("N", interval, "half past by")),
      fit$diagnostics["status"]
    )
    return(format_table(columns, c(seq_along(fit$groups), length(columns))))
  }
  timing <- timing_of_runs(fit, c(0.1, 0.5, 0.9), fit$level)
  timing <- filter_rows(timing, !is.na(timing$estimate))
  labels <- c("N, the run", sprintf("%s past by", format_percent(timing$share)))
  numbers <- Map(c, fish, format_timing(fit, timing))
  format_table(
    c(list(labels), stats::setNames(numbers, c("estimate", interval)))
  )
}

# Times that are numbers show a tenth of a stratum.
format_timing <- function(fit, timing) {
  decimals <- max(0, ceiling(1 - log10(min(fit$strata$duration))))
  text <- lapply(timing[c("estimate", limit_columns)], function(time) {
    text <- if (is.object(time)) time else sprintf("%.*f", decimals, time)
    replace(paste(text), is.na(time), "-")
  })
  list(text$estimate, sprintf("%s to %s", text$conf.low, text$conf.high))
}

stratified_reading <- function(fit) {
  p <- estimates_of(fit, "p")$estimate
  c(
    paste(
      "N counts the unmarked fish that passed. `tidy()` gives it for each",
      "stratum, and `summary()` compares the pooled estimate."
    ),
    if (!all(is.na(p))) {
      ends <- format_number(range(p, na.rm = TRUE), 2)
      paste(
        sprintf("The efficiency ranges from %s to %s.", ends[1], ends[2]),
        describe_unmeasured_run(fit)
      )
    }
  )
}

describe_unmeasured_run <- function(fit) {
  share <- function(name) {
    most <- max(0, fit$diagnostics[[name]], na.rm = TRUE)
    paste0(
      if (most > 0 && is_grouped(fit)) "at most ",
      format_percent(most, if (most > 0 && most < 0.01) 1 else 0)
    )
  }
  sprintf(
    paste(
      "Of %s, %s is interpolated because the trap was not running, and %s",
      "passed in strata with no marks."
    ),
    if (is_grouped(fit)) "each run" else "the run", share("interpolated"),
    share("uncalibrated")
  )
}

# A run that was cut off is reported whatever its status.
stratified_verdict <- function(fit) {
  paste(c(describe_run_status(fit), describe_open_edges(fit)), collapse = " ")
}

describe_run_status <- function(fit) {
  switch(fit$diagnostics$status,
    too_few = paste(
      "There is no estimate until some marked fish pass the running trap, and",
      "its catch is known."
    ),
    no_recaptures = paste(
      "No marked fish was caught again, so there is no estimate. The pooled",
      "estimate in `summary()` has a lower limit."
    ),
    no_catch = "No unmarked fish was caught, so there is only an upper limit.",
    not_converged = paste(
      "The sampler did not settle, so the estimates and limits are rough.",
      "Try longer strata, or a simpler `capture`."
    ),
    few_releases = paste(
      "Marks met the trap in too few strata to show how its efficiency varies.",
      "The limits assume that it varies as it does at a typical trap."
    ),
    interpolated = paste(
      "Most of the run is put in strata that were not fished, so N is largely",
      "a guess. If the table holds several seasons, name the year in `by`."
    ),
    outlier = paste(
      describe_large_stratum(fit, is_odd_stratum(fit)),
      "Its efficiency is far below the usual one, as it may be in a flood. If",
      "instead its marks died or were overlooked, give its `marked` as 0, and",
      "take its recaptures off `caught`."
    ),
    uncalibrated = paste(
      describe_large_stratum(fit, is_large_unmarked_stratum(fit)),
      "No marks passed with it, so its efficiency is a guess. If its catch",
      "stands far above its neighbours', N may be too low."
    )
  )
}

describe_large_stratum <- function(fit, among) {
  share <- stratum_shares(fit) * among
  sprintf(
    "The stratum at %s has %s of the run.",
    format_time(fit, fit$strata$time[which.max(share)]),
    format_percent(max(share))
  )
}

describe_open_edges <- function(fit) {
  edges <- open_edges(fit)
  clauses <- c(
    if (edges$start) "had begun before the trap started",
    if (edges$end) "had not ended when the trap stopped"
  )
  if (length(clauses) > 0) {
    sprintf(
      "It seems that the run %s. N leaves out any fish that passed %s.",
      paste(clauses, collapse = ", and "), "outside the strata"
    )
  }
}

stratified_cautions <- function(fit) {
  c(describe_extrapolation(fit), describe_few_recaptures(fit))
}

# A smaller share of the run is not worth a line.
least_extrapolated <- 0.02

describe_extrapolation <- function(fit) {
  strata <- fit$strata
  so_far <- function(x, group) stats::ave(x, group, FUN = cumsum)
  outside <- so_far(strata$fished, strata$group) == 0 |
    rev(so_far(rev(strata$fished), rev(strata$group))) == 0
  share <- add_strata(fit, stratum_shares(fit) * outside)
  large <- sum(share > least_extrapolated, na.rm = TRUE)
  if (large > 0) {
    sprintf(
      paste(
        "Strata before the first catch data or after the last are",
        "extrapolated, and make %s%s of N%s. That is far less sure than",
        "filling a gap. Leave those rows out to count only the season of",
        "trapping."
      ),
      if (large > 1) "up to " else "", format_percent(max(share, na.rm = TRUE)),
      at_groups(fit, large)
    )
  }
}

# summary() --------------------------------------------------------------------

stratified_details <- function(fit) {
  totals <- run_totals(fit, fit$level)
  list(
    total = with_keys(fit, totals), timing = run_timing(fit),
    pooled = with_keys(fit, pooling_table(fit, totals)),
    coefficients = stratified_coefficients(fit, fit$level)
  )
}

stratified_working <- function(summary, shown) {
  coefficients <- stratified_coefficients(shown, shown$level)
  c(
    list(
      format_observations(shown),
      if (!is.null(coefficients)) {
        c("Coefficients", format_data_frame(coefficients))
      }
    ),
    lapply(seq_len(group_count(shown)), function(group) {
      format_pooling(keep_groups(shown, group))
    })
  )
}

format_pooling <- function(fit) {
  totals <- run_totals(fit, fit$level)
  pooled <- pooling_table(fit, totals)
  both <- bind_rows(list(totals, pooled))
  columns <- list(
    c("stratified", "pooled"), dash_for_na(both$estimate),
    format_interval(both$conf.low, both$conf.high)
  )
  names(columns) <- c("", "N", paste(format_level(fit$level), "interval"))
  c(
    paste0("Beside the pooled Petersen estimate", in_group(fit$groups, 1)),
    format_table(columns), format_prose(describe_pooling(fit, pooled))
  )
}

describe_pooling <- function(fit, pooled) {
  test <- function(claim, p) {
    if (!is.na(p)) sprintf("Test that %s: %s.", claim, format_p_value(p))
  }
  tests <- c(pooled$p.equal_recapture, pooled$p.equal_share)
  c(
    test("every release has the same rate of recapture", tests[1]),
    test("every catch has the same share of marks", tests[2]),
    if (any(fit$strata$fished < 1)) {
      "Pooling is not safe: it leaves out the time when the trap was stopped."
    } else if (all(is.na(tests)) || is.na(pooled$safe)) {
      "These data cannot test whether pooling is safe."
    } else if (pooled$safe) {
      paste(
        "Pooling may be safe, since one of those is enough. But the tests are",
        "weak with few recaptures, or where many fish pass without marks."
      )
    } else if (any(tests > pooling_test_size, na.rm = TRUE)) {
      "Pooling is not safe: its interval leaves out the stratified estimate."
    } else {
      "Pooling is not safe: it needs one of those to be true."
    }
  )
}

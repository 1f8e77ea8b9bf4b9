# The words for a fit by fit_depletion_season().

season_time_unit <- function(fit) {
  if (fit$settings$dated) "day" else "time unit"
}

# NULL if every step lasts one day, or one unit of time.
describe_step <- function(fit) {
  lengths <- sort(unique(fit$seasons$step))
  if (any(lengths != 1)) {
    paste0(
      list_of(format_number(lengths), "or"), " ", season_time_unit(fit), "s"
    )
  }
}

season_outline <- function(fit) {
  span <- if (!is_grouped(fit) && nrow(fit$steps) > 0) {
    ends <- format_time(fit, c(fit$seasons$first, fit$seasons$last))
    sprintf(" from %s to %s", ends[1], ends[2])
  }
  mortality <- fit$settings$mortality
  paste0(
    groups_prefix(fit), count_of(nrow(fit$steps), "step"), " fished", span,
    ", total catch ", format_number(sum(fit$steps$catch)),
    if (fit$settings$weighed) {
      sprintf(" (%s fish)", format_number(sum(fit$steps$fish)))
    },
    ".", sprintf(" A step is %s.", describe_step(fit)),
    if (!is.null(mortality)) {
      sprintf(
        " M is taken as %s per %s.", format_number(mortality),
        season_time_unit(fit)
      )
    },
    if (is_joint(fit)) {
      sprintf(
        " Catchability is shared: %s.", fit$settings$formulas$catchability
      )
    }
  )
}

format_seasons <- function(fit) {
  if (!is_grouped(fit)) {
    return(format_terms(fit))
  }
  keys <- format_keys(fit$groups)
  numbers <- lapply(c("N", "remaining"), function(term) {
    text <- format_estimates(fit, which(fit$estimates$term == term))
    stats::setNames(text, replace(names(text), 1, term))
  })
  columns <- c(keys, do.call(c, numbers), fit$diagnostics["status"])
  format_table(columns, left = c(seq_along(keys), length(columns)))
}

season_reading <- function(fit) {
  test <- take_rows(
    fit$diagnostics, which.max(!is.na(fit$diagnostics$dispersion))
  )
  c(
    paste0(
      "N is the stock at the start, and remaining the stock at the end, ",
      if (fit$settings$weighed) "in fish." else "in the unit of the catch.",
      if (is_grouped(fit)) {
        " `tidy()` has the other terms."
      } else {
        " Exploitation is the share of N and any recruits that was caught."
      }
    ),
    if ((!is_grouped(fit) || is_joint(fit)) && !is.na(test$dispersion)) {
      sprintf(
        paste(
          "Log catch per effort scatters with a standard deviation of %s, and",
          "a correlation of %s between steps%s."
        ),
        format_number(sqrt(test$dispersion), 2),
        format_number(test$correlation, 2),
        if (is.null(fit$settings$correlation)) "" else ", as given"
      )
    }
  )
}

season_verdict <- function(fit) {
  switch(fit$diagnostics$status,
    jump = , late_start = , outlier = , trend = , own_q = ,
    own_scatter = describe_pattern(fit),
    one_step = paste(
      sprintf(
        "The estimates rest almost wholly on the one step at %s.",
        format_time(fit, fit$seasons$leverage_time)
      ),
      odd_step_remedy
    ),
    confounded = paste(
      "These data cannot separate natural mortality from fishing, as is usual:",
      "a very large stock that died at the rate M would explain them too. Give",
      "`mortality` from other studies, and try the lowest and highest values."
    ),
    no_decline = paste(
      "Catch per effort does not fall as the catch mounts, so the data give",
      "only a lower limit for N.", weak_fall_remedy(fit)
    ),
    unbounded = paste(
      "Catch per effort has fallen too little to give N an upper limit.",
      weak_fall_remedy(fit)
    ),
    boundary = paste(
      "The estimate leaves no fish. Catch per effort may have fallen for",
      "another reason, such as fish that left the ground."
    ),
    many_zeros = paste(
      "More than a tenth of the catches are zero, which the model fits poorly.",
      "Add the days up into weeks, or use `fit_depletion()` for small counts."
    ),
    no_scatter = paste(
      "The catches lie exactly on the fitted curve, which leaves no scatter to",
      "measure, and so no limits."
    ),
    no_catch = "Nothing was caught, so nothing is known of the stock.",
    too_few = paste(
      "Too few steps have a catch and an effort. A season needs more of them",
      "than it has parameters, and some before and after each pulse of",
      "recruits."
    ),
    not_converged = "The search for the best fit did not settle."
  )
}

weak_fall_remedy <- function(fit) {
  paste(c(
    "If `plot()` shows a rise at first or a jump, see `start` and",
    "`recruitment`.",
    if (!is_joint(fit)) {
      "Other seasons can also bound N, with `by` and `catchability = ~1`."
    }
  ), collapse = " ")
}

odd_step_remedy <- paste(
  "If it had little effort or was odd, give its effort as NA. Its catch then",
  "still counts."
)

describe_pattern <- function(fit) {
  test <- fit$diagnostics
  time <- format_time(fit, fit$seasons$pattern_time)
  code <- if (fit$settings$dated) quoted(time) else time
  when <- paste(if (fit$settings$dated) "on" else "at time", time)
  p <- format_p_value(test$p.value)
  switch(test$status,
    jump = sprintf(
      paste(
        "Catch per effort jumps %s (%s), as if recruits had arrived. If they",
        "did, add %s to `recruitment`. These estimates leave them out."
      ),
      when, p, code
    ),
    late_start = sprintf(
      paste(
        "Catch per effort is too low at first (%s), as if the fish were not",
        "all available until about %s. That makes N too high. Try `start = %s`."
      ),
      p, time, code
    ),
    outlier = sprintf(
      "Catch per effort is far too %s %s (%s), which can distort the fit. %s",
      if (test$statistic > 0) "high" else "low", when, p, odd_step_remedy
    ),
    own_scatter = sprintf(
      paste(
        "This season scatters more than those with which it shares q (%s), so",
        "its intervals are too narrow."
      ),
      p
    ),
    trend = sprintf(
      paste(
        "Catchability seems to %s through the season (%s), or the stock",
        "changes for a reason that the model lacks. That makes the stock",
        "remaining too %s."
      ),
      if (test$statistic > 0) "rise" else "fall", p,
      if (test$statistic > 0) "high" else "low"
    ),
    own_q = sprintf(
      paste(
        "This season's q is %s than `catchability` gives it (%s), so its stock",
        "is put too %s. Fit it apart, or add what makes it differ to the",
        "formula."
      ),
      if (test$statistic > 0) "higher" else "lower", p,
      if (test$statistic > 0) "high" else "low"
    )
  )
}

season_cautions <- function(fit) {
  zeros <- sum(fit$steps$fish == 0 & !is.na(fit$steps$index))
  pulses <- estimates_of(fit, "recruits")
  doubtful <- sum(pulses$conf.low == 0 & is.finite(pulses$conf.high))
  c(
    if (zeros > 0) {
      sprintf(
        "A zero catch counts as half the lowest catch per effort, in %s.",
        count_of(zeros, "step")
      )
    },
    if (doubtful > 0) {
      sprintf(
        "The data do not confirm %s of recruits: the interval includes zero.",
        count_of(doubtful, "pulse")
      )
    },
    describe_heavy_loss(fit),
    if (is_joint(fit)) {
      paste(
        "A weak season's limits rest on its q being that of the formula, which",
        "its own data cannot test."
      )
    },
    if (any(is.finite(estimates_of(fit, "N")$estimate))) {
      paste(
        "The intervals assume that catchability has no trend. If the boats",
        "learn, or can find the last fish, fewer remain than this."
      )
    }
  )
}

# A yearly rate given for days is the likely cause of such a loss.
describe_heavy_loss <- function(fit) {
  lost <- -expm1(-longest_span(fit$seasons) * (fit$settings$mortality %||% 0))
  if (lost > 0.9) {
    sprintf(
      paste(
        "At this `mortality`, %s of the fish die naturally within the season.",
        "Check that it is a rate per %s."
      ),
      format_percent(lost), season_time_unit(fit)
    )
  }
}

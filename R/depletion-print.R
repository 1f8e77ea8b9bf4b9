# The words that print() and the warning use for a depletion fit.

depletion_title <- function(fit) {
  paste0(
    "Depletion estimate by ", depletion_method(fit)$title,
    describe_options(fit$settings)
  )
}

describe_options <- function(settings) {
  numbers <- function(x) list_of(format_number(x), most = 4)
  options <- c(
    if (settings$ricker) "Ricker's correction",
    if (settings$link != "linear") "an exponential link",
    if (any(settings$mortality > 0)) {
      paste("a natural mortality of", numbers(settings$mortality))
    },
    if (any(settings$prior != 1)) paste("a prior of", numbers(settings$prior))
  )
  if (length(options) > 0) paste0(", with ", list_of(options))
}

depletion_outline <- function(fit) {
  pooled <- !identical(fit$settings$pool, 1L)
  passes <- if (pooled) {
    count_of(nobs(fit), "pooled period")
  } else {
    count_of(nobs(fit), "pass", "passes")
  }
  idle <- sum(fit$sites$idle_passes)
  paste0(
    groups_prefix(fit), passes, ", total catch ",
    format_number(sum(total_catch(fit))), ".",
    if (fit$settings$start > 1) {
      sprintf(
        " Analysed from pass %d; N includes the %s caught before it.",
        fit$settings$start, format_number(sum(fit$sites$earlier_catch))
      )
    },
    if (idle > 0) {
      sprintf(" Not fished (no effort): %s.", count_of(idle, "pass", "passes"))
    },
    describe_blank_passes(fit)
  )
}

describe_blank_passes <- function(fit) {
  sites <- which(fit$sites$blank_passes > 0)
  if (length(sites) > 0) {
    labels <- group_labels(take_rows(fit$groups, sites))
    sprintf(
      " A last pass with no catch given is taken as not fished%s.",
      if (is_grouped(fit)) paste(" at", list_of(labels, most = 5)) else ""
    )
  }
}

depletion_reading <- function(fit) {
  method <- depletion_method(fit)
  c(
    if (!is_grouped(fit)) {
      sprintf(
        "N is the initial stock, and p the %s per unit of effort%s.",
        if (has_rate(fit)) "rate of capture" else "share caught",
        if (method$constant_p) "" else " at first"
      )
    },
    method$note(fit),
    if (method$regression) {
      NULL
    } else if (is_grouped(fit)) {
      describe_scaled_groups(fit, fit$sites$dispersion_df)
    } else {
      describe_site_test(fit)
    }
  )
}

describe_site_test <- function(fit) {
  method <- depletion_method(fit)
  test <- fit$diagnostics
  c(
    describe_fit_test(test, two_sided = method$constant_p),
    if (!fit$sites$counts) {
      "The catches are not whole numbers, so are taken as weights: no fit test."
    } else if (isTRUE(test$df == 0)) {
      sprintf(
        "%s passes leave nothing with which to test the fit.",
        if (method$own_first_pass) "Three" else "Two"
      )
    },
    if (method$interval != "posterior") {
      describe_dispersion(test$dispersion, fit$sites$dispersion_df, test$df)
    } else if (isTRUE(test$dispersion > 1)) {
      dispersion <- format_number(test$dispersion)
      sprintf("Intervals allow for a dispersion of %s.", dispersion)
    }
  )
}

depletion_verdict <- function(fit) {
  switch(fit$diagnostics$status,
    too_few = describe_too_few(fit),
    no_catch = describe_no_catch(fit),
    zero_catch = describe_zero_catch(fit),
    no_decline = describe_no_decline(fit),
    poor_fit = describe_poor_fit(fit),
    prior_bound = paste(
      "The catches fall no faster than catchability itself might, so they put",
      "no upper limit on N. The one shown comes from the prior for p. More",
      "passes or effort would help."
    ),
    boundary = describe_boundary(fit), runs = describe_runs(),
    no_scatter = paste(
      "The catches lie exactly on the fitted line, which leaves no scatter to",
      if (fit$sites$counts) {
        "measure. The limits are those of binomial catches."
      } else {
        "measure, and so N has no upper limit."
      }
    ),
    unbounded = paste(
      "The decline is too weak to put an upper limit on N. More passes or more",
      "effort would help."
    )
  )
}

describe_no_catch <- function(fit) {
  when <- if (total_catch(fit) == 0) {
    ""
  } else if (depletion_method(fit)$own_first_pass) {
    " on the passes that share p"
  } else {
    " from `start` on"
  }
  paste0(
    "Nothing was caught", when,
    ". With no sign of how well the gear works, N has no upper limit."
  )
}

describe_no_decline <- function(fit) {
  if (is.finite(estimates_of(fit, "N")$estimate)) {
    return(paste(
      "The catches do not decline, so the estimate comes from the method and",
      "not from the data. Report only the lower limit."
    ))
  }
  if (efforts_too_unequal(fit)) {
    return(paste(
      "Catch per effort falls, but faster than this model can follow.",
      unequal_effort_remedy
    ))
  }
  paste(
    paste0(
      "Catch per effort does not decline",
      if (any(fit$settings$mortality > 0)) " beyond what deaths explain", ","
    ),
    "so the data give only a lower limit for N. Fish harder or longer, or use",
    "`start` if a decline sets in later."
  )
}

unequal_effort_remedy <- paste(
  "The model lets the largest effort catch at most every fish, which caps p,",
  "and these efforts are too unequal for that. Try",
  "`link = \"exponential\"`."
)

# Whether the fall in catch per effort implies that p * effort is above 1.
efforts_too_unequal <- function(fit) {
  passes <- fit$observations
  if (!is_capped_by_effort(fit) || length(unique(passes$effort)) < 2) {
    return(FALSE)
  }
  before <- cumsum(passes$catch) - passes$catch
  slope <- stats::cov(before, passes$catch / passes$effort) / stats::var(before)
  isTRUE(-slope * max(passes$effort) > 1)
}

describe_too_few <- function(fit) {
  if (depletion_method(fit)$own_first_pass) {
    return(paste(
      "Schnute's model takes three passes, or four if the scatter must be",
      "estimated. With fewer, N has no upper limit."
    ))
  }
  if (nobs(fit) < 2) {
    return(paste(
      "It takes at least two passes to tell N from p. All that is known is",
      "that N is at least the catch."
    ))
  }
  paste(
    "Two passes give an estimate but no measure of scatter, so N has no upper",
    "limit. It takes three, or counts with the default method and dispersion."
  )
}

describe_zero_catch <- function(fit) {
  empty <- fit$observations$pass[fit$observations$catch == 0]
  sprintf(
    paste(
      "Nothing was caught on pass %s, and the log regression cannot take a",
      "zero. Use `method = \"chisq\"`, \"ml\" or \"leslie\"."
    ),
    list_of(paste(empty))
  )
}

describe_poor_fit <- function(fit) {
  test <- fit$diagnostics
  widened <- is.finite(fit$sites$dispersion_df) ||
    test$dispersion >= test$statistic / test$df
  remedy <- if (widened) {
    "The intervals are widened by the dispersion, but that cannot mend a trend:"
  } else {
    "The intervals may be too narrow; `dispersion = \"auto\"` widens them. Also"
  }
  paste(
    "The catches vary more than",
    if (depletion_method(fit)$constant_p) "constant" else "a falling",
    "catchability allows.", remedy,
    "look at `plot(fit, type = \"scatter\")`.",
    if (depletion_method(fit)$zippin_errors) {
      "`dispersion = 1` leaves them unscaled."
    }
  )
}

describe_boundary <- function(fit) {
  paste(
    if (depletion_method(fit)$regression) {
      paste(
        "The line puts N at or below the catch in hand, so the estimate is",
        "held at that boundary, and its upper limit is at least the",
        "likelihood's. The default method suits so steep a decline."
      )
    } else {
      paste(
        "The estimate is on its boundary: the best guess is that every fish",
        "was caught."
      )
    },
    if (depletion_method(fit)$zippin_errors) {
      "Its standard error means little there, so go by the interval."
    } else {
      "It has no standard error, so go by the interval."
    }
  )
}

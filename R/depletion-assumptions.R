# Cautions about the assumptions of a removal fit that its fit test cannot
# check: constant catchability, capture in proportion to effort, and even gaps
# in time.

# Constant catchability --------------------------------------------------------

# The sites whose data are like those behind the prior of the declining method:
# counts from a few passes of similar effort.
is_like_stream_survey <- function(fit) {
  passes <- fit$observations
  first <- passes$effort[match(passes$group, passes$group)]
  unequal <- passes$group[abs(log(passes$effort / first)) > log(2)]
  plain <- depletion_method(fit)$constant_p &&
    all(fit$settings$mortality == 0) && identical(fit$settings$pool, 1L) &&
    fit$settings$dispersion != "estimate"
  plain & fit$sites$counts & total_catch(fit) > fit$sites$earlier_catch &
    fit$diagnostics$nobs %in% 2:most_stream_passes &
    !fit$sites$group %in% unequal
}

# The declining estimate, at the sites where it shows the effect of a fall. A
# fall can only raise N, so a lower figure is the effect of the prior for p. So
# is the upper limit of a fit that is "prior_bound", which is given as infinite.
abundance_if_declining <- function(fit) {
  sites <- which(is_like_stream_survey(fit))
  rows <- declining_abundance(keep_groups(fit, sites))
  rows$group <- sites
  rows$conf.high[rows$status == "prior_bound"] <- Inf
  own <- take_rows(estimates_of(fit, "N"), sites)
  higher <- rows$estimate > own$estimate & rows$conf.high >= own$conf.high
  take_rows(rows, which(higher & rows$status != "poor_fit"))
}

format_abundance <- function(rows) {
  sprintf(
    "%s (%s)", format_number(rows$estimate),
    format_interval(rows$conf.low, rows$conf.high)
  )
}

depletion_table <- function(fit) {
  lines <- format_terms(fit)
  rows <- if (is_grouped(fit)) abundance_if_declining(fit)
  if (NROW(rows) == 0) {
    return(lines)
  }
  text <- character(group_count(fit))
  column <- list(
    "N if declining" = replace(text, rows$group, format_abundance(rows))
  )
  own <- stats::setNames(list(lines[-1]), lines[1])
  beside <- format_table(c(own, column), 1:2)
  if (max(nchar(beside, "bytes")) <= getOption("width")) {
    return(beside)
  }
  keys <- format_keys(fit$groups)
  c(lines, "", format_table(c(keys, column), seq_len(length(keys) + 1)))
}

describe_constant_catchability <- function(fit) {
  abundance <- estimates_of(fit, "N")$estimate
  estimated <- any(is.finite(abundance) & abundance > 0)
  if (!depletion_method(fit)$constant_p || !estimated) {
    return(NULL)
  }
  paste(c(
    "This assumes constant catchability.", describe_effect_of_fall(fit),
    describe_low_p(fit)
  ), collapse = " ")
}

describe_effect_of_fall <- function(fit) {
  method <- "`method = \"declining\"`"
  rows <- if (!is_grouped(fit)) abundance_if_declining(fit)
  if (is_grouped(fit) && any(is_like_stream_survey(fit))) {
    sprintf(
      paste(
        "It usually falls: see %s, whose upper limit is shown as Inf if only",
        "its prior sets it."
      ),
      method
    )
  } else if (NROW(rows) == 0) {
    "If it falls, the estimate and its limits are too low."
  } else if (is.finite(rows$conf.high)) {
    sprintf(
      "If it falls as is usual in streams, N is %s: %s.",
      format_abundance(rows), method
    )
  } else {
    sprintf(
      paste(
        "If it falls as is usual in streams, N is about %s, and the catches",
        "then set no upper limit: that of %s comes from its prior."
      ),
      format_number(rows$estimate), method
    )
  }
}

# On two passes whose chances are p and ratio * p, the estimate is p / (1 -
# ratio * (1 - p)) of N. At the usual ratio of 0.68 that is under three quarters
# once the fit leaves over this share uncaught. More passes give much the same.
most_uncaught_share <- 1 / 8

describe_low_p <- function(fit) {
  abundance <- estimates_of(fit, "N")$estimate
  low <- sum(
    is_like_stream_survey(fit) & is.finite(abundance) &
      1 - total_catch(fit) / abundance > most_uncaught_share
  )
  if (low > 0) {
    sprintf(
      "With p so low%s, a usual fall biases N by a quarter or more.",
      at_groups(fit, low)
    )
  }
}

# Capture in proportion to effort ----------------------------------------------

# A change of link that moves N by more than this share is worth a caution.
most_link_effect <- 0.05

# Whether the share caught is p times the effort, where another link could be.
is_capped_by_effort <- function(fit) {
  method <- depletion_method(fit)
  method$constant_p && "link" %in% method$options && !has_rate(fit)
}

# Twice the effort cannot take twice the share, if that share is large.
describe_effect_of_link <- function(fit) {
  passes <- fit$observations
  unequal <- passes$group[starts_run(passes$effort) & !starts_run(passes$group)]
  if (!is_capped_by_effort(fit) || length(unequal) == 0) {
    return(NULL)
  }
  some <- keep_groups(fit, unequal)
  some$settings$link <- "exponential"
  some$survival <- some$survival %||% pass_survival(some$observations, 0)
  rows <- refitted_abundance(some)
  change <- rows$estimate / estimates_of(some, "N")$estimate - 1
  moved <- sum(is.finite(change + 1 / (1 + change)) &
    abs(change) > most_link_effect)
  if (moved > 0) {
    paste(
      "This takes the share caught to grow in proportion to effort, which",
      "cannot be so when a pass takes a large share.",
      "With `link = \"exponential\"`, N",
      if (is_grouped(fit)) {
        sprintf(
          "changes by over %s%s.", format_percent(most_link_effect),
          at_groups(fit, moved)
        )
      } else {
        sprintf("is %s.", format_abundance(rows))
      }
    )
  }
}

# Even gaps in time ------------------------------------------------------------

# Calendar months, of 28 to 31 days, count as even.
most_gap_ratio <- 1.2

describe_uneven_gaps <- function(fit) {
  mortality <- fit$settings$mortality
  if (length(mortality) > 1 || mortality == 0) {
    return(NULL)
  }
  passes <- fit$observations
  time <- if (is.character(passes$pass) || is.factor(passes$pass)) {
    time_of_text(paste(passes$pass))
  } else {
    days_of_time(plain_labels(passes$pass))
  }
  later <- !starts_run(passes$group)
  # A pass that was not fished adds a gap of its own.
  steps <- -log(fit$survival$survival) / mortality
  gaps <- (c(NA, diff(as.double(time))) / steps)[later]
  # Dates written as 202012 and 202101 are not apart by their difference.
  coded <- is.numeric(passes$pass) && all(passes$pass > 190000)
  if (!coded && isTRUE(all(gaps > 0)) &&
    any(gaps > most_gap_ratio * min(gaps, Inf))) {
    sprintf(
      paste(
        "`mortality` is the rate from one pass to the next, but the gaps in",
        "`pass` are uneven (%s), so N may be far out. Give one rate for each",
        "gap, such as `mortality = daily_rate * diff(as.numeric(dates))`."
      ),
      format_interval(min(gaps), max(gaps))
    )
  }
}

# From a user's landings to the steps of each season. A step is a row of:
#
# group, time    `time` is in days since 1970, for dates.
# catch, effort  As given, but added up if several rows had that time.
# weight         That of one fish, or 1.
# fish           The catch in number.
# index          The log of the fish per effort, or NA if it is not fitted.
# row            The user's first row for it.

season_columns <- c(
  "time", "catch", "effort", "weight", "correlation", "level", "piece", "N",
  "M", "unbounded", "remaining", "catch.low", "catch.high", "remaining.low",
  "remaining.high"
)

# `columns` are quosures. Returns the `steps`, the `keys` of their groups, the
# `group` of each of the user's rows, and whether they are `weighed` and
# `dated`.
season_input <- function(columns, data, by) {
  by <- check_by(by, data, c(fit_columns, season_columns))
  found <- find_each(columns, data)
  count <- length(check_vector(found$catch, "catch"))
  check_rows_of_data(count, data, by, "catch")
  groups <- find_groups(data, by, count)
  where <- in_row_of(groups)
  each <- function(x, name) check_length(x, name, count, "catch", TRUE)
  amounts <- list(
    catch = found$catch, effort = each(as_effort(found$effort), "effort"),
    weight = each(found$weight %||% 1, "weight")
  )
  rows <- check_each(stats::setNames(nm = names(amounts)), function(name) {
    check_amounts(amounts[[name]], name, where)
  })
  check_landings(rows, where)
  rows$group <- groups$index
  rows$row <- seq_len(count)
  rows$time <- if (is.null(found$time)) {
    mention_unused_dates(data, "Give that column as `time`.")
    as.double(number_passes(rows$group, NULL)$time)
  } else {
    time <- check_length(plain_labels(found$time), "time", count, "catch")
    check_time(time, "time", where)
  }
  fished <- which(!rows$effort %in% 0 & !is_blank_day(rows))
  steps <- take_rows(rows, fished[order(rows$group[fished], rows$time[fished])])
  list(
    steps = with_index(add_repeats(fill_weights(steps, where))),
    keys = groups$keys, group = groups$index,
    weighed = !is.null(found$weight),
    dated = !is.null(as_days(plain_labels(found$time)))
  )
}

# A sheet may list a closed day with nothing beside it.
is_blank_day <- function(rows) {
  is.na(rows$effort) & (is.na(rows$catch) | rows$catch == 0)
}

check_landings <- function(rows, where) {
  check_all(
    check_elements(
      is.na(rows$catch) & rows$effort > 0, rows$catch, "catch",
      "must be known wherever there was effort", where,
      "Later steps depend on it. Give your best figure, with an effort of NA."
    ),
    check_elements(
      rows$effort == 0 & rows$catch > 0, rows$effort, "effort",
      "must be above zero wherever fish were caught", where,
      "If the effort is not known, give it as NA."
    ),
    check_elements(
      rows$weight == 0 & rows$catch > 0, rows$weight, "weight",
      "must be above zero wherever fish were caught", where,
      "If the weight is not known, give it as NA."
    )
  )
}

# Times ------------------------------------------------------------------------

# For any later times, which must be of the same kind as the season's own.
same_kind_of_time <- function(x, name, dated) {
  x <- check_vector(plain_labels(x), name)
  if (is.null(as_days(x)) == dated || !(dated || is.numeric(x))) {
    kind <- if (dated) "dates" else "numbers"
    abort_argument(name, paste0(kind, ", as the season's times are"), x)
  }
  time <- if (dated) floor(as_days(x)) else as.double(x)
  check_elements(!is.finite(time), x, name, "must be known", in_element)
  time
}

# The `first` and `last` time of each group, or NA if it has no step.
season_spans <- function(steps, groups) {
  at <-
    function(rows) steps$time[rows][match(seq_len(groups), steps$group[rows])]
  list(first = at(starts_run(steps$group)), last = at(ends_run(steps$group)))
}

longest_span <- function(spans) {
  max(0, spans$last - spans$first, na.rm = TRUE)
}

# The `group` and `time` of each event that `x` names. A plain time goes to
# every season that it lies within.
season_events <- function(x, name, input) {
  if (NROW(x) == 0) {
    return(new_table(list(group = integer(), time = double())))
  }
  if (is.data.frame(x)) {
    check_has_columns(x, c(names(input$keys), "time"), name)
  }
  given <- if (is.data.frame(x)) x[["time"]] else x
  time <- same_kind_of_time(given, name, input$dated)
  spans <- season_spans(input$steps, nrow(input$keys))
  within <- outer(time, spans$first, `>=`) & outer(time, spans$last, `<=`)
  if (is.data.frame(x)) {
    within <- within & col(within) == match_groups(
      list(groups = input$keys), x, name
    )
  }
  check_elements(
    rowSums(within, na.rm = TRUE) == 0, given, name,
    "must lie between the first step of a season and its last", in_element
  )
  at <- which(within, arr.ind = TRUE)
  events <- unique(data.frame(group = at[, 2], time = time[at[, 1]]))
  take_rows(events, order(events$group, events$time))
}

pulses_of <- function(recruitment, input) {
  pulses <- season_events(recruitment, "recruitment", input)
  first <- season_spans(input$steps, nrow(input$keys))$first[pulses$group]
  if (any(pulses$time == first)) {
    inform_saiho("Recruits on the first step of a season are part of its N.")
  }
  filter_rows(pulses, pulses$time > first)
}

# The steps before a season's start lose their index.
from_start <- function(start, input) {
  starts <- season_events(start, "start", input)
  if (anyDuplicated(starts$group)) {
    abort_usage(sprintf(
      "`start` has several times for one season%s.",
      in_group(input$keys, starts$group[anyDuplicated(starts$group)])
    ))
  }
  steps <- input$steps
  early <- steps$time < starts$time[match(steps$group, starts$group)]
  replace(steps, "index", list(replace(steps$index, which(early), NA)))
}

# Steps ------------------------------------------------------------------------

# Mean weights are often measured only now and then.
fill_weights <- function(steps, where) {
  steps$weight[steps$weight %in% 0] <- NA
  lacking <- is.na(steps$weight)
  check_elements(
    lacking & !steps$group %in% steps$group[!lacking], steps$weight, "weight",
    "must be known at some time in each season", function(i) where(steps$row[i])
  )
  if (any(lacking & steps$catch > 0)) {
    inform_saiho(sprintf(
      "`weight` is missing in %s, and is interpolated in time.",
      count_of(sum(lacking), "row")
    ))
  }
  for (own in split(seq_along(lacking), steps$group)[any(lacking)]) {
    known <- own[!lacking[own]]
    steps$weight[setdiff(own, known)] <- interpolate(
      steps$time[known], steps$weight[known], steps$time[setdiff(own, known)]
    )
  }
  steps
}

# A landings sheet may have a row for each boat. Those with no effort given are
# taken to have fished as well as the others of their step.
add_repeats <- function(steps) {
  steps$fish <- steps$catch / steps$weight
  first <- starts_run(steps$group) | starts_run(steps$time)
  if (all(first)) {
    return(steps)
  }
  inform_saiho(
    sprintf(
      "Rows that share a `time` are added up: %s rows make %s.",
      format_number(length(first)), count_of(sum(first), "step")
    ),
    "If they belong to different seasons or grounds, name those in `by`."
  )
  add <- function(x) sum_by(replace(x, is.na(x), 0), cumsum(first), sum(first))
  sums <- take_rows(steps, which(first))
  sums$catch <- add(steps$catch)
  sums$fish <- add(steps$fish)
  caught <- sums$fish > 0
  sums$weight[caught] <- (sums$catch / sums$fish)[caught]
  with_effort <- add(steps$fish * !is.na(steps$effort))
  effort <- add(steps$effort) * ifelse(caught, sums$fish / with_effort, 1)
  sums$effort <- replace(effort, !is.finite(effort) | effort == 0, NA)
  sums$row <- rep(NA_integer_, sum(first))
  sums
}

# Zero has no log, and to leave it out would hide a poor day. It counts as half
# the season's lowest catch per effort, which no unit can change.
with_index <- function(steps) {
  rate <- steps$fish / steps$effort
  lowest <- stats::ave(
    replace(rate, rate %in% c(0, NA), Inf), steps$group, FUN = min
  )
  index <- log(ifelse(rate > 0, rate, lowest / 2))
  steps$index <- replace(as.double(index), !is.finite(index), NA)
  steps
}

# Settings ---------------------------------------------------------------------

# MOST_LOSS in src/depletion/season_model.h.
most_season_loss <- 20

check_season_mortality <- function(mortality, input) {
  if (is.null(mortality)) {
    return(NULL)
  }
  if (!is_number(mortality) || mortality < 0) {
    abort_argument("mortality", "one rate of 0 or more, or NULL", mortality)
  }
  spans <- season_spans(input$steps, nrow(input$keys))
  if (mortality * longest_span(spans) > most_season_loss / 2) {
    abort_usage(
      sprintf(
        "At a `mortality` of %s, hardly a fish would live through the season.",
        format_number(mortality)
      ),
      if (input$dated) {
        "It is a rate per day: divide a yearly rate by 365."
      } else {
        "It is a rate per unit of `time`."
      }
    )
  }
  as.double(mortality)
}

check_correlation <- function(x) {
  if (!is.null(x) && !(is_number(x) && x >= 0 && x <= 0.99)) {
    abort_argument("correlation", "a number from 0 to 0.99, or NULL", x)
  }
  if (!is.null(x)) as.double(x)
}

# The model matrix of log q, with a row for each season.
catchability_terms <- function(formula, data, input) {
  check_formula(formula, "catchability")
  names <- all.vars(formula)
  check_has_columns(data, names, "data")
  if (length(names) > 0) {
    check_rows_of_data(length(input$group), data, names, "catch")
  }
  first <- match(seq_len(nrow(input$keys)), input$group)
  variables <- as.list(data)[names]
  check_each(names, function(name) {
    x <- variables[[name]]
    check_elements(
      is.na(x) | x != x[first][input$group], x, name,
      "must be known, and the same throughout a season", in_row
    )
  })
  variables <- take_rows(variables, first)
  x <- formula_matrix(formula, "catchability", variables, "for every season")
  if (any(abs(qr.resid(qr(x), rep(1, nrow(x)))) > 1e-8)) {
    abort_usage(
      "`catchability` needs an intercept.",
      "Without one, N would depend on the unit of effort."
    )
  }
  x
}

# The occasions of a tag log: which there were, in what order, and when.

# Returns the occasions' `labels` and `time`, and the `index` of each row.
check_calendar <- function(occasion, occasions, time) {
  occasion <- plain_labels(occasion)
  check_elements(
    is.na(occasion), occasion, "occasion", "must label every row", in_row
  )
  calendar <- if (is.null(occasions)) {
    found_calendar(occasion, quiet = !is.null(time))
  } else {
    listed_calendar(occasion, plain_labels(occasions))
  }
  n <- length(calendar$time)
  check_study_size(n, 1, "occasion")
  if (length(time) == length(occasion) && length(time) != n) {
    time <- check_vector(plain_labels(time), "time")
    time <- time_of_occasions(time, calendar$index, n)
  }
  if (!is.null(time)) {
    calendar$time <- check_times(time, n)
  }
  calendar
}

found_calendar <- function(occasion, quiet) {
  distinct <- occasions_in(occasion)
  order <- time_order(distinct, "occasion")
  if (is.factor(occasion) && !is.ordered(occasion)) {
    check_one_cycle(order$time[as.integer(occasion)], occasion, "occasion")
  }
  times <- sort(unique(order$time))
  labels <- unname(distinct[match(times, order$time)])
  if (!quiet) {
    mention_odd_intervals(labels, times, order$counted)
  }
  index <- match(order$time, times)[match(occasion, distinct)]
  list(labels = labels, time = times, index = index)
}

# The list gives the order. Its labels give the times too, if they increase.
listed_calendar <- function(occasion, occasions) {
  if (!is.atomic(occasions) || anyNA(occasions) || anyDuplicated(occasions)) {
    abort_argument("occasions", "distinct labels, in order", occasions)
  }
  distinct <- unique(occasion)
  index <- match(paste(distinct), paste(occasions))[match(occasion, distinct)]
  check_elements(
    is.na(index), paste(occasion), "occasion", "must be among `occasions`",
    in_row
  )
  time <- if (is.character(occasions) || is.factor(occasions)) {
    time_of_text(paste(occasions))
  } else {
    time_order(occasions, "occasions", listed = TRUE)$time
  }
  if (is.null(time) || is.unsorted(time, strictly = TRUE)) {
    time <- as.double(seq_along(occasions))
  }
  list(labels = unname(occasions), time = time, index = index)
}

time_of_occasions <- function(time, index, occasions) {
  first <- time[match(seq_len(occasions), index)]
  check_elements(
    time != first[index], paste(time), "time",
    "must be the same throughout an occasion", in_row
  )
  first
}

occasions_in <- function(occasion) {
  if (!is.factor(occasion)) {
    return(unique(occasion))
  }
  factor(levels(occasion), levels(occasion), ordered = is.ordered(occasion))
}

mention_odd_intervals <- function(labels, times, counted) {
  jump <- match(TRUE, diff(times) > 1)
  if (counted && !is.na(jump)) {
    inform_saiho(
      sprintf(
        "`occasion` jumps from %s to %s, which is taken as a longer interval.",
        paste(labels[jump]), paste(labels[jump + 1])
      ),
      "List any occasion that was fished but caught nothing in `occasions`."
    )
  } else if (all(grepl("^(19|20)[0-9]{4}([0-9]{2})?$", times))) {
    inform_saiho(
      "`occasion` looks like dates, but its intervals are plain differences.",
      "Convert it with `as.Date()`, or give `time`."
    )
  } else if (inherits(labels, "POSIXct") && any(diff(times) < 1 / 2)) {
    inform_saiho(
      "Each distinct time in `occasion` is taken as an occasion of its own.",
      "If an occasion is a day, convert it with `as.Date()`."
    )
  }
}

# With fewer fish released than this, all might be seen again by chance.
least_for_reversal <- 5

# This share allows for stray tags, and for a small release further down.
most_lost_in_reversal <- 0.1

# Sorted by river kilometre, a route to the sea ends where the fish were
# released. Hardly any fish is then lost, and the catches grow.
describe_reversal <- function(study) {
  caught <- study$caught
  earlier <- t(t(row(caught)) < max.col(t(caught > 0), "last"))
  last_seen <- caught - apply(study$recaptured, c(1, 3), sum)
  fish <- colSums((caught - occasion_counts(study)$marked) * earlier)
  first <- caught[cbind(max.col(t(caught > 0), "first"), seq_along(fish))]
  reversed <- colSums(last_seen * earlier) <= most_lost_in_reversal * fish &
    fish >= least_for_reversal & colSums(caught > 0) > 2 &
    colSums(caught * !earlier) > (1 + most_lost_in_reversal) * first
  if (any(reversed)) {
    paste0(
      "Every fish, or nearly, was seen on the last occasion",
      in_group(study$groups, which(reversed)[1]),
      ". The order of the occasions may be reversed, which would make survival",
      " 1. For river kilometres that fall along the route, list them in",
      " `occasions`, from the release on."
    )
  }
}

# Putting the labels of passes or occasions in their order in time.

# Returns `time`, a number for each label that sorts as the labels should (in
# days, for dates), and `counted`, whether these look like the ordinals 1, 2, 3.
# Labels that are `listed` in order are not checked against the calendar.
time_order <- function(labels, name, listed = is.ordered(labels)) {
  labels <- plain_labels(labels)
  dated <- inherits(labels, c("Date", "POSIXct", "difftime"))
  worded <- is.character(labels) || is.factor(labels)
  if (!dated && !worded && !is.numeric(labels)) {
    abort_argument(name, "numbers, dates, text or a factor", labels)
  }
  check_elements(is.na(labels), labels, name, "must label every row", in_row)
  time <- if (worded) time_of_words(labels, name) else days_of_time(labels)
  check_elements(is.infinite(time), labels, name, "must be finite", in_row)
  if (!dated && !listed) {
    check_one_cycle(time, labels, name)
  }
  counted <- !dated && min(time) %in% 0:1 && all(time %% 1 == 0)
  list(time = time, counted = counted)
}

# After how many months, hours, days or weeks a count begins again.
cycle_lengths <- c(12, 24, 28:31, 52, 53, 365, 366)

# Months such as 11, 12, 1 would be sorted with January first.
check_one_cycle <- function(time, labels, name) {
  first <- !duplicated(time)
  if (may_wrap_round(time[first], labels[first])) {
    abort_ambiguous(
      sprintf(
        "`%s` may begin its count again, as months do at a new year: %s.", name,
        list_of(quoted(labels[first]))
      ),
      "Give dates with a year, or state the order.",
      "For a log of tags, list it in `occasions`. Otherwise use `ordered()`."
    )
  }
}

# `time` are distinct, in the order of the rows. Set round a cycle, they may
# have wrapped if the step across its end is not the widest gap, which would be
# the season without work. Mere numbers must also stand in that order.
may_wrap_round <- function(time, labels) {
  if (!is.unsorted(time) || any(time %% 1 != 0 | time < 0)) {
    return(FALSE)
  }
  across <- cycle_lengths[cycle_lengths >= max(time)] - diff(range(time))
  across <- min(across[across > 0], Inf)
  gaps <- diff(sort(time))
  if (all(is_word(trim(as_utf8(paste(labels))), "month_label"))) {
    across < max(gaps) || (is_rotated(time) && across <= 6)
  } else {
    is_rotated(time) && numbers_wrap_round(time, gaps, across)
  }
}

# One late row at the top is more likely a shuffle, unless the steps are of 1.
numbers_wrap_round <- function(time, gaps, across) {
  steps_of_one <- across == 1 && sum(gaps > 1) < 2
  time[1] - time[length(time)] == max(gaps) &&
    (steps_of_one || (across < max(gaps) && time[1] < time[2]))
}

# Whether they are in order, apart from one such wrap.
is_one_turn <- function(time, labels) {
  is_rotated(time) && may_wrap_round(time, labels)
}

is_rotated <- function(time) {
  sum(diff(c(time, time[1])) < 0) == 1
}

# A number is taken as it is. A time of day goes by the local clock, so that it
# can be set against a plain date.
days_of_time <- function(x) {
  if (inherits(x, "POSIXct")) {
    clock <- as.POSIXlt(x)
    seconds <- 3600 * clock$hour + 60 * clock$min + clock$sec
    return(as.double(as.Date(clock)) + seconds / (24 * 60 * 60))
  }
  if (inherits(x, "difftime")) as.double(x, units = "days") else as.double(x)
}

plain_labels <- function(labels) {
  if (inherits(labels, "POSIXlt")) as.POSIXct(labels) else labels
}

# factor() sorts its levels as text, putting "10" before "2". So the levels
# decide only if they were ordered on purpose, or hold no number or date.
time_of_words <- function(labels, name) {
  text <- as.character(labels)
  distinct <- unique(text)
  time <- if (!is.ordered(labels)) time_of_text(trimws(distinct))
  if (is.null(time) && is.factor(labels)) {
    return(time_of_levels(droplevels(labels), name))
  }
  if (is.factor(labels)) {
    check_levels_agree(levels(droplevels(labels)), name)
  }
  time <- time %||% single_letter(trimws(distinct))
  if (!anyNA(time)) {
    return(time[match(text, distinct)])
  }
  examples <- list_of(quoted(distinct))
  abort_ambiguous(
    sprintf("The order of `%s` is not clear: %s.", name, examples),
    "Use numbers, dates with a year, or a factor with its levels in order."
  )
}

# Levels such as 11, 12, 1, 2 may be months across a new year, or an accident.
check_levels_agree <- function(levels, name) {
  if (is.unsorted(levels) && is.unsorted(time_of_text(trimws(levels)))) {
    abort_ambiguous(
      sprintf(
        "The levels of `%s` go against their numbers: %s.",
        name, list_of(quoted(levels))
      ),
      "Use `ordered()` to go by the levels, or `as.character()` by the numbers."
    )
  }
}

time_of_levels <- function(labels, name) {
  levels <- levels(labels)
  if (!is.ordered(labels) && length(levels) > 1 && !is.unsorted(levels) &&
    anyNA(single_letter(levels))) {
    inform_saiho(
      sprintf(
        "`%s` is taken in the order of its levels, which is alphabetical: %s.",
        name, list_of(quoted(levels))
      ),
      "Set the levels in their order in time, or use `ordered()` to confirm."
    )
  }
  as.double(labels)
}

# NULL unless every label can be read in one of these ways. Alphabetical order
# is no fallback: it would put "fourth" before "second".
time_of_text <- function(text) {
  # This makes plain the full-width, circled and Roman numerals.
  text <- stringi::stri_trans_nfkc(as_utf8(as.character(text)))
  readers <- list(decimal_label, numbered_label, iso_date, roman_numeral)
  for (reader in readers) {
    time <- reader(text)
    if (!anyNA(time)) {
      return(time)
    }
  }
  NULL
}

# "6.8" and "6.10" may be days of June. They are decimals only if that reading,
# and day before month, would put them in the same order.
decimal_label <- function(text) {
  time <- text_to_number(text)
  pair <- as_numbers(parts_of(text, "([1-9][0-9]?)\\.([0-9]{1,2})"))
  agrees <- function(month, day) {
    !all(month %in% 1:12, day %in% 1:31) ||
      identical(rank(100 * month + day), rank(time))
  }
  if (agrees(pair[, 1], pair[, 2]) && agrees(pair[, 2], pair[, 1])) time else NA
}

# "pass 2" and "pass 10": one number inside words that never change.
numbered_label <- function(text) {
  words <- sub("[0-9]+", "", text)
  if (any(words != words[1] | grepl("[0-9]", words))) {
    return(NA)
  }
  text_to_number(gsub("[^0-9]", "", text))
}

iso_date <- function(text) {
  text <- sub("^([0-9]{4}[-/][0-9]{1,2})$", "\\1-01", text)
  text[!grepl("^[0-9]{4}[-/][0-9]{1,2}[-/][0-9]{1,2}$", text)] <- NA
  as.double(as.Date(chartr("/", "-", text), "%Y-%m-%d"))
}

roman_numeral <- function(text) {
  as.double(match(text, as.character(utils::as.roman(1:30))))
}

single_letter <- function(text) {
  as.double(match(toupper(text), LETTERS))
}

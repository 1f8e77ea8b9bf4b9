# Dates and years as people write them. All of this takes narrowed text.

era_starts <- c(1868, 1912, 1926, 1989, 2019)

era_pattern <- function() {
  eras <- paste(vapply(paste0("era_", era_starts), word, ""), collapse = "|")
  sprintf("(%s)[ .]?([1-9][0-9]?|0[1-9]|%s)", eras, word("first_year"))
}

# `parts` has the era's name and the year within it.
era_years <- function(parts) {
  year <- replace(
    text_to_number(parts[, 2]), which(is_word(parts[, 2], "first_year")), 1
  )
  start <- rep(NA_real_, length(year))
  for (first in era_starts) {
    start[which(is_word(parts[, 1], paste0("era_", first)))] <- first
  }
  start + year - 1
}

# "H20" may be a site, so a bare one is a year only if it is `expected` to be.
parse_years <- function(text, expected) {
  end <- paste0(" ?", word("year_end"))
  years <- as.double(parts_of(text, "([12][0-9]{3})(?:", end, ")?"))
  era <- era_years(parts_of(text, era_pattern(), "(?:", end, ")?"))
  spelt <- !(is.na(years) & is.na(era)) & !stringi::stri_enc_isascii(text)
  if (expected || any(spelt)) ifelse(is.na(era), years, era) else NA * years
}

# A matrix of three numbers for each date, with `seconds` since midnight. Where
# `settled` is 1 they are the year, month and day; otherwise they are as
# written.
split_dates <- function(text, expected = FALSE) {
  parts <- matrix(
    NA_real_, length(text), 5,
    dimnames = list(NULL, c(1:3, "settled", "seconds"))
  )
  likely <- which(matches(text, ".{0,24}[0-9a-z][^0-9]+[0-9].{0,24}"))
  timed <- parts_of(
    text[likely], "(?:", word("weekday"), " )?(.*?) ?(?:", word("weekday"),
    ")?",
    "(?:[ t]([01]?[0-9]|2[0-3]):([0-5][0-9])(?::([0-5][0-9])(?:\\.0+)?)?z?)?"
  )
  day <- timed[, 1]
  for (spelling in list(as_written, with_month_name, with_era, year_first)) {
    found <- spelling(day, expected)
    known <- !is.na(rowSums(found))
    parts[likely[known], 1:4] <- found[known, ]
  }
  clock <- matrix(as.double(timed[, -1]), ncol = 3)
  parts[likely, "seconds"] <- replace(clock, is.na(clock), 0) %*% c(3600, 60, 1)
  parts
}

as_numbers <- function(parts) {
  matrix(text_to_number(parts), ncol = ncol(parts))
}

month_and_day <- function() {
  sprintf(
    " ?(?:[-/.]|%s) ?([0-9]{1,2}) ?(?:[-/.]|%s) ?([0-9]{1,2}) ?%s?",
    word("year_mark"), word("month_mark"), word("day_mark")
  )
}

year_first <- function(text, expected) {
  parts <- as_numbers(parts_of(text, "([12][0-9]{3})", month_and_day()))
  cbind(parts, rep(1, length(text)))
}

# "S1-2-3" is more likely a sample than a day in 1926.
with_era <- function(text, expected) {
  parts <- parts_of(text, era_pattern(), month_and_day())
  year <- era_years(parts)
  code <- matches(text, "[a-z][0-9]+-.*|[mt][0-9].*|s1?[0-9][./].*") & !expected
  cbind(year, as_numbers(parts[, 3:4, drop = FALSE]), ifelse(code, NA, 1))
}

with_month_name <- function(text, expected) {
  day <- "([0-9]{1,2})(?:st|nd|rd|th)?"
  gap <- "[-/., ]+"
  year <- "([0-9]{4}|[0-9]{2})"
  parts <- parts_of(text, day, gap, "([a-z]{3,9})", gap, year)
  american <- parts_of(text, "([a-z]{3,9})", gap, day, gap, year)
  american <- american[, c(2, 1, 3), drop = FALSE]
  parts[is.na(parts)] <- american[is.na(parts)]
  month <- pmatch(
    tolower(parts[, 2]), tolower(month.name), duplicates.ok = TRUE
  )
  cbind(
    full_year(as.double(parts[, 3])), month, as.double(parts[, 1]),
    rep(1, length(text))
  )
}

as_written <- function(text, expected) {
  parts <- parts_of(
    text, "([0-9]{1,2})([-/.]) ?([0-9]{1,2})\\2 ?([0-9]{4}|[0-9]{1,2})"
  )
  # "1-2-3" may be a plot or a quadrat.
  code <- !expected & nchar(parts[, 4]) < 4 & parts[, 2] != "/"
  cbind(as_numbers(parts[, -2, drop = FALSE]), ifelse(code, NA, 0))
}

# Two digits stand for 1950 to 2049.
full_year <- function(year) {
  year + ifelse(year < 50, 2000, ifelse(year < 100, 1900, 0))
}

# Days since 1970, or NA for a day that does not exist.
days_of <- function(parts, order) {
  places <- match(c("y", "m", "d"), strsplit(order, "")[[1]])
  parts <- parts[, places, drop = FALSE]
  iso <- sprintf(
    "%04.0f-%02.0f-%02.0f", full_year(parts[, 1]), parts[, 2], parts[, 3]
  )
  as.double(as.Date(replace(iso, which(parts[, 3] > 31), NA), "%Y-%m-%d"))
}

# The order of dates as written, or NA if only the user can say. A short year
# could also be an era's, so is never settled here.
find_date_order <- function(parts) {
  if (any(parts[, 3] < 100)) {
    return(NA)
  }
  day_first <- days_of(parts, "dmy")
  month_first <- days_of(parts, "mdy")
  only <- c(
    dmy = any(is.na(month_first) & !is.na(day_first)),
    mdy = any(is.na(day_first) & !is.na(month_first))
  )
  if (identical(day_first, month_first)) {
    return("dmy")
  }
  if (sum(only) == 1) names(which(only)) else NA
}

# Excel counts days from the end of 1899. The range is 1954 to 2099, which no
# count of days at large reaches. 20200401 is the other date that looks a
# number.
days_of_numbers <- function(text) {
  number <- parse_numbers(text, ".")
  compact <- as_numbers(
    parts_of(text, "(19[0-9]{2}|20[0-9]{2})([0-9]{2})([0-9]{2})")
  )
  ifelse(
    number >= 20000 & number <= 73050, number - 25569, days_of(compact, "ymd")
  )
}

as_moments <- function(days) {
  seconds <- round(days * 86400)
  if (all(seconds %% 86400 == 0, na.rm = TRUE)) {
    .Date(seconds / 86400)
  } else {
    .POSIXct(seconds, "UTC")
  }
}

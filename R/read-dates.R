# Dates and years as people write them. All of this takes narrowed text.

# The first years of Meiji, Taisho, Showa, Heisei and Reiwa.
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

# An era is often named once, for the rows below it too. `rows` are the sheet's.
carry_era <- function(cells, name, rows) {
  ending <- sprintf("(?: ?%s|%s)?", word("year_end"), month_and_day())
  eras_of <- function(text) parts_of(narrow(text), era_pattern(), ending)
  first <- eras_of(as.character(utils::head(cells, rows_examined)))[, 1]
  expected <- is_word(name, "year_name", "date_name")
  if (!any(!is.na(first) & (expected | !stringi::stri_enc_isascii(first)))) {
    return(cells)
  }
  named <- eras_of(levels(cells))[cells, 1]
  above <- c(NA, named)[cummax(seq_along(named) * !is.na(named)) + 1]
  year <- sprintf("(?:[0-9]{1,2}|%s)%s", word("first_year"), ending)
  bare <- matches(narrow(levels(cells)), year)[cells]
  bare <- which(bare & !is.na(above))
  text <- as.character(cells)
  cells <- as_column(replace(text, bare, paste0(above[bare], text[bare])))
  check_era_goes_on(era_years(eras_of(levels(cells)))[cells], bare, name, rows)
  cells
}

check_era_goes_on <- function(years, bare, name, rows) {
  known <- which(!is.na(years))
  leap <- intersect(known[-1][abs(diff(years[known])) > 20], bare)
  if (length(leap) > 0) {
    abort_ambiguous(
      sprintf(
        "The year in row %d of column %s may begin a new era.", rows[leap[1]],
        quoted(name)
      ),
      "Name its era there, as in R1."
    )
  }
}

# A matrix of three numbers for each date, with `seconds` since midnight. Where
# `settled` is 1 they are the year, month and day; otherwise they are as
# written. Days and times of day repeat far more than the two together.
split_dates <- function(text, expected = FALSE) {
  clock <- sprintf("(?i)[ t](?:%s ?)?[0-9]{1,2}:", word("half_day"))
  at <- regexpr(clock, text, perl = TRUE)
  at[at < 0] <- 1e6
  day <- substr(text, 1, at - 1)
  distinct <- unique(day)
  parts <- split_days(distinct, expected)[match(day, distinct), , drop = FALSE]
  seconds <- by_distinct(substr(text, at + 1, 1e6), seconds_of_day)
  parts[is.na(seconds), ] <- NA
  cbind(parts, seconds)
}

split_days <- function(text, expected) {
  parts <- matrix(
    NA_real_, length(text), 4, dimnames = list(NULL, c(1:3, "settled"))
  )
  likely <- which(matches(text, ".{0,24}[0-9a-z][^0-9]+[0-9].{0,24}"))
  weekday <- word("weekday")
  day <- parts_of(
    text[likely], "(?:", weekday, " )?(.*?),? ?", weekday, "?"
  )[, 1]
  for (spelling in list(as_written, with_month_name, with_era, year_first)) {
    found <- spelling(day, expected)
    known <- !is.na(rowSums(found))
    parts[likely[known], ] <- found[known, ]
  }
  parts
}

# 0 for no time at all, and NA for what is not one.
seconds_of_day <- function(text) {
  half <- paste0("(", word("half_day"), ")?")
  parts <- parts_of(
    text, half, " ?([01]?[0-9]|2[0-3]):([0-5][0-9])",
    "(?::([0-5][0-9](?:[.,][0-9]+)?))? ?", half, "z?"
  )
  half <- ifelse(is.na(parts[, 1]), parts[, 5], parts[, 1])
  hour <- as.double(parts[, 2])
  afternoon <- is_word(half, "afternoon")
  hour <- ifelse(is.na(half), hour, hour %% 12 + 12 * afternoon)
  hour[which(!is.na(half) & !afternoon & as.double(parts[, 2]) > 12)] <- NA
  second <- as.double(chartr(",", ".", parts[, 4]))
  seconds <- 3600 * hour + 60 * as.double(parts[, 3]) +
    replace(second, is.na(second), 0)
  replace(seconds, text == "", 0)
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
  parts[which(parts[, 2] > 12 | parts[, 3] > 31), ] <- NA
  digits <- 1e4 * full_year(parts[, 1]) + 100 * parts[, 2] + parts[, 3]
  by_distinct(digits, function(x) {
    as.double(as.Date(sprintf("%08.0f", x), "%Y%m%d"))
  })
}

# The one order in which most dates as written exist, or NA if only the user can
# say. In Japan a short year that comes first may be an era's.
find_date_order <- function(parts, japanese) {
  short <- all(parts[, 3] < 100)
  orders <- c("dmy", "mdy", if (short) "ymd")
  days <- lapply(stats::setNames(nm = orders), days_of, parts = parts)
  existing <- vapply(days, function(x) sum(!is.na(x)), 0)
  best <- days[existing == max(existing)]
  era <- "ymd" %in% names(best) && japanese && any(parts[, 1] <= 64)
  if (length(unique(best)) == 1 && !era) names(best)[1] else NA
}

# Excel counts days from the end of 1899. The range is 1954 to 2099, which no
# count of days at large reaches. 20200401 is the other date that looks a
# number.
days_of_numbers <- function(text, epoch = excel_epoch) {
  number <- parse_numbers(text, ".")
  compact <- as_numbers(
    parts_of(text, "(19[0-9]{2}|20[0-9]{2})([0-9]{2})([0-9]{2})")
  )
  ifelse(
    number >= 20000 & number <= 73050, number - epoch, days_of(compact, "ymd")
  )
}

as_moments <- function(seconds) {
  if (all(seconds %% 86400 == 0, na.rm = TRUE)) {
    .Date(seconds / 86400)
  } else {
    .POSIXct(seconds, "UTC")
  }
}

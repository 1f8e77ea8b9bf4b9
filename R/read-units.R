# Units: in a row of their own, after each number, and of time.

scales <- c(scale_3 = 1e3, scale_4 = 1e4, scale_6 = 1e6)

unit_words <- c("count_unit", "unit", names(scales))

# Anything in brackets is one too, but for a number.
is_unit <- function(text) {
  is_word(text, unit_words, "notation", "bracketed") &
    !matches(text, ".[0-9.,]+.")
}

unbracketed <- function(text) {
  trim(stringi::stri_replace_all_regex(narrow(text), "^[(\\[]|[)\\]]$", ""))
}

scale_of <- function(unit) {
  found <- vapply(names(scales), is_word, TRUE, text = unbracketed(unit))
  prod(scales[found])
}

# Takes off a unit that follows the numbers, if they all have the same. A
# capital letter there, as in 3M, is more likely part of a code.
without_unit <- function(column) {
  worded <- which(
    grepl("[^-0-9., ]", column$plain, perl = TRUE, useBytes = TRUE)
  )
  pattern <- "([-+]?[0-9][0-9.,]*) ?([^0-9.,].*)"
  unit <- parts_of(column$plain[worded[1]], pattern)[2]
  known <- is_word(unit, unit_words) && !matches(unit, "(?-i)[A-Z]")
  if (known && !named_for(column, "label")) {
    parts <- parts_of(column$plain[worded], pattern)
    same <- parts[, 2] %in% unit
    if (all(same | is.na(parts[, 2]))) {
      column$plain[worded[same]] <- parts[same, 1]
      column$unit <- unit
    }
  }
  column
}

# By the name of the column, or NULL. Counts of fish need none.
units_of_measure <- function(columns) {
  units <- unbracketed(vapply(columns, `[[`, "", "unit"))
  names(units) <- vapply(columns, `[[`, "", "name")
  kept <- units != "" &
    !is_word(units, "missing", "count_unit", "notation", names(scales))
  if (any(kept)) units[kept]
}

# A name keeps its words, so the numbers under it keep their scale too.
describe_scales <- function(columns) {
  unlist(lapply(columns, function(column) {
    in_name <- parts_of(narrow(column$name), ".+?[ _(\\[]+(.+?)[)\\]]?")[1]
    if (scale_of(column$unit) > 1) {
      sprintf(
        "Multiplied column %s by %s, for its unit %s.", quoted(column$name),
        format_number(scale_of(column$unit)), quoted(column$unit)
      )
    } else if (scale_of(in_name) > 1) {
      sprintf(
        "Column %s is as typed. Multiply it by %s to get numbers of fish.",
        quoted(column$name), format_number(scale_of(in_name))
      )
    }
  }))
}

# A title or a footnote does not say which columns its unit is for.
describe_scales_aside <- function(cells) {
  any_scale <- paste(vapply(names(scales), word, ""), collapse = "|")
  said <- matches(narrow(cells), sprintf(word("unit_note"), any_scale))
  sprintf(
    "The numbers are as typed, though the file says %s.", excerpt(cells[said])
  )
}

# Durations --------------------------------------------------------------------

# In minutes, from hours:minutes:seconds, or from two parts: hours:minutes,
# unless the column's heading says otherwise.
parse_durations <- function(column) {
  parts <- as_numbers(parts_of(
    column$plain, "([0-9]{1,5}):([0-5][0-9])(?::([0-5][0-9](?:\\.[0-9]+)?))?"
  ))
  short <- is.na(parts[, 3])
  minutes <- 60 * parts[, 1] + parts[, 2] + replace(parts[, 3], short, 0) / 60
  as.difftime(minutes / 60^(short & says_seconds(column)), units = "mins")
}

says_seconds <- function(column) {
  any(is_word(c(column$name, column$unit), "minutes_seconds"))
}

# 9:30 may be a time of day. No survey keeps only to the small hours.
holds_durations <- function(column) {
  hours <- as.double(parse_durations(column), units = "hours")
  named <- named_for(column, "duration") || says_seconds(column)
  mostly(column, !is.na(hours)) && !named_for(column, "label") &&
    (named || !trunc(max(hours, na.rm = TRUE)) %in% 4:23)
}

describe_durations <- function(columns) {
  vapply(columns, function(column) {
    sprintf(
      "Read column %s as %s, and gave it in minutes.", quoted(column$name),
      if (says_seconds(column)) "minutes:seconds" else "hours:minutes"
    )
  }, "")
}

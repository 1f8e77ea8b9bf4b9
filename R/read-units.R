# Units: in a row of their own, after each number, and of time.

scales <- c(scale_3 = 1e3, scale_4 = 1e4, scale_6 = 1e6)

unit_words <- c("count_unit", "unit", names(scales))

# Anything in brackets is one too, but for a number.
is_unit <- function(text) {
  is_word(text, unit_words, "bracketed") & !matches(text, ".[0-9.,]+.")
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
  kept <- units != "" & !is_word(units, "missing", "count_unit", names(scales))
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

# Durations --------------------------------------------------------------------

# In minutes, from hours:minutes or hours:minutes:seconds.
parse_durations <- function(text) {
  parts <- as_numbers(
    parts_of(text, "([0-9]{1,5}):([0-5][0-9])(?::([0-5][0-9](?:\\.[0-9]+)?))?")
  )
  seconds <- replace(parts[, 3], is.na(parts[, 3]), 0)
  as.difftime(60 * parts[, 1] + parts[, 2] + seconds / 60, units = "mins")
}

# 9:30 may be a time of day. No survey keeps only to the small hours.
holds_durations <- function(column) {
  hours <- as.double(parse_durations(column$plain), units = "hours")
  mostly(column, !is.na(hours)) && !named_for(column, "label") &&
    (named_for(column, "duration") || !trunc(
      max(hours, na.rm = TRUE)
    ) %in% 4:23)
}

describe_durations <- function(names) {
  if (length(names) > 0) {
    sprintf(
      "Read column %s as hours:minutes, and gave it in minutes.",
      list_of(quoted(names))
    )
  }
}

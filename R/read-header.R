# Finding the rows that name a table's columns, and making the names. `top` is
# from survey_top(), and `i` counts its rows.

# The first row that spans the table, unless a better one comes before the data.
find_header <- function(top) {
  index <- seq_along(top$rows)
  top$continued <- vapply(index, continues_header, TRUE, top)
  spans <- vapply(index, spans_table, TRUE, top)
  first <- which.max(if (any(spans)) spans else rowSums(top$filled))
  second_lines <- 1 + which(top$continued)
  first <- max(first, setdiff(better_headers(top, spans, first), second_lines))
  if (looks_like_data(first, top)) {
    first <- header_above(first, top)
  }
  top$rows[first:(first - 1 + which.min(
    c(top$continued, FALSE)[first:length(index)]
  ))]
}

# A form or a title can span the table too. The header below it has words, or
# 1, 2, 3, where the data have values.
better_headers <- function(top, spans, first) {
  count <- rowSums(top$filled)
  words <- in_values(top$filled & !top$value, top)
  is_data <- spans & words == 0 & in_values(top$value, top) > 0
  set_off <- c(FALSE, diff(top$rows) > 1)
  worded <- rowSums(top$value) == 0 & words > 0 &
    (set_off | count > count[first] | words >= max(2, sum(top$value_columns)))
  numbered <- seq_along(count) == which.max(is_data) & words[first] > 0 &
    rowSums(top$value)[first] > 0
  numbered[numbered] <- counts_up(top$text[numbered, top$value_columns]) &&
    !counts_up(top$text[first, top$value[first, ]])
  which(spans & (worded | numbered) & cumsum(is_data) < 2)
}

# The name of a column of labels may be left out.
spans_table <- function(i, top) {
  filled <- top$filled[i, ]
  below <- i
  while (top$continued[below]) {
    below <- below + 1
    filled <- filled | top$filled[below, ]
  }
  wanted <- sum(top$body_columns)
  labels <- top$text[i, top$filled[i, ]]
  sum(filled & top$body_columns) >= max(min(2, wanted), wanted - 1) &&
    !any(endsWith(narrow(labels), ":")) && !(i > 1 && is_unit_row(i, top)) &&
    !(length(labels) < wanted && is_word(labels[1], "note", "caption"))
}

# Whether the next row names the columns under a heading that spans several.
continues_header <- function(i, top) {
  if (i >= length(top$rows) || top$rows[i + 1] != top$rows[i] + 1) {
    return(FALSE)
  }
  upper <- top$filled[i, ]
  lower <- top$filled[i + 1, ]
  spread <- any(lower & !upper) || anyDuplicated(top$text[i, upper]) > 0
  years <- matches(narrow(top$text[i, ]), "(19|20)[0-9]{2}") & spread
  if (!all(spread, sum(upper) > 1, !top$value[i, ] | years)) {
    return(FALSE)
  }
  labels <- sub_labels(top$text[i + 1, lower])
  indented <- which.max(upper) < which.max(lower) || anyDuplicated(labels) > 0
  numbers <- labels[is_value(labels)]
  indented && if (length(numbers) == 0) !any(years) else counts_up(numbers)
}

# Kato heads the first of the numbered columns "h=1".
sub_labels <- function(labels) {
  stringi::stri_replace_first_regex(labels, "^\\w ?[=\\uff1d] ?", "")
}

# 1, 2, 3 or a run of days: numbers that can head columns.
counts_up <- function(labels) {
  numbers <- text_to_number(narrow(labels))
  rising <- diff(numbers) == 1 | (numbers[-1] == numbers[1] & diff(numbers) < 0)
  days <- diff(days_of(split_dates(narrow(labels)), "ymd"))
  length(labels) > 1 && (isTRUE(all(rising)) || isTRUE(all(days > 0)))
}

looks_like_data <- function(i, top) {
  columns <- top$value_columns & top$filled[i, ]
  any(columns) && all(top$value[i, columns]) && !top$continued[i] &&
    !counts_up(top$text[i, columns])
}

# A row of words just above the data, which names at least half the columns.
header_above <- function(i, top) {
  named <- if (i > 1 && top$rows[i - 1] == top$rows[i] - 1) top$filled[i - 1, ]
  enough <- sum(named) >= max(2, sum(top$body_columns) / 2)
  if (!enough || any(top$value[i - 1, ])) {
    abort_ambiguous(
      sprintf("Row %d looks like data, with no header above it.", top$rows[i]),
      "Give `header = 0` if there is none, or the number of its row."
    )
  }
  i - 1
}

# Units stand over values. They are mostly known ones, or leave the labels
# blank.
is_unit_row <- function(i, top) {
  if (is.na(i)) {
    return(FALSE)
  }
  text <- top$text[i, ]
  said <- top$filled[i, ] & !is_word(text, "missing")
  known <- is_unit(text)
  labels <- top$body_columns & !top$value_columns
  over_values <- all(
    sum(said) > 1, any(labels), top$value_columns[said], i > 1,
    top$filled[i - 1, said]
  )
  !any(top$value[i, said]) &&
    (over_values || (any(known & top$value_columns) && mean(known[said]) > 0.5))
}

# Names -----------------------------------------------------------------------

# `lines` has a row for each of the header's. Returns the `names`, in which each
# heading is joined to the names below it, and any `units` among them.
column_names <- function(lines) {
  names <- units <- character(ncol(lines))
  for (level in rev(seq_len(nrow(lines)))) {
    labels <- if (level > 1) sub_labels(lines[level, ]) else lines[level, ]
    named_above <- colSums(lines[seq_len(level - 1), , drop = FALSE] != "") > 0
    unit <- is_unit(labels) & ((level > 1 & lines[max(1, level - 1), ] != "") |
      (named_above & matches(narrow(labels), "[(\\[].*")))
    units[unit] <- labels[unit]
    heading <- spread_headings(replace(labels, unit, ""), names)
    names <- paste0(
      heading, ifelse(heading != "" & names != "", "_", ""), names
    )
  }
  list(
    names = stringi::stri_replace_all_regex(names, "\\s*\\n\\s*", " "),
    units = units
  )
}

# A heading is usually typed over the first of its columns, and runs on to the
# next. If the names `below` repeat, or count from 1, they show its span
# wherever it was typed.
spread_headings <- function(labels, below) {
  run <- cumsum(starts_run(below != "") | below == "")
  typed <- cummax(seq_along(labels) * (labels != ""))
  heading <- ifelse(c(0, run)[typed + 1] == run, c("", labels)[typed + 1], "")
  opening <- c(below[below != "" & duplicated(below)], "1")[1]
  span <- cumsum(starts_run(run) | below == opening)
  for (columns in split(seq_along(span), span)) {
    found <- setdiff(labels[columns], "")
    if (below[columns[1]] == opening && length(found) == 1) {
      heading[columns] <- found
    }
  }
  heading
}

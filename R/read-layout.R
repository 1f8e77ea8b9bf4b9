# Finding the table on a sheet: its header, and which rows below it are data.

# The header is looked for among this many rows that hold something.
rows_examined <- 200

# Returns the `header` rows and the `body` rows, and in `aside` the rows that
# hold something else, named by what.
find_table <- function(cells, header, end) {
  filled <- rowSums(cells != "")
  rows <- which(filled > 0 & seq_along(filled) <= (end %||% Inf))
  rows <- rows[!is_rule_row(cells, rows)]
  if (length(rows) == 0) {
    abort_file("The file is empty: it has only blank cells.")
  }
  top <- survey_top(
    cells, utils::head(rows[rows >= min(header %||% 0)], rows_examined)
  )
  header <- header %||% find_header(top)
  body <- rows[rows > max(header)]
  units <- Filter(function(row) is_unit_row(cells[row, ]), utils::head(body, 1))
  body <- setdiff(body, units)
  notes <- if (is.null(end)) find_notes(cells, body, top$value_columns)
  body <- setdiff(body, notes)
  if (length(body) == 0) {
    abort_file(
      sprintf(
        "The file has a header in row %d, but no data below it.", max(header)
      )
    )
  }
  list(
    header = header, body = body, value_columns = top$value_columns,
    aside = list(above = rows[rows < min(header)], units = units, notes = notes)
  )
}

first_filled <- function(cells, rows) {
  part <- cells[rows, , drop = FALSE]
  part[cbind(seq_along(rows), max.col(part != "", "first"))]
}

is_rule_row <- function(cells, rows) {
  ruled <- is_word(first_filled(cells, rows), "rule")
  ruled[ruled] <- vapply(rows[ruled], function(row) {
    all(cells[row, ] == "" | is_word(cells[row, ], "rule"))
  }, TRUE)
  ruled
}

is_unit_row <- function(row) {
  unit <- is_word(row, "unit") & !matches(row, ".[0-9.,]+.")
  any(unit) && all(row == "" | unit | is_word(row, "missing"))
}

# A number, a date, a year or a dash: anything but a word.
is_value <- function(cells) {
  cells[] <- by_distinct(as.vector(cells), function(text) {
    text <- narrow(text)
    is_number_text(text) | is_word(text, "missing") |
      !is.na(split_dates(text)[, 1]) | !is.na(parse_years(text, FALSE))
  })
  cells == "TRUE"
}

# What the first rows look like. The lower half of them tells the table's
# `body_columns` and `value_columns`, since any preamble is in the upper.
survey_top <- function(cells, rows) {
  text <- cells[rows, , drop = FALSE]
  filled <- text != ""
  value <- is_value(text)
  sample <- which(rowSums(filled) >= min(2, max(0, rowSums(filled))))
  sample <- sample[seq_along(sample) > length(sample) / 2]
  in_sample <- function(x) colSums(x[sample, , drop = FALSE])
  list(
    rows = rows, text = text, filled = filled, value = value,
    body_columns = in_sample(filled) > length(sample) / 2,
    value_columns = in_sample(value) >= pmax(1, in_sample(filled) / 2)
  )
}

# The header -------------------------------------------------------------------

# The first row that spans the table, unless a better one comes before the data.
find_header <- function(top) {
  index <- seq_along(top$rows)
  top$continued <- vapply(index, continues_header, TRUE, top)
  spans <- vapply(index, spans_table, TRUE, top)
  count <- rowSums(top$filled)
  first <- which.max(if (any(spans)) spans else count)
  in_values <- function(x) rowSums(x[, top$value_columns, drop = FALSE])
  words <- in_values(top$filled & !top$value)
  is_data <- spans & words == 0 & in_values(top$value) > 0
  set_off <- c(FALSE, diff(top$rows) > 1)
  better <- spans & rowSums(top$value) == 0 & words > 0 & cumsum(is_data) < 2 &
    (set_off | count > count[first] | words >= max(2, sum(top$value_columns)))
  second_lines <- 1 + which(top$continued)
  first <- max(first, setdiff(which(better), second_lines))
  check_not_data(first, top)
  top$rows[first + 0:top$continued[first]]
}

# The name of a column of labels may be left out.
spans_table <- function(i, top) {
  filled <- top$filled[i, ]
  if (top$continued[i]) {
    filled <- filled | top$filled[i + 1, ]
  }
  wanted <- sum(top$body_columns)
  labels <- top$text[i, top$filled[i, ]]
  sum(filled & top$body_columns) >= max(min(2, wanted), wanted - 1) &&
    !any(endsWith(narrow(labels), ":")) && !is_unit_row(labels) &&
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
  if (!all(spread, sum(upper) > 1, !top$value[i, ])) {
    return(FALSE)
  }
  labels <- sub_labels(top$text[i + 1, lower])
  indented <- which.max(upper) < which.max(lower) || anyDuplicated(labels) > 0
  numbers <- labels[is_value(labels)]
  indented && (length(numbers) == 0 || counts_up(numbers))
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

check_not_data <- function(i, top) {
  columns <- top$value_columns & top$filled[i, ]
  numeric <- any(columns) && all(top$value[i, columns])
  if (numeric && !counts_up(top$text[i, columns])) {
    abort_ambiguous(
      sprintf("Row %d looks like data, with no header above it.", top$rows[i]),
      "Give `header = 0` if there is none, or the number of its row."
    )
  }
}

# A heading over several columns is joined to each of their names.
column_names <- function(cells, header) {
  if (max(header) == 0) {
    return(character(ncol(cells)))
  }
  upper <- cells[header[1], ]
  lower <- sub_labels(cells[header[length(header)], ])
  lower[upper != "" & is_word(lower, "unit")] <- ""
  heading <- c("", upper)[cummax(seq_along(upper) * (upper != "")) + 1]
  joined <- ifelse(heading == "", lower, paste(heading, lower, sep = "_"))
  names <- if (length(header) > 1) ifelse(lower == "", upper, joined) else upper
  stringi::stri_replace_all_regex(names, "\\s*\\n\\s*", " ")
}

# Notes ------------------------------------------------------------------------

is_note <- function(text, ...) {
  # "#12" is a label.
  is_word(text, "note", ...) & !matches(text, "#\\S*")
}

# Those with a mark and a row to themselves, and those that trail the table.
find_notes <- function(cells, body, value_columns) {
  part <- cells[body, , drop = FALSE]
  count <- rowSums(part != "")
  label <- first_filled(cells, body)
  lone <- count == 1 & max(0, count) > 1
  last <- utils::tail(seq_along(body), rows_examined)
  ending <- part[last, , drop = FALSE]
  signed <- is_note(label[last], "caption")
  after_gap <- c(FALSE, diff(body) > 1)[last] & any(value_columns)
  long <- lone[last] & !is_label(label[last], part, count, value_columns)
  wordy <- rowSums(is_value(ending)) == 0 & !echoes_above(ending)
  at_end <- rev(cumprod(rev(wordy | signed))) == 1
  begun <- cumsum(at_end & (signed | after_gap | long)) > 0
  body[union(which(lone)[is_note(label[lone])], last[begun])]
}

# A row that repeats a cell of an earlier one, such as a species, is data.
echoes_above <- function(part) {
  again <- vapply(seq_len(ncol(part)), function(j) {
    duplicated(part[, j]) & part[, j] != ""
  }, logical(nrow(part)))
  rowSums(matrix(again, nrow(part))) > 0
}

# A site with no data is a row like the others, if its name is like theirs.
is_label <- function(text, part, count, value_columns) {
  column <- which.max(colSums(part != "") > 0)
  others <- unique(part[count > 1, column])
  !value_columns[column] & nchar(text) <= 2 + max(0, nchar(others))
}

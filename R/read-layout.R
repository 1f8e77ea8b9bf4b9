# Finding the table on a sheet: its columns, its header, and which rows below it
# are data.

# The header is looked for among this many rows that hold something.
rows_examined <- 200

# Returns the `header` rows and the `body` rows, the columns that are `beside`
# the table, and in `aside` the rows that hold something else, named by what.
find_table <- function(sheet, header, end) {
  beside <- columns_beside(sheet, header, end)
  main <- sheet$columns[!beside]
  filled <- count_filled(main)
  apart <- if (any(beside)) {
    which(filled == 0 & count_filled(sheet$columns[beside]) > 0)
  }
  filled[rule_rows(main)] <- 0L
  rows <- which(utils::head(filled, end %||% Inf) > 0)
  if (length(rows) == 0) {
    abort_file("The file is empty: it has only blank cells.")
  }
  first <- utils::head(rows[rows >= min(header %||% 0)], rows_examined)
  top <- survey_top(cells_of(main, first), first)
  header <- header %||% find_header(top)
  body <- rows[rows > max(header)]
  units <- Filter(function(row) is_unit_row(match(row, first), top), body[1])
  notes <- if (is.null(end)) find_notes(main, body, filled[body], top)
  aside <- c(units, notes)
  list(
    header = header, beside = beside,
    body = if (length(aside) > 0) body[!body %in% aside] else body,
    aside = list(
      above = rows[rows < min(header)], units = units, notes = notes,
      beside = apart[apart <= (end %||% Inf)]
    )
  )
}

# Some rows as a matrix.
cells_of <- function(columns, rows) {
  cells <- lapply(columns, function(column) as.character(column[rows]))
  matrix(as.character(unlist(cells)), ncol = length(columns))
}

count_filled <- function(columns) {
  gappy <- Filter(function(column) !all(nzchar(levels(column))), columns)
  full <- rep(length(columns) - length(gappy), max(0, lengths(columns)))
  Reduce(function(count, column) count + is_filled(column), gappy, full)
}

is_filled <- function(column) {
  nzchar(levels(column))[column]
}

first_filled <- function(cells) {
  cells[cbind(seq_len(nrow(cells)), max.col(cells != "", "first"))]
}

# Empty columns split a sheet into blocks. Those to the right of the fullest may
# be tables of their own, and have no say in which rows are data.
columns_beside <- function(sheet, header, end) {
  above <- seq_len(max(0, min(header %||% 0) - 1))
  filled <- vapply(sheet$columns, function(column) {
    if (!is.null(end) || length(above) > 0) {
      column <- column[setdiff(seq_len(min(end, length(column))), above)]
    }
    sum(tabulate(column, nlevels(column))[nzchar(levels(column))])
  }, 0)
  block <- cumsum(filled == 0)
  filled > 0 & block > block[which.max(stats::ave(filled, block, FUN = sum))]
}

rule_rows <- function(columns) {
  rows <- unique(as.integer(unlist(lapply(columns, find_word, "rule"))))
  cells <- cells_of(columns, rows)
  rows[rowSums(cells != "" & !is_word(cells, "rule")) == 0]
}

# A number, a date, a year or a dash: anything but a word.
is_value <- function(cells) {
  values <- by_distinct(as.vector(cells), function(text) {
    text <- narrow(text)
    is_number_text(text) | is_word(text, "missing") |
      !is.na(split_dates(text)[, 1]) | !is.na(parse_years(text, FALSE))
  })
  structure(values, dim = dim(cells))
}

# What the first rows look like. The lower half of them tells the table's
# `body_columns` and `value_columns`, since any preamble is in the upper.
survey_top <- function(text, rows) {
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

# The rows of `x` summed over the columns that hold values.
in_values <- function(x, top) {
  rowSums(x[, top$value_columns, drop = FALSE])
}

# Notes ------------------------------------------------------------------------

is_note <- function(text, ...) {
  # "#12" is a label.
  is_word(text, "note", ...) & !matches(text, "#\\S*")
}

# Those with a mark and a row to themselves, and those that trail the table.
find_notes <- function(columns, body, filled, top) {
  lone <- body[filled == 1 & max(0, filled) > 1]
  marked <- lone[is_note(first_filled(cells_of(columns, lone)))]
  last <- utils::tail(seq_along(body), rows_examined)
  ending <- cells_of(columns, body[last])
  signed <- is_note(first_filled(ending), "caption")
  after_gap <- c(FALSE, diff(body[last]) > 1) & any(top$value_columns)
  wordy <- rowSums(is_value(ending)) == 0 & !echoes_above(ending)
  unlike <- (wordy | signed) & !resembles_data(ending, signed, top)
  at_end <- rev(cumprod(rev(unlike))) == 1
  begun <- cumsum(at_end & (signed | after_gap | body[last] %in% lone)) > 0
  union(marked, body[last][begun])
}

# A row that repeats a cell of an earlier one, such as a species, is data.
echoes_above <- function(part) {
  again <- vapply(seq_len(ncol(part)), function(j) {
    duplicated(part[, j]) & part[, j] != ""
  }, logical(nrow(part)))
  rowSums(matrix(again, nrow(part))) > 0
}

# Data have no words where the other rows have values. A row with no values
# must also be full, or start with a blank, or have labels as short as theirs.
resembles_data <- function(part, signed, top) {
  filled <- part != ""
  value <- is_value(part)
  full <- rowSums(filled) >= max(2, sum(top$body_columns))
  sure <- in_values(value, top) > 0 | full
  longest <- apply(nchar(part) * sure, 2, max, 0)
  short <- rowSums(nchar(part) > 2 + longest[col(part)]) == 0
  indented <- !filled[, which.max(colSums(top$filled) > 0)]
  in_values(filled & !value, top) == 0 & (sure | (!signed & (short | indented)))
}

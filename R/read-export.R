# A table that a program wrote, as write.csv() does, with its names and text in
# quotes. It has no titles, notes or ditto marks, and its text is as it stands.

# Whether each column is in quotes, or NULL if this is no such table.
quoted_columns <- function(csv) {
  rows <- csv$widths[-1]
  regular <- length(rows) > 0 && all(rows == rows[1]) &&
    (rows[1] - csv$widths[1]) %in% 0:1
  if (!regular || !startsWith(csv$text, "\"")) {
    return(NULL)
  }
  start <- substr(csv$text, 1, 50000 + 500 * rows[1])
  outline <- stringi::stri_replace_all_regex(
    start, paste0(quoted_field, "?"), "\""
  )
  lines <- stringi::stri_split_fixed(outline, "\n")[[1]]
  lines <- utils::head(lines, if (start == csv$text) length(rows) + 1 else -1)
  cells <- stringi::stri_split_fixed(lines, csv$sep, simplify = TRUE)
  body <- cells[-1, , drop = FALSE]
  quoted <- colSums(body == "\"") > 0
  bare <- colSums(body != "\"" & body != "" & body != "NA") > 0
  named <- all(cells[1, seq_len(csv$widths[1])] == "\"")
  if (named && nrow(body) > 0 && !any(quoted & bare)) quoted
}

# A spreadsheet can put numbers in quotes too, and then they show nothing.
is_export <- function(sheet, header) {
  if (is.null(sheet$quoted) || !all(header == 1)) {
    return(FALSE)
  }
  names <- export_names(sheet)
  numeric <- vapply(sheet$columns[names != ""], function(column) {
    text <- as.character(utils::head(column, rows_examined))[-1]
    text <- text[!text %in% c(NA, "")]
    length(text) > 0 && mean(is_canonical(text)) > 0.5
  }, TRUE)
  titled <- sheet$widths[1] == 1 && length(names) == 2 &&
    !has_row_numbers(sheet)
  all(names[-1] != "", !titled) && !(all(sheet$quoted) && any(numeric))
}

# write.table() gives its row names no heading, not even an empty one.
export_names <- function(sheet) {
  names <- cells_of(sheet$columns, 1)[seq_len(sheet$widths[1])]
  c(rep("", length(sheet$columns) - length(names)), names)
}

has_row_numbers <- function(sheet) {
  labels <- sheet$columns[[1]]
  sheet$widths[1] < sheet$widths[2] &&
    identical(as.character(labels[-1]), as.character(seq_along(labels[-1])))
}

# The same as cut_out_table(), with whether each column is `quoted`.
export_table <- function(sheet, options) {
  used <- seq(1 + has_row_numbers(sheet), length(sheet$columns))
  rows <- seq_len(min(options$end, length(sheet$widths)))[-1]
  check_has_data(rows, 1)
  table <- name_table(list(
    columns = lapply(sheet$columns[used], take_cells, rows), rows = rows,
    positions = used, names = export_names(sheet)[used],
    quoted = sheet$quoted[used]
  ))
  table <- repeat_values(table, options$fill, dittos = FALSE)
  if (options$keep_totals) table else drop_totals(table, labels = FALSE)
}

# Quotes say that a column is text. It is converted only if nothing is lost by
# that, or if its name says what it must hold.
exported_type <- function(column, type) {
  filled <- length(column$text) > 0 && mean(!is.na(column$index)) > 0.5
  converts <- switch(type,
    number = named_for(column, c("count", "duration")) ||
      (filled && all(is_canonical(column$text))),
    date = named_for(column, "date") ||
      (filled && !anyNA(days_of(split_dates(column$plain), "ymd"))),
    year = named_for(column, "year"),
    duration = named_for(column, "duration"),
    FALSE
  )
  if (converts) type else "verbatim"
}

# A program writes numbers that R can read, and never groups their thousands.
# Among semicolons, though, a point may be a spreadsheet's.
is_plain_export <- function(column, sep) {
  text <- column$text
  !named_for(column, c("id", "date")) && !is_numbering(column) &&
    !any(matches_quickly(text, "0[0-9].*|[0-9]{16,}")) &&
    !(sep == ";" && any(is_two_way(text) & !grepl(",", text))) &&
    !anyNA(exported_numbers(column))
}

exported_numbers <- function(column) {
  text_to_number(sub(",", ".", column$text, fixed = TRUE))
}

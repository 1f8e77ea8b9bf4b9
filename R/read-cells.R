# From a file's bytes to its sheet: `cells`, a matrix of trimmed text with ""
# for blanks, laid out as a spreadsheet would show it, and for a text file the
# `sep` that split it and the `widths` of its rows, in cells.

most_rows <- 5e6
most_columns <- 2000
most_sheet_cells <- 5e7

read_sheet <- function(path, sheet, encoding, sep) {
  bytes <- read_bytes(path)
  format <- workbook_format(bytes)
  if (!is.null(format)) {
    return(list(cells = read_workbook(bytes, format, sheet)))
  }
  if (!is.null(sheet)) {
    abort_usage("`sheet` is for Excel workbooks, but this is a text file.")
  }
  read_delimited(decode_text(bytes, encoding), check_sep(sep))
}

check_sheet_size <- function(rows, columns) {
  check_limit(rows, most_rows, "rows")
  check_limit(columns, most_columns, "columns")
  check_limit(as.double(rows) * columns, most_sheet_cells, "cells")
}

as_cells <- function(columns) {
  trimmed <- lapply(unname(columns), trim)
  matrix(as.character(unlist(trimmed)), ncol = length(columns))
}

# Delimited text, which scan() parses ------------------------------------------

separators <- c("\t", ";", "|", ",")

check_sep <- function(sep) {
  if (!is.null(sep)) check_choice(sep, c(separators, " "), "sep")
}

read_delimited <- function(text, sep) {
  check_limit(stringi::stri_count_fixed(text, "\n"), most_rows, "lines")
  start <- stringi::stri_sub(text, 1, 50000)
  if (matches(start, "\\s*<(!doctype|html|table|\\?xml).*")) {
    abort_file(
      "This is a web page or XML, whatever its name says.",
      "Open it in a spreadsheet, and save it as CSV or xlsx."
    )
  }
  # Excel takes a first line such as "sep=;" as an instruction.
  declared <- stringi::stri_match_first_regex(
    start, "^\"?sep=([\\t;|,])\"?\\n"
  )[2]
  if (!is.na(declared)) {
    text <- stringi::stri_replace_first_regex(text, "^.*", "")
  }
  sep <- sep %||% if (is.na(declared)) find_separator(start) else declared
  split_fields(guard_quotes(text, sep), sep)
}

# The right separator leaves the others only inside numbers and prose. A header
# has neither, and so tips the balance.
find_separator <- function(start) {
  unquoted <- stringi::stri_replace_all_regex(start, "\"[^\"]*\"", "x")
  lines <- trim(stringi::stri_split_lines1(unquoted))
  lines <- utils::head(lines[lines != ""], 200)
  misfits <- vapply(separators, function(sep) {
    fields <- stringi::stri_split_fixed(lines, sep)
    text <- trim(as.character(unlist(fields)))
    left <- stringi::stri_detect_regex(text, "[\\t;|,]") &
      !is_number_text(narrow(text))
    length(unique(rep(seq_along(fields), lengths(fields))[left]))
  }, 0)
  sep <- separators[which.min(misfits)]
  words <- stringi::stri_count_regex(lines, "\\S+")
  one_column <- !any(stringi::stri_detect_fixed(lines, sep))
  spaced <- one_column && length(lines) > 1 && mean(words > 1) > 0.9
  if (spaced) " " else sep
}

# A private character, to stand for a quotation mark that is only text.
literal_quote <- "\ue022"

# scan() would open a quotation at the inch mark in `5" mesh`, or at a mark that
# is never closed, and swallow the rows that follow.
guard_quotes <- function(text, sep) {
  if (!stringi::stri_detect_fixed(text, "\"")) {
    return(text)
  }
  edge <- paste0("[^\\", sep, "\\n]")
  # A mark that stands alone in its cell is a ditto.
  opening <- sprintf("(?<!%1$s) *+%%s(?=%1$s)", edge)
  field <- paste0(
    sprintf(opening, "\""), "(?:[^\"]++|\"\")*+\" *(?!", edge, ")"
  )
  guarded <- gsub(
    paste0(field, "(*SKIP)(*FAIL)|\""), literal_quote, text, perl = TRUE,
    useBytes = TRUE
  )
  Encoding(guarded) <- "UTF-8"
  unclosed <- paste0(
    sprintf(opening, literal_quote), "[^", literal_quote, "\\n]*+(?![^\\n])"
  )
  open <- stringi::stri_locate_first_regex(guarded, unclosed)[1]
  if (!is.na(open)) {
    abort_file(
      sprintf(
        "A quotation mark on line %d is never closed.", line_at(guarded, open)
      ),
      "Close it, or delete it."
    )
  }
  guarded
}

line_at <- function(text, position) {
  stringi::stri_count_fixed(stringi::stri_sub(text, 1, position), "\n") + 1L
}

split_fields <- function(text, sep) {
  from_text <- function(read, ...) {
    source <- rawConnection(c(charToRaw(text), charToRaw("\n")))
    on.exit(close(source))
    read(
      source, ..., sep = if (sep == " ") "" else sep, quote = "\"",
      comment.char = "", blank.lines.skip = FALSE
    )
  }
  widths <- from_text(utils::count.fields)
  # A line that ends inside a quotation has no count of its own.
  widths <- widths[!is.na(widths)]
  width <- max(1, widths)
  check_sheet_size(length(widths), width)
  columns <- from_text(
    scan, what = rep(list(""), width), fill = TRUE, multi.line = FALSE,
    nmax = length(widths), na.strings = character(), encoding = "UTF-8",
    quiet = TRUE
  )
  if (stringi::stri_detect_fixed(text, literal_quote)) {
    columns <- lapply(
      columns, stringi::stri_replace_all_fixed, literal_quote, "\""
    )
  }
  list(cells = as_cells(columns), sep = sep, widths = widths)
}

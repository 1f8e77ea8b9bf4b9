# From a file's bytes to its sheet, laid out as a spreadsheet would show it:
#
# columns  A list from as_column().
# sep      What split a text file, or "workbook".
# widths   For a text file, the cells in each row.
# quoted   For a table that a program wrote, whether each column is in quotes.
# epoch    The serial number of the first of January 1970.
# remarks  For the user.

# A larger table would take several gigabytes while it is still text.
most_rows <- 5e6
most_columns <- 2000
most_sheet_cells <- 5e7

read_sheet <- function(path, sheet, encoding, sep) {
  bytes <- read_bytes(path)
  format <- workbook_format(bytes)
  if (!is.null(format)) {
    return(read_workbook(bytes, format, sheet))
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

# Delimited text ---------------------------------------------------------------

separators <- c("\t", ";", "|", ",")

check_sep <- function(sep) {
  if (!is.null(sep)) check_choice(sep, c(separators, " "), "sep")
}

read_delimited <- function(text, sep) {
  text <- with_line_feeds(text)
  lines <- stringi::stri_count_fixed(text, "\n")
  check_limit(lines, most_rows, "lines")
  start <- substr(text, 1, 50000)
  if (matches(start, "\\s*<(!doctype|html|table|\\?xml).*")) {
    abort_file(
      "This is a web page or XML, whatever its name says.",
      "Open it in a spreadsheet, and save it as CSV or xlsx."
    )
  }
  # Excel takes a first line such as "sep=;" as an instruction.
  declared <- parts_of(start, "\"?sep=([\\t;|,])\"?\\n.*")[1]
  if (!is.na(declared)) {
    text <- replace_bytes(text, "\\A.*", "")
  }
  sep <- sep %||% if (is.na(declared)) find_separator(start) else declared
  # The first lines are enough to refuse a file that is far too large.
  if (sep != " " && nchar(start) == 50000) {
    check_sheet_size(lines, commonest(record_widths(start, sep)))
  }
  csv <- as_standard_csv(text, sep)
  check_sheet_size(length(csv$widths), max(csv$widths))
  list(
    columns = split_fields(csv), sep = sep, widths = csv$widths,
    quoted = quoted_columns(csv), epoch = excel_epoch
  )
}

# If lines end in a bare line feed, a carriage return in quotes is only text.
with_line_feeds <- function(text) {
  if (!has_bytes(text, "\\r")) {
    return(text)
  }
  in_quotes <- sprintf(
    "(?<![^\\s,;|])%s(?![^\\s,;|])(*SKIP)(*FAIL)|", any_quoted_field
  )
  bare <- has_bytes(text, "\\A[^\\r\\n]*+\\n")
  replace_bytes(text, paste0(if (bare) in_quotes, line_end), "\n")
}

# The right separator leaves the others only inside numbers and prose. A header
# has neither, and so tips the balance.
find_separator <- function(start) {
  # write.table() shows it between two names, or after the first row name.
  shown <- parts_of(
    start, any_quoted_field, "(?:\\n\"1\"|(?=.\"))([\\t;|, ]).*"
  )[1]
  if (!is.na(shown)) {
    return(shown)
  }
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

# fread() guesses at a table's width, and at rows to skip. A first line that is
# as wide as any other leaves it nothing to guess. Its first name also shows
# whether this version undoes doubled quotation marks.
split_fields <- function(csv) {
  path <- tempfile()
  on.exit(unlink(path))
  width <- max(csv$widths)
  names <- c("\"a\"\"b\"", rep("x", max(1, width - 1)))
  header <- paste(names, collapse = csv$sep)
  sink <- file(path, "wb")
  writeLines(c(header, csv$text), sink, useBytes = TRUE)
  close(sink)
  table <- data.table::fread(
    file = path, sep = csv$sep, quote = "\"", dec = ".", header = TRUE,
    skip = 0, colClasses = "character", na.strings = "NA", strip.white = FALSE,
    fill = TRUE, blank.lines.skip = FALSE, nrows = length(csv$widths),
    encoding = "UTF-8", showProgress = FALSE, data.table = FALSE, nThread = 1
  )
  columns <- lapply(unname(as.list(table)[seq_len(width)]), as_column)
  if (names(table)[1] != "a\"\"b" || !has_bytes(csv$text, "\"\"")) {
    return(columns)
  }
  lapply(columns, function(column) {
    text <- stringi::stri_replace_all_fixed(levels(column), "\"\"", "\"")
    with_levels(column, text)
  })
}

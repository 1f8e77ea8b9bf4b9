#' Read a table from a lab's own file
#'
#' Reads a CSV, TSV or Excel file as it was saved, and gives a plain data frame
#' that the `fit_*()` functions take. It works out the encoding, the separator,
#' where the table lies and what each column holds. Where a file can be read in
#' two ways it stops, and names the cell and the argument that settles it.
#'
#' @section Files:
#' Text can be split by commas, tabs, semicolons, bars or spaces. It can be in
#' UTF-8, UTF-16, CP932 (Shift JIS), EUC-JP, ISO-2022-JP or Windows-1252; give
#' `encoding` for any other. Chinese and Korean code pages need it even if no
#' error says so, since they can pass for Japanese. Workbooks (xlsx and xls)
#' need the readxl package.
#'
#' A file that keeps to RFC 4180 is split exactly as that says. In any other, a
#' quotation mark may follow a backslash, stand for inches, or alone be a ditto.
#'
#' A table with its names and text in quotes, as [write.csv()] and
#' [write.table()] save one, has no titles or notes, and its text comes back as
#' it stands.
#'
#' An xlsx workbook gives what its cells store, but for errors such as `#REF!`,
#' numbers shown with leading zeros, and dates shown in an era. Hidden sheets
#' and charts are passed over; hidden rows are read, with a message. The older
#' xls format does not show these things to saiho: an error there is a blank.
#'
#' @section Rows:
#' Titles above the header, a row of units, footnotes, and rows of totals or
#' statistics are set aside. One message lists them. A row that looks like the
#' others is data, whatever its first word. Sums alone never make a total: it
#' must also have a label, or lack the pass or site that the others have.
#' Columns beyond an empty one are kept, but have no say in which rows are data.
#' Empty rows and unnamed empty columns are dropped. In a table of one column,
#' though, a blank is a missing value.
#'
#' Column names are kept as they are. A heading that spans several columns is
#' joined to the names below it, as in `trout_1`. A column with no name is
#' called after its letter, as in `column_C`. A ditto mark takes the value
#' above.
#'
#' @section Columns:
#' * Blanks, dashes, `NA`, `N/A`, `#N/A` and a lone dot are missing. A message
#'   names such marks among numbers, since a dash may mean 0.
#' * **Numbers** can have full-width digits, thousands separators and a decimal
#'   comma. A word among them is an error that names its row.
#' * **Units** can stand in a row under the names, or after each number, as in
#'   `12 cm`. Those of measure are kept in the attribute `"units"`. One that
#'   scales, such as thousands, is applied, unless it is part of the name.
#' * **Text** keeps every character, but for spaces around it, and the width of
#'   the letters and digits in a code such as `A001`. A column is text if it is
#'   named for tags or capture histories, has any cell such as `00123` or `1E5`,
#'   or numbers its sites as 1.1 and 1.10.
#' * **Durations** such as `0:30` or `26:15` are hours and minutes, and become a
#'   `difftime` in minutes. A heading can say `mm:ss` instead. Those that could
#'   be times of day stay text, unless the column is named for effort.
#' * **Dates** can be year first, have a month's name, or use a Japanese era, as
#'   in `H20/4/1`. `3/4/2020` needs `date_order`, unless only one order suits
#'   the whole column. A year of two digits is from 1950 to 2049. Excel's serial
#'   numbers and `20200401` are dates among other dates, or in a column named
#'   for dates. With times of day, by either clock, the column is `POSIXct` in
#'   UTC.
#' * **Years** of an era become Western years. An era holds for the rows below
#'   it. A fiscal year takes the number of the year in which it begins. A bare
#'   `H20` is a year only in a column named for years.
#'
#' `vignette("your-data")` shows the Japanese spellings.
#'
#' @section Limits:
#' A file can have up to 500 MB, 5 million rows, 2,000 columns and 50 million
#' cells. Time and memory grow in proportion to its size.
#'
#' @param path The file.
#' @param sheet For a workbook: a sheet's name or number. By default, the first
#'   that is shown and holds anything.
#' @param header The number of the row that names the columns, several if the
#'   names take several rows, or 0 if there are none.
#' @param end The number of the table's last row. Given it, no row is taken for
#'   a footnote.
#' @param keep_totals Whether to keep rows that look like totals.
#' @param types What some columns hold, by name: `"text"`, `"number"`, `"date"`,
#'   `"year"` or `"duration"`, as in `c(plot = "text")`.
#' @param na Further words that mean a missing value.
#' @param fill Names of columns in which a blank stands for the value above, as
#'   it does under a merged cell.
#' @param encoding The encoding of a text file that has no byte-order mark.
#' @param sep What separates its cells: `","`, `"\t"`, `";"`, `"|"` or `" "`.
#' @param decimal The decimal mark, `"."` or `","`.
#' @param date_order `"dmy"`, `"mdy"` or `"ymd"`, for dates that do not show it.
#' @param zero Words that mean 0 among numbers, such as `"-"` for any dash.
#' @return A data frame.
#' @seealso [read_inp()] for program MARK's files, and [tally_catches()] for a
#'   log with a row for each fish.
#' @examples
#' path <- tempfile(fileext = ".csv")
#' writeLines(c(
#'   "Upper reach, spring survey", "", "date;pass;trout", "H30/4/1;1;90",
#'   "H30/4/1;2;55", "H30/4/2;3;42", "Total;;187"
#' ), path)
#' survey <- read_survey(path)
#' survey
#' fit_depletion(trout, data = survey)
#' unlink(path)
#' @export
read_survey <- function(path, sheet = NULL, header = NULL, end = NULL,
                        types = NULL, na = NULL, fill = NULL, encoding = NULL,
                        sep = NULL, decimal = NULL, date_order = NULL,
                        keep_totals = FALSE, zero = NULL) {
  check_given(path = missing(path))
  options <- list(
    na = check_words(na, "na"), zero = check_words(zero, "zero"),
    fill = check_words(fill, "fill"),
    end = if (!is.null(end)) check_count(end, "end"),
    keep_totals = check_flag(keep_totals, "keep_totals"),
    decimal = if (!is.null(decimal)) {
      check_choice(decimal, c(".", ","), "decimal")
    },
    date_order = if (!is.null(date_order)) {
      check_choice(date_order, c("dmy", "mdy", "ymd"), "date_order")
    }
  )
  found <- read_sheet(path, sheet, encoding, sep)
  options$header <- check_header(header, max(0, lengths(found$columns)))
  exported <- is_export(found, options$header)
  cut_out <- if (exported) export_table else cut_out_table
  table <- cut_out(found, options)
  found$columns <- NULL
  result <- as_typed_frame(table, types, options, found)
  remarks <- c(found$remarks, table$remarks, result$remarks)
  if (length(remarks) > 0) {
    inform_saiho(remarks[1], remarks[-1])
  }
  result$data
}

check_words <- function(x, name) {
  if (!is.null(x) && (!(is.character(x) || is.numeric(x)) || anyNA(x))) {
    abort_argument(name, "text", x)
  }
  as_utf8(as.character(x))
}

check_header <- function(header, rows) {
  if (is.null(header) || isTRUE(header)) {
    return(NULL)
  }
  header <- check_numbers(
    if (isFALSE(header)) 0 else header, "header", 0, rows, whole = TRUE
  )
  if (length(header) > 1 && (header[1] == 0 || any(diff(header) != 1))) {
    abort_argument("header", "one row, or several adjacent ones", header)
  }
  header
}

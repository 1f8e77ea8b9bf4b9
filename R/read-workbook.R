# From an Excel workbook to its sheet of text, by way of readxl.

# By its first bytes, since a file's name often lies.
workbook_format <- function(bytes) {
  if (starts_with(bytes, 0x50, 0x4B, 0x03, 0x04)) {
    "xlsx"
  } else if (starts_with(bytes, 0xD0, 0xCF, 0x11, 0xE0)) {
    "xls"
  }
}

read_workbook <- function(bytes, format, sheet) {
  if (!requireNamespace("readxl", quietly = TRUE)) {
    abort_unsupported(
      "Reading an Excel workbook needs the readxl package.",
      "Run `install.packages(\"readxl\")`, or save the sheet as CSV."
    )
  }
  # readxl cannot open every name in every locale, so it gets a copy.
  path <- tempfile(fileext = paste0(".", format))
  on.exit(unlink(path))
  writeBin(bytes, path)
  book <- from_workbook(
    if (format == "xlsx") survey_xlsx(path) else survey_xls(path, bytes)
  )
  sheet <- from_workbook(choose_sheet(sheet, book$sheets, path))
  facts <- if (format == "xlsx") from_workbook(xlsx_facts(book, sheet))
  columns <- from_workbook(readxl::read_excel(
    path, sheet,
    range = readxl::cell_limits(c(1, 1), c(NA, NA)),
    col_names = FALSE, col_types = "list", .name_repair = "minimal",
    progress = FALSE
  ))
  check_sheet_size(nrow(columns), ncol(columns))
  columns <- lapply(unname(as.list(columns)), workbook_text, book$epoch)
  columns <- lapply(as_shown(columns, facts$cells, book$epoch), as_column)
  list(
    columns = columns, sep = "workbook", epoch = book$epoch,
    remarks = describe_hidden_rows(facts$hidden, columns)
  )
}

# Workbooks from an old Mac count their days from 1904.
epoch_of <- function(from_1904) {
  excel_epoch - 1462 * from_1904
}

# The older format is searched only for the record that says so.
survey_xls <- function(path, bytes) {
  mode <- grepRaw(as.raw(c(0x22, 0, 2, 0, 1, 0)), bytes, fixed = TRUE)
  names <- readxl::excel_sheets(path)
  list(
    sheets = list(name = names, shown = rep(TRUE, length(names))),
    epoch = epoch_of(length(mode) > 0)
  )
}

describe_hidden_rows <- function(rows, columns) {
  rows <- rows[rows <= max(0, lengths(columns))]
  rows <- rows[count_filled(lapply(columns, `[`, rows)) > 0]
  if (length(rows) > 0) {
    sprintf(
      "Row %s is hidden in Excel, but was read. Delete it if it is not data.",
      list_of(rows)
    )
  }
}

from_workbook <- function(code) {
  withCallingHandlers(suppressWarnings(code), error = function(cause) {
    if (!inherits(cause, "saiho_error")) {
      abort_file(
        "This binary file cannot be opened as an Excel workbook.",
        "It may be damaged, locked by a password, or of another kind.",
        "Open it in the program that made it, and save it as CSV or xlsx."
      )
    }
  })
}

# By default, the first that is shown and holds anything.
choose_sheet <- function(sheet, sheets, path) {
  if (!is.null(sheet)) {
    return(named_sheet(sheet, sheets))
  }
  used <- Filter(function(i) {
    length(sheets$name) == 1 || 0 < tryCatch(
      ncol(readxl::read_excel(path, i, n_max = 0, .name_repair = "minimal")),
      # A chart has a tab of its own, but no cells.
      error = function(cause) 0
    )
  }, seq_along(sheets$name))
  chosen <- c(used[sheets$shown[used]], used, 1)[1]
  others <- setdiff(used, chosen)
  if (length(others) > 0) {
    names <- paste0(quoted(sheets$name), ifelse(sheets$shown, "", " (hidden)"))
    inform_saiho(
      sprintf("Read the sheet %s.", names[chosen]),
      sprintf("Use `sheet` for %s.", list_of(names[others], "or"))
    )
  }
  chosen
}

named_sheet <- function(sheet, sheets) {
  index <- sheet
  if (rlang::is_string(sheet)) {
    index <- match(as_utf8(sheet), sheets$name)
  }
  if (!is_number(index) || !index %in% seq_along(sheets$name)) {
    wanted <- paste0(list_of(quoted(sheets$name), "or", 20), ", or its number")
    abort_argument("sheet", wanted, sheet)
  }
  if (isTRUE(sheets$chart[index])) {
    abort_file(sprintf("The sheet %s is a chart.", quoted(sheets$name[index])))
  }
  index
}

# Numbers keep the 15 digits that Excel does.
workbook_text <- function(column, epoch) {
  type <- vapply(column, typeof, "")
  dated <- vapply(column, is.object, TRUE)
  values <- function(kept) unlist(column[kept], use.names = FALSE)
  text <- character(length(column))
  text[type != "double"] <- as.character(values(type != "double"))
  number <- type == "double" & !dated
  text[number] <- sprintf("%.15g", values(number))
  text[dated] <- moment_text(as.double(values(dated)), epoch)
  replace(text, is.na(text), "")
}

# Dates are spelt year first. Excel keeps a duration, or a time of day, as a
# moment in the first weeks of its calendar, which in 1900 are a day out.
moment_text <- function(seconds, epoch) {
  seconds <- round(seconds, 3)
  since <- seconds + 86400 * (epoch - (epoch == excel_epoch))
  clock <- function(x) {
    text <- sprintf(
      "%02.0f:%02.0f:%06.3f", x %/% 3600, x %% 3600 %/% 60, x %% 60
    )
    sub("[.]000$", "", text)
  }
  day <- by_distinct(seconds %/% 86400, function(x) format(.Date(x)))
  text <- sub(" 00:00:00$", "", paste(day, clock(seconds %% 86400)))
  replace(ifelse(since < 60 * 86400, clock(since), text), is.na(seconds), NA)
}

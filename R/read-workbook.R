# From an Excel workbook to a matrix of text, by way of readxl.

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
  parts <- if (format == "xlsx") from_workbook(utils::unzip(path, list = TRUE))
  check_limit(sum(parts$Length), 2 * most_file_bytes, "bytes when unpacked")
  sheet <- from_workbook(choose_sheet(sheet, readxl::excel_sheets(path), path))
  if (format == "xlsx") {
    from_workbook(check_extent(path, parts, sheet))
  }
  columns <- from_workbook(readxl::read_excel(
    path, sheet,
    range = readxl::cell_limits(c(1, 1), c(NA, NA)),
    col_names = FALSE, col_types = "list", .name_repair = "minimal",
    progress = FALSE
  ))
  check_sheet_size(nrow(columns), ncol(columns))
  as_cells(lapply(columns, workbook_text))
}

# readxl fills in every cell up to the last, so one stray cell in a far corner
# of a tiny file could exhaust memory. An xls sheet is too small for that.
check_extent <- function(path, parts, sheet) {
  find <- function(file, pattern) {
    part <- match(file, basename(parts$Name))
    if (is.na(part)) {
      return(character())
    }
    source <- unz(path, parts$Name[part], "rb")
    on.exit(close(source))
    xml <- rawToChar(readBin(source, "raw", parts$Length[part]))
    stringi::stri_match_all_regex(xml, pattern, omit_no_match = TRUE)[[1]][, 2]
  }
  id <- find("workbook.xml", "<sheet [^>]*:id=\"(\\w+)\"")[sheet]
  link <- sprintf("<(?=[^>]* Id=\"%s\")[^>]* Target=\"([^\"]+)\"", id)
  file <- basename(find("workbook.xml.rels", link))[1]
  cells <- find(file, "<c r=\"([A-Z]+[0-9]+)\"[^>/]*><[^/]")
  if (length(cells) > 0) {
    columns <- unique(stringi::stri_trim_right(cells, "[A-Z]"))
    check_sheet_size(
      as.double(stringi::stri_trim_left(cells[length(cells)], "[0-9]")),
      max(vapply(columns, column_number, 0))
    )
  }
}

column_number <- function(name) {
  digits <- utf8ToInt(name) - utf8ToInt("A") + 1
  sum(digits * 26^(rev(seq_along(digits)) - 1))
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

# By default, the first that holds anything.
choose_sheet <- function(sheet, sheets, path) {
  if (!is.null(sheet)) {
    index <- sheet
    if (rlang::is_string(sheet)) {
      index <- match(as_utf8(sheet), sheets)
    }
    if (!is_number(index) || !index %in% seq_along(sheets)) {
      wanted <- paste0(list_of(quoted(sheets), "or", 20), ", or its number")
      abort_argument("sheet", wanted, sheet)
    }
    return(index)
  }
  used <- if (length(sheets) > 1) {
    Filter(function(i) {
      ncol(readxl::read_excel(path, i, n_max = 0, .name_repair = "minimal")) > 0
    }, seq_along(sheets))
  }
  if (length(used) > 1) {
    inform_saiho(
      sprintf("Read the sheet %s.", quoted(sheets[used[1]])),
      sprintf("Use `sheet` for %s.", list_of(quoted(sheets[used[-1]]), "or"))
    )
  }
  c(used, 1)[1]
}

# Numbers keep the 15 digits that Excel does, and dates are spelt year first.
workbook_text <- function(column) {
  type <- vapply(column, typeof, "")
  dated <- vapply(column, is.object, TRUE)
  values <- function(kept) unlist(column[kept], use.names = FALSE)
  text <- character(length(column))
  text[type != "double"] <- as.character(values(type != "double"))
  number <- type == "double" & !dated
  text[number] <- sprintf("%.15g", values(number))
  moments <- .POSIXct(round(as.double(values(dated))), "UTC")
  text[dated] <- sub(
    "^1899-12-31 | 00:00:00$", "", format(moments, "%Y-%m-%d %H:%M:%S")
  )
  replace(text, is.na(text), "")
}

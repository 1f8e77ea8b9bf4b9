# What readxl does not tell of an xlsx workbook: hidden sheets and rows, cells
# in error, and number formats that change what a cell means. These are single
# tags of its XML, so need no parser.

# Returns its `sheets`, its `epoch`, and `read(file)` for the XML of a part.
survey_xlsx <- function(path) {
  parts <- utils::unzip(path, list = TRUE)
  check_limit(sum(parts$Length), 2 * most_file_bytes, "bytes when unpacked")
  read <- function(file) {
    part <- match(TRUE, endsWith(paste0("/", parts$Name), paste0("/", file)))
    if (is.na(part)) {
      return("")
    }
    source <- unz(path, parts$Name[part], "rb")
    on.exit(close(source))
    marked_utf8(rawToChar(readBin(source, "raw", parts$Length[part])))
  }
  book <- read("workbook.xml")
  sheets <- xml_tags(book, "sheet")
  links <- xml_tags(read("workbook.xml.rels"), "Relationship")
  links <- links[match(xml_value(sheets, "\\w+:id"), xml_value(links, "Id"))]
  system <- xml_value(xml_tags(book, "workbookPr"), "date1904")
  list(
    read = read, epoch = epoch_of(any(system %in% c("1", "true"))),
    sheets = list(
      name = readxl::excel_sheets(path),
      shown = xml_value(sheets, "state") %in% c(NA, "visible"),
      chart = endsWith(xml_value(links, "Type"), "chartsheet"),
      file = sub("^/", "", xml_value(links, "Target"))
    )
  )
}

# The opening tags of that name, which also match the pattern `having`.
xml_tags <- function(xml, name, having = "") {
  pattern <- sprintf("<(?:\\w+:)?%s(?=[\\s/>])(?=[^>]*?%s)[^>]*>", name, having)
  stringi::stri_extract_all_regex(xml, pattern, omit_no_match = TRUE)[[1]]
}

xml_value <- function(tags, attribute) {
  pattern <- sprintf("\\s%s=([\"'])(.*?)\\1", attribute)
  stringi::stri_match_first_regex(tags, pattern)[, 3]
}

# Returns the `hidden` rows, and the `cells` that Excel shows differently.
xlsx_facts <- function(book, sheet) {
  xml <- book$read(book$sheets$file[sheet])
  check_extent(xml)
  hidden <- xml_tags(xml, "row", "\\shidden=.(?:1|true)")
  list(
    hidden = as.integer(xml_value(hidden, "r")),
    cells = rbind(
      error_cells(xml), uncalculated_cells(xml),
      formatted_cells(xml, book$read("styles.xml"))
    )
  )
}

# readxl fills in every cell up to the last, so one stray cell in a far corner
# of a tiny file could exhaust memory. An xls sheet is too small for that.
check_extent <- function(xml) {
  cells <- stringi::stri_match_all_regex(
    xml, "<c r=\"([A-Z]+[0-9]+)\"[^>/]*><[^/]", omit_no_match = TRUE
  )[[1]][, 2]
  if (length(cells) > 0) {
    places <- locate_cells(cells, "")
    check_sheet_size(max(places$row), max(places$column))
  }
}

# A data frame of the cells of these names, each with how it is `shown`.
locate_cells <- function(names, shown) {
  letters <- stringi::stri_trim_right(names, "[A-Z]")
  new_table(list(
    row = as.double(stringi::stri_trim_left(names, "[0-9]")),
    column = by_distinct(
      letters, function(x) unname(vapply(x, column_number, 0))
    ),
    shown = rep_len(shown, length(names))
  ))
}

column_number <- function(name) {
  digits <- utf8ToInt(name) - utf8ToInt("A") + 1
  sum(digits * 26^(rev(seq_along(digits)) - 1))
}

error_cells <- function(xml) {
  cells <- stringi::stri_match_all_regex(
    xml, "(?s)(<(?:\\w+:)?c\\s[^>]*?\\bt=.e.[^>/]*>).*?v>(#[^<]*)<",
    omit_no_match = TRUE
  )[[1]]
  locate_cells(xml_value(cells[, 2], "r"), cells[, 3])
}

# A program can write a formula with no value, which is not an empty cell.
uncalculated_cells <- function(xml) {
  cells <- stringi::stri_match_all_regex(
    xml, "(<c\\s[^>]*+>)<f[^<]*+</f>(?:<v/>)?</c>", omit_no_match = TRUE
  )[[1]]
  locate_cells(xml_value(cells[, 2], "r"), "#UNCALCULATED!")
}

# Numbers shown with leading zeros, as "0000", or as dates of an era, as "date".
formatted_cells <- function(xml, styles) {
  formats <- xml_tags(styles, "numFmt")
  code <- stringi::stri_replace_all_regex(
    xml_value(formats, "formatCode"), "&quot;.*?&quot;|\\[.*?\\]|\\\\.|;.*", ""
  )
  shown <- ifelse(matches(code, "00+"), code, NA)
  shown[matches(code, "(?!.*general).*(g ?e|e.?m).*|e+")] <- "date"
  list <- stringi::stri_extract_first_regex(styles, "(?s)cellXfs.*cellXfs>")
  used <- xml_value(xml_tags(list, "xf"), "numFmtId")
  shown <- shown[match(used, xml_value(formats, "numFmtId"))]
  wanted <- paste(which(!is.na(shown)) - 1, collapse = "|")
  styled <- sprintf("\\ss=.(?:%s)[\"']", wanted)
  cells <- if (wanted != "") xml_tags(xml, "c", styled)
  cells <- as.character(cells[xml_value(cells, "t") %in% c(NA, "n")])
  locate_cells(
    xml_value(cells, "r"), shown[as.integer(xml_value(cells, "s")) + 1]
  )
}

as_shown <- function(columns, cells, epoch) {
  for (j in intersect(cells$column, seq_along(columns))) {
    own <- filter_rows(
      cells, cells$column %in% j & cells$row <= length(columns[[j]])
    )
    text <- columns[[j]][own$row]
    number <- text_to_number(text)
    dated <- own$shown == "date" & !is.na(number)
    text[dated] <- moment_text(86400 * (number[dated] - epoch), epoch)
    padded <- startsWith(own$shown, "0") & matches(text, "[0-9]+")
    text[padded] <- stringi::stri_pad_left(
      text[padded], nchar(own$shown[padded]), "0"
    )
    columns[[j]][own$row] <- ifelse(startsWith(own$shown, "#"), own$shown, text)
  }
  columns
}

# From the text of a column to numbers, dates, flags or text.

column_types <- c("text", "number", "date", "year")

# Each distinct cell is read once. `text` has them, without the missing ones,
# and `plain` the same narrowed; `index` says which each row holds. `rows` and
# `position` are the column's place on the sheet.
new_column <- function(cells, name, rows, position, na) {
  text <- unique(cells)
  text <- text[!(text == "" | text %in% na | is_word(text, "missing"))]
  list(
    name = name, text = text, plain = narrow(text), index = match(cells, text),
    rows = rows, position = position
  )
}

# Whether something holds in most of the filled rows.
mostly <- function(column, holds) {
  mean(holds[column$index], na.rm = TRUE) > 0.5
}

named_for <- function(column, kind) {
  is_word(column$name, paste0(kind, "_name"))
}

guess_type <- function(column) {
  if (length(column$plain) == 0) {
    return("number")
  }
  if (named_for(column, "id")) {
    return("text")
  }
  number <- is_number_text(column$plain)
  if (holds_dates(column, number)) {
    "date"
  } else if (!all(number) && holds_years(column)) {
    "year"
  } else if (holds_numbers(column, number)) {
    "number"
  } else if (all(matches(column$plain, "true|false"))) {
    "flag"
  } else {
    "text"
  }
}

holds_dates <- function(column, number) {
  expected <- named_for(column, "date")
  dated <- !number
  dated[dated] <- !is.na(split_dates(column$plain[dated], expected)[, 1])
  if (expected || any(dated)) {
    dated[number] <- !is.na(days_of_numbers(column$plain[number]))
  }
  all(dated) || (mostly(column, dated) && !named_for(column, "label"))
}

holds_years <- function(column) {
  mostly(column, !is.na(parse_years(column$plain, named_for(column, "year"))))
}

# Words among them make a column of labels text, but are faults in any other.
holds_numbers <- function(column, number) {
  labels <- named_for(column, c("label", "date")) ||
    all(is_code(column$plain[!number]))
  likely <- mostly(column, number) && !holds_codes(column$plain)
  (likely && (all(number) || !labels)) ||
    (named_for(column, "count") && any(grepl("^[0-9]", column$plain)))
}

# Such as "A12" or "3B", among the numbers of sites or tags.
is_code <- function(text) {
  stringi::stri_detect_regex(text, "^([A-Z]+-?[0-9]+|[0-9]+-?[A-H])$")
}

read_column <- function(column, type, options) {
  values <- switch(type,
    text = read_text(column),
    flag = matches(column$plain, "true"),
    year = parse_years(column$plain, TRUE),
    number = read_numbers(column, options),
    date = read_dates(column, options$date_order)
  )
  refuse_strays(column, is.na(values), type)
  values[column$index]
}

# Names the first cell for which something holds, and where it is.
describe_cell <- function(column, holds) {
  first <- match(TRUE, holds[column$index])
  sprintf(
    "%s in row %d of column %s (cell %s)",
    excerpt(column$text[column$index[first]]), column$rows[first],
    quoted(column$name), cell_name(column$rows[first], column$position)
  )
}

refuse_strays <- function(column, stray, type) {
  if (!any(stray)) {
    return()
  }
  rows <- column$rows[which(stray[column$index])]
  abort_file(
    sprintf("%s is not a %s.", describe_cell(column, stray), type),
    if (length(rows) > 1) {
      sprintf("Nor is what stands in row %s.", list_of(rows[-1], most = 10))
    },
    paste(
      "Correct it, list it in `na` if it means missing, or keep the column as",
      sprintf("it is with `types = c(%s = \"text\")`.", quoted(column$name))
    ),
    "If that row is not part of the table, give `header` or `end`.",
    rows = rows
  )
}

read_text <- function(column) {
  digits <- which(column$plain != column$text)
  digits <- digits[matches(column$plain[digits], "[-a-z]*[0-9][-a-z0-9]*")]
  replace(column$text, digits, column$plain[digits])
}

read_numbers <- function(column, options) {
  decimal <- options$decimal %||% find_decimal(column$plain, options$file)
  if (is.na(decimal)) {
    abort_ambiguous(
      paste(
        describe_cell(column, is_two_way(column$plain)),
        "could be in the thousands, or a decimal."
      ),
      "Give the decimal mark, as `decimal = \".\"` or `decimal = \",\"`."
    )
  }
  numbers <- parse_numbers(column$plain, decimal)
  replace(numbers, is.infinite(numbers), NA)
}

read_dates <- function(column, order) {
  parts <- split_dates(column$plain, expected = TRUE)
  days <- days_of(parts, "ymd")
  open <- parts[, "settled"] %in% 0
  if (any(open)) {
    order <- order %||% find_date_order(parts[open, , drop = FALSE])
    if (is.na(order)) {
      abort_ambiguous(
        paste(
          describe_cell(column, open), "can be read as more than one date."
        ),
        "Give `date_order` as \"dmy\", \"mdy\" or \"ymd\".",
        "If the years are those of an era, write its letter, as in H20/4/1."
      )
    }
    days[open] <- days_of(parts[open, , drop = FALSE], order)
  }
  days <- days + parts[, "seconds"] / 86400
  serial <- is_number_text(column$plain)
  days[serial] <- days_of_numbers(column$plain[serial])
  as_moments(unname(days))
}

read_columns <- function(table, types, options, sep) {
  columns <- lapply(seq_along(table$names), function(j) {
    new_column(
      table$cells[, j], table$names[j], table$rows, table$positions[j],
      options$na
    )
  })
  chosen <- check_types(types, table$names)
  chosen[is.na(chosen)] <- vapply(columns[is.na(chosen)], guess_type, "")
  numbers <- as.character(
    unlist(lapply(columns[chosen == "number"], `[[`, "plain"))
  )
  options$file <- list(
    sep = sep, evidence = decimal_evidence(numbers),
    japanese = any(
      stringi::stri_detect_regex(table$names, "[\\p{Han}\\p{Hira}\\p{Kana}]")
    )
  )
  values <- Map(read_column, columns, chosen, list(options))
  new_table(stats::setNames(values, table$names), length(table$rows))
}

# The type of each column, or NA to guess it.
check_types <- function(types, names) {
  if (length(types) == 0) {
    return(rep(NA_character_, length(names)))
  }
  valid <- is.character(types) && all(types %in% column_types)
  if (!valid || !rlang::is_named(types)) {
    wanted <- paste(
      list_of(quoted(column_types), "or"), "for each column named"
    )
    abort_argument("types", wanted, types)
  }
  given <- as_utf8(names(types))
  check_has_columns(stats::setNames(nm = names), given, "path")
  unname(types)[match(names, given)]
}

# From the text of a column to numbers, dates, flags or text.

column_types <- c("text", "number", "date", "year", "duration")

# Column `j` of the table. Each distinct cell is read once: `text` has them,
# without those that are `absent`, and `plain` the same narrowed. `index` says
# which each row holds. `rows` and `position` are its place on the sheet.
new_column <- function(cells, table, j, na) {
  text <- levels(cells)
  present <- tabulate(cells, length(text)) > 0
  absent <- present & (is.na(text) | !nzchar(text) | is_word(text, "missing"))
  if (length(na) > 0) {
    absent <- absent | (present & text %in% na)
  }
  kept <- present & !absent
  list(
    name = table$names[j], cells = cells, text = text[kept],
    absent = text[absent], plain = narrow(text[kept]),
    index = replace(cumsum(kept), !kept, NA)[cells], rows = table$rows,
    position = table$positions[j], unit = table$units[j] %||% ""
  )
}

# Whether something holds in most of the filled rows.
mostly <- function(column, holds) {
  rows <- tabulate(column$index, length(holds))
  sum(rows[holds]) > sum(rows) / 2
}

named_for <- function(column, kind) {
  is_word(column$name, paste0(kind, "_name"))
}

guess_type <- function(column) {
  if (length(column$plain) == 0) {
    return("number")
  }
  if (named_for(column, "id") || is_numbering(column)) {
    return("text")
  }
  sample <- sample_of(column)
  if (holds_dates(sample)) {
    "date"
  } else if (holds_years(sample)) {
    "year"
  } else if (holds_durations(sample)) {
    "duration"
  } else if (holds_numbers(without_unit(column))) {
    "number"
  } else if (all(matches_quickly(column$plain, "true|false"))) {
    "flag"
  } else {
    "text"
  }
}

# The patterns of dates are slow, and some rows show what most of them hold.
sample_of <- function(column, size = 2000) {
  if (length(column$plain) > size) {
    index <- column$index[!is.na(column$index)]
    index <- index[c(
      seq_len(size / 2), seq(1, length(index), length.out = size / 2)
    )]
    column$plain <- column$plain[index]
    column$index <- seq_along(index)
  }
  column
}

holds_dates <- function(column) {
  expected <- named_for(column, "date")
  number <- is_number_text(column$plain)
  dated <- !number
  dated[dated] <- !is.na(split_dates(column$plain[dated], expected)[, 1])
  if (expected || any(dated)) {
    dated[number] <- !is.na(days_of_numbers(column$plain[number]))
  }
  all(dated) || (mostly(column, dated) && !named_for(column, "label"))
}

holds_years <- function(column) {
  years <- parse_years(column$plain, named_for(column, "year"))
  !all(is_number_text(column$plain)) && mostly(column, !is.na(years))
}

# Words among them make a column of labels text, but are faults in any other.
holds_numbers <- function(column) {
  number <- is_number_text(column$plain)
  labels <- function() {
    named_for(column, c("label", "date")) || all(is_code(column$plain[!number]))
  }
  failed <- any(number) & startsWith(column$plain, "#")
  failed[failed] <- is_word(column$plain[failed], "formula_error")
  likely <- mostly(column, number | failed) && !holds_codes(column$plain)
  (likely && (all(number) || !labels())) ||
    (named_for(column, "count") && any(grepl("^[0-9]", column$plain)))
}

# Two numbers with a point between them, such as section 1.10, the date 6.10 or
# the month 2024.10, which a decimal would make 1.1, 6.1 and 2024.1.
is_numbering <- function(column) {
  text <- column$plain
  dotted <- grepl("^[0-9]+[.,][0-9]+$", text, perl = TRUE)
  if (!any(dotted) || named_for(column, c("count", "measure"))) {
    return(FALSE)
  }
  if (named_for(column, "label")) {
    return(any(endsWith(text[dotted], "0") & !matches(text[dotted], ".*[.,]0")))
  }
  paired <- all(matches(text, "[0-9]{1,2}\\.(0?[1-9]|[12][0-9]|3[01])"))
  tenth <- text[endsWith(text, ".10")]
  monthly <- all(matches(text, "(19|20)[0-9]{2}\\.(0?[1-9]|1[0-2])"))
  merged <- any(sub("0$", "", tenth) %in% text)
  (monthly && length(tenth) > 0) ||
    (paired && (named_for(column, "date") || merged))
}

# Such as "A12" or "3B", among the numbers of sites or tags.
is_code <- function(text) {
  stringi::stri_detect_regex(text, "^([A-Z]+-?[0-9]+|[0-9]+-?[A-H])$")
}

parse_column <- function(column, type, options) {
  values <- switch(type,
    text = parse_text(column),
    exported = exported_numbers(column),
    duration = parse_durations(column),
    flag = matches(column$plain, "true"),
    year = parse_years(column$plain, TRUE),
    number = parse_number_column(column, options),
    date = parse_date_column(column, options)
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

parse_text <- function(column) {
  digits <- which(column$plain != column$text)
  digits <- digits[matches(column$plain[digits], "[-._a-z]*[0-9][-._a-z0-9]*")]
  replace(column$text, digits, column$plain[digits])
}

parse_number_column <- function(column, options) {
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

parse_date_column <- function(column, options) {
  parts <- split_dates(column$plain, expected = TRUE)
  days <- days_of(parts, "ymd")
  open <- parts[, "settled"] %in% 0
  if (any(open)) {
    written <- parts[open, , drop = FALSE]
    order <- options$date_order %||%
      find_date_order(written, options$file$japanese)
    if (is.na(order)) {
      abort_ambiguous(
        paste(
          describe_cell(column, open), "can be read as more than one date."
        ),
        "Give `date_order` as \"dmy\", \"mdy\" or \"ymd\".",
        "If the years are those of an era, write its letter, as in H20/4/1."
      )
    }
    days[open] <- days_of(written, order)
  }
  seconds <- 86400 * days + parts[, "seconds"]
  serial <- which(is.na(seconds))
  serials <- days_of_numbers(column$plain[serial], options$file$epoch)
  seconds[serial] <- round(86400 * serials)
  as_moments(unname(seconds))
}

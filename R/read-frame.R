# From a table of text to a data frame, and what the user should know of that.

as_typed_frame <- function(table, types, options, sheet) {
  given <- check_types(types, table$names)
  columns <- lapply(seq_along(given), function(j) {
    typed_column(table, j, given[j], options, sheet$sep)
  })
  type <- vapply(columns, `[[`, "", "type")
  numeric <- columns[type %in% numeric_types]
  options$file <- survey_file(numeric, table$names, sheet)
  loose <- is.na(given) & (table$beside %||% FALSE)
  values <- Map(parse_values, columns, list(options), loose)
  data <- new_table(stats::setNames(values, table$names), length(table$rows))
  attr(data, "units") <- units_of_measure(numeric)
  list(data = data, remarks = c(
    describe_scales(numeric),
    describe_durations(columns[type == "duration"]),
    describe_marks(numeric, table$columns[[1]], options$na)
  ))
}

numeric_types <- c("number", "exported")

# A column with its `type`, guessed unless it is `given`, and its `zeros`: the
# words that mean 0 if it holds numbers.
typed_column <- function(table, j, given, options, sep) {
  cells <- carry_era(table$columns[[j]], table$names[j], table$rows)
  zeros <- zero_words(levels(cells), options$zero)
  column <- new_column(cells, table, j, c(options$na, zeros))
  type <- if (is.na(given)) {
    choose_type(column, table$quoted[j], sep, options$decimal)
  } else {
    given
  }
  if (type %in% numeric_types) {
    column <- c(without_unit(column), list(zeros = zeros))
  } else if (length(zeros) > 0) {
    column <- new_column(cells, table, j, options$na)
  }
  c(column, type = type)
}

choose_type <- function(column, quoted, sep, decimal) {
  if (isFALSE(quoted) && is.null(decimal) && is_plain_export(column, sep)) {
    return("exported")
  }
  type <- guess_type(column)
  if (isTRUE(quoted)) exported_type(column, type) else type
}

# What the whole file says of how its numbers and dates are written.
survey_file <- function(columns, names, sheet) {
  numbers <- as.character(unlist(lapply(columns, `[[`, "plain")))
  list(
    sep = sheet$sep, epoch = sheet$epoch, evidence = decimal_evidence(numbers),
    japanese = any(
      stringi::stri_detect_regex(names, "[\\p{Han}\\p{Hira}\\p{Kana}]")
    )
  )
}

# A `loose` column lies beside the table, and a word in it stops nothing.
parse_values <- function(column, options, loose) {
  if (column$type == "verbatim") {
    text <- levels(column$cells)
    return(replace(text, text %in% options$na, NA)[column$cells])
  }
  if (loose) {
    return(tryCatch(
      parse_values(column, options, FALSE),
      saiho_error = function(cause) parse_column(column, "text", options)
    ))
  }
  values <- parse_column(column, column$type, options)
  if (column$type %in% numeric_types) {
    values <- replace(values, holding_words(column, column$zeros), 0)
    values <- values * scale_of(column$unit)
  }
  values
}

holding_words <- function(column, words) {
  if (length(words) > 0) which((levels(column$cells) %in% words)[column$cells])
}

# One dash in `zero` stands for every kind.
zero_words <- function(text, zero) {
  if (length(zero) == 0) {
    return(character())
  }
  dashes <- any(is_word(zero, "dash")) & is_word(text, "dash")
  text[narrow(text) %in% narrow(zero) | dashes]
}

# A dash may mean that nothing was caught, and Excel's #N/A that a look-up
# failed. Neither must pass for "not fished" unremarked.
describe_marks <- function(columns, labels, na) {
  label <- function(rows) excerpt(as.character(labels[rows]))
  cells <- unlist(lapply(columns, function(column) {
    marks <- setdiff(column$absent, c(NA, na, column$zeros))
    marks <- marks[!matches(narrow(marks), "|n[./]?a[.n]?")]
    rows <- holding_words(column, marks)
    sprintf(
      "%s in %s%s", excerpt(as.character(column$cells[rows])),
      cell_name(column$rows[rows], column$position),
      if (column$position > 1) sprintf(" (%s)", label(rows)) else ""
    )
  }))
  if (length(cells) > 0) {
    sprintf(
      "Read as missing: %s. A last pass so marked counts as not fished. %s",
      list_of(cells, most = 6), "If a dash means 0, give `zero = \"-\"`."
    )
  }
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

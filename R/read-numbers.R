# Numbers as people write them. All of this takes narrowed text.

number_pattern <- function(decimal) {
  grouping <- if (decimal == ".") "," else "."
  grouped <- sprintf("[1-9][0-9]{0,2}(?:[%s '\u2019][0-9]{3})+", grouping)
  sprintf(
    "[-+]?(?:(?:%1$s|[0-9]+)(?:[%2$s][0-9]*)?|[%2$s][0-9]+)(?:e[-+]?[0-9]+)?",
    grouped, decimal
  )
}

is_number_text <- function(text, decimal = c(".", ",")) {
  patterns <- vapply(decimal, number_pattern, "")
  matches_quickly(text, paste(patterns, collapse = "|"))
}

# Whether R would write the number back as it is.
is_canonical <- function(text) {
  matches(text, "-?(0|[1-9][0-9]{0,14})(\\.[0-9]*[1-9])?")
}

# What a number would spoil: leading zeros, a tag such as 1E5, more digits than
# a double holds, or a whole column of long capture histories.
holds_codes <- function(text) {
  all_match <- function(pattern) all(matches_quickly(text, pattern))
  histories <- all_match("[01]{5,}") && !all_match("1+0+")
  any(matches_quickly(text, "0[0-9]+|[0-9]+e[0-9]+|[0-9]{16,}")) ||
    (histories && length(unique(nchar(text))) == 1)
}

# NA for what is not a number with that decimal mark.
parse_numbers <- function(text, decimal) {
  digits <- replace(text, !is_number_text(text, decimal), NA)
  digits <- gsub(paste0("[^-+0-9eE", decimal, "]"), "", digits, perl = TRUE)
  as.double(sub(",", ".", digits, fixed = TRUE))
}

# How many of the numbers make sense with only the one mark, or only the other.
decimal_evidence <- function(text) {
  text <- text[grepl("[.,]", text, perl = TRUE, useBytes = TRUE)]
  point <- is_number_text(text, ".")
  comma <- is_number_text(text, ",")
  c("." = sum(point & !comma), "," = sum(comma & !point))
}

# "1,234" and "1.234" can each be a thousand, or about one.
is_two_way <- function(text) {
  matches_quickly(text, "[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
}

# The decimal mark of a column, or NA if only the user can say. `file` has the
# `evidence` of all its columns, its `sep`, and whether it is `japanese`.
find_decimal <- function(text, file) {
  own <- decimal_evidence(text)
  # A comma in a file of commas, or in a workbook, is rarely a decimal mark.
  if (file$sep %in% c(",", "workbook")) {
    file$evidence[["."]] <- file$evidence[["."]] + 1
  }
  if (sum(own) > 0) {
    names(which.max(own))
  } else if (!any(is_two_way(text)) || file$sep == "workbook") {
    "."
  } else if (sum(file$evidence > 0) == 1) {
    names(which.max(file$evidence))
  } else if (all(file$evidence == 0)) {
    customary_decimal(text, file)
  } else {
    NA
  }
}

# Counts such as 987 beside 1,234 show that the mark groups thousands. That is
# believed only where the file's own custom agrees.
customary_decimal <- function(text, file) {
  mixed <- any(matches(text, "[1-9][0-9]{1,2}"))
  commas <- any(stringi::stri_detect_fixed(text, ","))
  if (file$sep == ";") {
    if (mixed && !commas) "," else NA
  } else {
    hundreds <- any(matches(text, "[1-9][0-9]{2}"))
    point <- if (commas) mixed else !hundreds
    if (point || file$japanese) "." else NA
  }
}

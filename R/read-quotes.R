# Quotation marks in delimited text. A file that keeps to RFC 4180 is taken as
# it is. Any other is rewritten so that it does.

quoted_field <- "\"[^\"]*+(?:\"\"[^\"]*+)*+\""

# write.table() puts a backslash before a mark, where RFC 4180 doubles it.
any_quoted_field <- "\"(?:[^\"\\\\]++|\\\\\"|\"\"|\\\\)*\""

# Returns the `text`, its `sep` and the `widths` of its records. Where there are
# several readings, the least ragged wins, and then the first.
as_standard_csv <- function(text, sep) {
  exact <- if (keeps_to_rfc(text, sep)) list(measure_csv(text, sep))
  paired <- length(exact) > 0 && has_paired_dittos(text, sep)
  wide <- sep == " " && has_bytes(text, "\\xe3\\x80\\x80")
  if (length(exact) > 0 && count_ragged(exact[[1]]) + paired + wide == 0) {
    return(exact[[1]])
  }
  others <- lapply(rewrite_quotes(text, sep), measure_csv, sep)
  readings <- if (paired) c(others, exact) else c(exact, others)
  if (wide) {
    spaced <- stringi::stri_replace_all_fixed(text, "\u3000", " ")
    readings <- c(
      readings[has_bytes(text, " ")], list(as_standard_csv(spaced, sep))
    )
  }
  readings[[which.min(vapply(readings, count_ragged, 0))]]
}

# A pattern for any character that does not end a cell.
inside_cell <- function(sep) {
  if (sep == " ") "[^ \\t\\n]" else paste0("[^\\", sep, "\\n]")
}

whole_cell <- function(pattern, sep) {
  sprintf("(?<!%1$s)%2$s(?!%1$s)", inside_cell(sep), pattern)
}

keeps_to_rfc <- function(text, sep) {
  !has_bytes(text, paste0(whole_cell(quoted_field, sep), "(*SKIP)(*FAIL)|\""))
}

measure_csv <- function(text, sep) {
  if (sep == " ") {
    outside <- function(x) paste0(quoted_field, "(*SKIP)(*FAIL)|", x)
    text <- replace_bytes(text, outside("(?m)^[ \\t]++|[ \\t]++$"), "")
    text <- replace_bytes(text, outside("[ \\t]++"), "\t")
    sep <- "\t"
  }
  list(text = text, sep = sep, widths = record_widths(text, sep))
}

# Most files have one width throughout, which a single pattern can show.
record_widths <- function(text, sep) {
  width <- count_fields(substr(text, 1, 10000), sep)[1]
  field <- sprintf("[^\"\\%1$s\\n]*+(?:\"[^\"\\n]*+\")*+", sep)
  other <- sprintf("(?m)^(?!%1$s(?:\\%2$s%1$s){%3$d}$)", field, sep, width - 1)
  if (width > 100 || has_bytes(text, other)) {
    return(count_fields(text, sep))
  }
  rep(width, stringi::stri_count_fixed(text, "\n") + !endsWith(text, "\n"))
}

count_fields <- function(text, sep) {
  content <- sprintf("(?:\"[^\"]*+\"?|[^\"\\%s\\n]++)++", sep)
  bytes <- charToRaw(replace_bytes(text, content, ""))
  ends <- grepRaw("\n", bytes, fixed = TRUE, all = TRUE)
  diff(c(0L, ends, if (!endsWith(text, "\n")) length(bytes) + 1L))
}

commonest <- function(counts) {
  which.max(tabulate(counts))
}

# Blank lines count too, but equally in every reading.
count_ragged <- function(csv) {
  sum(csv$widths != commonest(csv$widths))
}

# Two ditto marks make one valid cell, which swallows the rows between them.
has_paired_dittos <- function(text, sep) {
  swallowing <- sprintf(
    "\"(?=[\\%1$s\\n])[^\"\\n]*+\\n[^\"]*+(?<=[\\%1$s\\n])\"", sep
  )
  !startsWith(text, "\"") && has_bytes(text, whole_cell(swallowing, sep))
}
# The other ways in which a file may use quotation marks: escaped by a backslash
# as write.table() does, for inches, or alone for "as above".
rewrite_quotes <- function(text, sep) {
  escaped <- if (has_bytes(text, "\\\\\"")) undo_backslashes(text, sep)
  if (!is.null(escaped) && keeps_to_rfc(escaped, sep)) {
    return(list(escaped))
  }
  pad <- if (sep == " ") "" else " *"
  field <- whole_cell(paste0(pad, quoted_field, pad), sep)
  ditto <- whole_cell(paste0(pad, "\"", pad), sep)
  stray <- whole_cell(sprintf("%1$s*\"%1$s*", inside_cell(sep)), sep)
  lone <- has_bytes(text, ditto)
  firsts <- c(if (lone) ditto, if (!keeps_to_rfc(text, sep)) field)
  lapply(firsts, function(first) {
    pattern <- paste(first, field, stray, sep = "|")
    rewrite_cells(text, pattern, function(cells, at) requote(cells, text, at))
  })
}

# `rewrite(cells, at)` is given every match, and where it begins.
rewrite_cells <- function(text, pattern, rewrite) {
  at <- stringi::stri_locate_all_regex(text, pattern, omit_no_match = TRUE)[[1]]
  cells <- stringi::stri_sub_all(text, list(at))[[1]]
  stringi::stri_sub_replace_all(
    text, list(at), replacement = list(rewrite(cells, at[, 1]))
  )
}

undo_backslashes <- function(text, sep) {
  field <- whole_cell("\"(?:\\\\\"|[^\"])*\"", sep)
  rewrite_cells(text, field, function(cells, at) {
    inner <- stringi::stri_sub(cells, 2, -2)
    paste0("\"", stringi::stri_replace_all_fixed(inner, "\\\"", "\"\""), "\"")
  })
}

requote <- function(cells, text, at) {
  cells <- stringi::stri_trim_both(cells, "[^\\u0020]")
  unclosed <- match(TRUE, matches(cells, "\"[^\"]+"))
  if (!is.na(unclosed)) {
    line <- line_at(text, at[unclosed])
    abort_file(
      sprintf("A quotation mark on line %d is never closed.", line),
      "Close it, or delete it."
    )
  }
  doubled <- stringi::stri_replace_all_fixed(cells, "\"", "\"\"")
  ifelse(matches(cells, quoted_field), cells, paste0("\"", doubled, "\""))
}

line_at <- function(text, position) {
  stringi::stri_count_fixed(stringi::stri_sub(text, 1, position), "\n") + 1L
}

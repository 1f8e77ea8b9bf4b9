# Numbers, names and tables as text. Nothing else in the package rounds.

# Whole units from 100 up, and otherwise `digits` significant figures.
format_number <- function(x, digits = 3) {
  digits <- rep_len(digits, length(x))
  vapply(seq_along(x), function(i) {
    format(
      x[[i]],
      digits = digits[i], scientific = 6, trim = TRUE,
      big.mark = if (isTRUE(abs(x[[i]]) >= 1e4)) thousands_mark() else ""
    )
  }, "")
}

thousands_mark <- function() {
  if (identical(getOption("OutDec"), ",")) " " else ","
}

format_interval <- function(low, high, digits = 3) {
  paste(format_number(low, digits), "to", format_number(high, digits))
}

dash_for_na <- function(x) {
  ifelse(is.na(x), "-", format_number(x))
}

format_level <- function(level) {
  paste0(as.character(signif(100 * level, 10)), "%")
}

format_percent <- function(share, decimals = 0) {
  # Adding zero turns a negative zero positive.
  percent <- round(100 * share, decimals) + 0
  text <- format(percent, nsmall = decimals, trim = TRUE, scientific = FALSE)
  paste0(text, ifelse(is.finite(share), "%", ""))
}

format_p_value <- function(p) {
  if (p < 1e-4) "p < 0.0001" else paste("p =", format_number(p, 2))
}

count_of <- function(n, one, many = paste0(one, "s")) {
  paste(format_number(n), if (n == 1) one else many)
}

in_c_locale <- function() {
  Sys.getlocale("LC_CTYPE") %in% c("C", "POSIX")
}

# The C locale does not know what the user typed, but it is nearly always UTF-8.
as_utf8 <- function(text) {
  if (length(text) > 0 && in_c_locale()) {
    typed <- Encoding(text) == "unknown" & validUTF8(text)
    Encoding(text)[typed] <- "UTF-8"
  }
  enc2utf8(text)
}

quoted <- function(text) {
  encodeString(as.character(text), quote = "\"")
}

list_of <- function(items, last = "and", most = 8) {
  n <- length(items)
  if (n > most) {
    items <- c(items[seq_len(most - 1)], paste(n - most + 1, "more"))
    n <- most
  }
  if (n < 2) items else paste(toString(items[-n]), last, items[n])
}

# What the user passed, for an error message.
describe_value <- function(x) {
  if (is.null(x)) {
    "NULL"
  } else if (inherits(x, "formula")) {
    deparse1(x)
  } else if (is.object(x) || !is.atomic(x)) {
    paste("an object of class", class(x)[1])
  } else if (is.matrix(x) && length(x) > 1) {
    sprintf("a %d by %d matrix", nrow(x), ncol(x))
  } else if (length(x) == 0 || length(x) > 4) {
    paste("a", mode(x), "vector of length", length(x))
  } else {
    toString(if (is.character(x)) quoted(x) else as.character(x))
  }
}

# `columns` is a list of text vectors, named by their headings. Padding goes by
# display width, so that Japanese labels line up.
format_table <- function(columns, left = 1) {
  padded <- lapply(seq_along(columns), function(i) {
    text <- c(names(columns)[i], columns[[i]])
    width <- nchar(text, "width", allowNA = TRUE, keepNA = FALSE)
    width[is.na(width)] <- nchar(text[is.na(width)], "bytes")
    gap <- strrep(" ", max(width) - width)
    if (i %in% left) paste0(text, gap) else paste0(gap, text)
  })
  sub(" +$", "", do.call(paste, c(padded, sep = "  ")))
}

format_data_frame <- function(table, digits = 4) {
  numbers <- vapply(table, is.numeric, TRUE)
  text <- lapply(table, function(column) {
    if (is.numeric(column)) format_number(column, digits) else paste(column)
  })
  format_table(text, left = which(!numbers))
}

# Wraps each paragraph to the console.
format_prose <- function(paragraphs, bullet = "") {
  width <- min(getOption("width"), 80)
  indent <- strrep(" ", nchar(bullet))
  unlist(lapply(paragraphs, function(text) {
    strwrap(text, width - nchar(bullet), initial = bullet, prefix = indent)
  }))
}

# Prints blocks of lines with a blank line between those that are not empty.
print_blocks <- function(...) {
  blocks <- Filter(length, list(...))
  writeLines(unlist(lapply(blocks, function(lines) c("", lines)))[-1])
}

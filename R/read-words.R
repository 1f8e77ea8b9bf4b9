# Recognising the words and signs in inst/vocabulary.txt.

vocabulary <- new.env()

# The regular expression of that name, in a group of its own.
word <- function(name) {
  if (length(vocabulary) == 0) {
    path <- system.file("vocabulary.txt", package = "saiho")
    lines <- readLines(path, encoding = "UTF-8")
    parts <- stringi::stri_match_first_regex(lines, "^(\\w+) +(.+)$")
    patterns <- vapply(split(parts[, 3], parts[, 2]), paste, "", collapse = "|")
    list2env(as.list(patterns), vocabulary)
  }
  paste0("(?:", vocabulary[[name]], ")")
}

# No word is all digits, and ruling those out is much quicker than matching.
is_word <- function(text, ..., then = "") {
  words <- paste(vapply(c(...), word, ""), collapse = "|")
  found <- stringi::stri_detect_charclass(text, "[^0-9]")
  some <- which(found)
  found[some] <- by_distinct(text[some], function(distinct) {
    matches(narrow(distinct), paste0("(?:", words, ")", then))
  })
  found
}

anchored <- function(pattern) {
  paste0("(?is)^(?:", pattern, ")\\z")
}

matches <- function(text, pattern) {
  stringi::stri_detect_regex(text, anchored(pattern))
}

# A column for each group of the pattern, with NA where it does not match.
parts_of <- function(text, ...) {
  stringi::stri_match_first_regex(
    text, anchored(paste0(...))
  )[, -1, drop = FALSE]
}

# Full-width letters, digits and signs become ASCII. Unicode's own folding would
# go too far, and make a number of a circled digit or a superscript.
narrow <- function(text) {
  wide <- which(!stringi::stri_enc_isascii(text))
  text[wide] <- stringi::stri_trans_char(
    text[wide],
    intToUtf8(c(0xFF01:0xFF5E, 0x3000, 0xA0, 0x2009, 0x202F, 0x2212)),
    intToUtf8(c(0x21:0x7E, rep(0x20, 4), 0x2D))
  )
  text
}

# Spaces of every kind, visible or not.
trim <- function(text) {
  stringi::stri_trim_both(text, "[^\\p{Wspace}\\u200b\\u2060\\ufeff]")
}

# A long column has few distinct values, and regular expressions are slow.
by_distinct <- function(x, f) {
  distinct <- unique(x)
  f(distinct)[match(x, distinct)]
}

# "C7", as a spreadsheet would say.
cell_name <- function(row, column) {
  paste0(column_letters(column), row)
}

column_letters <- function(column) {
  vapply(column, function(n) {
    before <- if (n > 26) column_letters((n - 1) %/% 26)
    paste0(before, LETTERS[(n - 1) %% 26 + 1])
  }, "")
}

# A cell's text for a message, cut short if it is long.
excerpt <- function(text) {
  long <- stringi::stri_length(text) > 40
  quoted(ifelse(long, paste0(stringi::stri_sub(text, 1, 37), "..."), text))
}

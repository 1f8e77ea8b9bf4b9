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

is_word <- function(text, ..., then = "") {
  words <- paste(vapply(c(...), word, ""), collapse = "|")
  matches_quickly(narrow(as.vector(text)), paste0("(?:", words, ")", then))
}

# Which cells of a column hold such a word.
find_word <- function(column, ...) {
  worded <- attr(column, "worded")
  found <- worded[is_word(levels(column)[worded], ...)]
  if (length(found) > 0) which(unclass(column) %in% found) else integer()
}

anchored <- function(pattern) {
  paste0("(?is)^(?:", pattern, ")\\z")
}

matches <- function(text, pattern) {
  stringi::stri_detect_regex(text, anchored(pattern))
}

# The same for a pattern that PCRE reads as ICU does, which on ASCII text is
# several times quicker. NA does not match.
matches_quickly <- function(text, pattern) {
  wide <- which(!stringi::stri_enc_isascii(text))
  found <- grepl(anchored(pattern), replace(text, wide, NA), perl = TRUE)
  replace(found, wide, matches(text[wide], pattern))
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
  if (length(wide) == 0) {
    return(text)
  }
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

# A sheet's columns are factors for that reason. A level can be NA.
as_column <- function(cells) {
  first <- data.table::chmatch(cells, cells)
  new <- first == seq_along(first)
  new_factor(cumsum(new)[first], cells[new])
}

# Most levels of a long column are tags, numbers or times. The rest are
# `worded`, and only those need searching.
new_factor <- function(codes, levels) {
  coded <- has_bytes(levels, "\\A(?:[0-9][ -~]*+|[!-~]*+)(?<=[0-9])\\z")
  structure(codes, levels = levels, worded = which(!coded), class = "factor")
}

take_cells <- function(column, rows) {
  `attributes<-`(.subset(column, rows), attributes(column))
}

# Gives the levels new text, joining any that become the same.
with_levels <- function(column, text) {
  if (identical(text, levels(column))) {
    return(column)
  }
  joined <- as_column(text)
  new_factor(unclass(joined)[column], levels(joined))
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

# Telling CP932, EUC-JP and Windows-1252 apart. A statistical detector needs
# pages of prose, and a survey file may have two kanji in its header. So each
# reading that is valid is judged by how odd its characters would be.

legacy_encodings <- c("CP932", "EUC-JP", "Windows-1252")

decode_legacy <- function(bytes) {
  readings <- vapply(legacy_encodings, decode, "", bytes = bytes)
  readings <- readings[!is.na(readings)]
  if (any(has_control_codes(readings))) {
    abort_binary()
  }
  samples <- lapply(readings, foreign_lines)
  odd <- sort(mapply(oddness, samples, names(readings) != "Windows-1252"))
  close <- names(odd)[odd < odd[1] + 0.2]
  hopeless <- odd[1] > 0.6 || looks_like_utf8(bytes)
  if (hopeless || length(close) > 1) {
    abort_encoding(samples[if (hopeless) names(odd) else close], hopeless)
  }
  readings[[close]]
}

# Damaged UTF-8 still has mostly whole characters.
looks_like_utf8 <- function(bytes) {
  text <- suppressWarnings(
    stringi::stri_encode(list(utils::head(bytes, 1e5)), "UTF-8", "UTF-8")
  )
  broken <- stringi::stri_count_fixed(text, "\ufffd")
  foreign <- stringi::stri_count_charclass(text, "[^\\x00-\\x7f]")
  foreign > 3 && broken < foreign / 4
}

# The first few hundred distinct lines that are not ASCII, named by number.
foreign_lines <- function(text) {
  lines <- stringi::stri_split_regex(text, "\\r*\\n|\\r")[[1]]
  kept <- utils::head(
    which(!stringi::stri_enc_isascii(lines) & !duplicated(lines)), 300
  )
  stats::setNames(lines[kept], kept)
}

# From 0 for natural text to 1 or more for garble.
oddness <- function(lines, japanese) {
  count <- function(pattern) sum(stringi::stri_count_regex(lines, pattern))
  odd <- if (japanese) odd_japanese(lines, count) else odd_western(count)
  odd / max(1, count("[^\\x00-\\x7f]"))
}

# Western text has its accents in ones and twos, among ASCII letters.
odd_western <- function(count) {
  foreign <- "[^\\x00-\\x7f]"
  letter <- "[\\xc0-\\xff]"
  garble <- c(
    "[\\x80-\\x9f\\xa4\\xa6\\xa8\\xac\\xaf\\xb6\\xb8]",
    "[\\u0192\\u201a\\u2021\\u02c6\\u02dc\\u2039\\u203a]",
    sprintf("%1$s(?=%1$s)|(?<=%1$s)%1$s", foreign),
    paste0(foreign, "(?=[@^_`{}~\\[\\]\\\\])"),
    "(?<![A-Za-z])[\\u0152-\\u017e]",
    "(?<![A-Za-z])[\\u2018-\\u2022\\u2030\\u2122](?=[A-Za-z](?![A-Za-z]))"
  )
  pairs <- sprintf(
    "(?<=[A-Za-z])%1$s{2}(?!%2$s)|(?<!%2$s)%1$s{2}(?=[a-z]{2})", letter, foreign
  )
  count(paste(garble, collapse = "|")) - 2 * count(pairs)
}

# Misread as Japanese, other text gives rare kanji, kanji inside Latin words,
# and half-width kana that spell nothing.
odd_japanese <- function(lines, count) {
  kanji <- unlist(
    stringi::stri_extract_all_regex(lines, "\\p{Han}", omit_no_match = TRUE)
  )
  in_euc <- suppressWarnings(
    stringi::stri_encode(kanji, "UTF-8", "EUC-JP", to_raw = TRUE)
  )
  lead <- vapply(in_euc, function(bytes) as.integer(bytes[1]), 0L)
  # The first level of JIS X 0208 holds the everyday kanji.
  rare <- sum(lead < 0xA1 | lead > 0xCF)
  kana <- "[\\uff61-\\uff9f]"
  spelt <- sprintf("(?<!%1$s)[\\uff71-\\uff9c][\\uff67-\\uff9f]+(?!%1$s)", kana)
  unspelt <- stringi::stri_count_regex(
    stringi::stri_replace_all_regex(lines, spelt, ""), kana
  )
  0.7 * rare + count(kana) / 10 + sum(unspelt) + count("[\\p{Co}\\x80-\\x9f]") +
    count("(?<=[a-z])\\p{Han}(?!\\p{Han})|(?<![^\\x00-\\x7f])\\p{Han}(?=[a-z])")
}

abort_encoding <- function(samples, hopeless) {
  abort_file(
    if (hopeless) {
      "The file's encoding is not one that can be recognised, or it is damaged."
    } else {
      "The file can be read in more than one encoding."
    },
    sprintf(
      "With `encoding = \"%s\"`, line %s is %s.", names(samples),
      vapply(samples, function(lines) names(lines)[1], ""),
      excerpt(vapply(samples, `[`, "", 1))
    ),
    "Give its `encoding`, or save it again as UTF-8."
  )
}

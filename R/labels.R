# Labels that differ as text, but that a person would take for one.

# Without regard to width, case, spaces, zeros before a number, or the dot that
# some readers put after the first three characters of a PIT code.
plain_spelling <- function(labels) {
  labels <- as_utf8(labels)
  wide <- which(!stringi::stri_enc_isascii(labels))
  labels[wide] <- stringi::stri_trans_nfkc(labels[wide])
  long <- which(nchar(labels, "bytes") > 13)
  labels[long] <- sub(
    "^([[:xdigit:]]{3})[._-](?=[[:xdigit:]]{10,12}$)", "\\1", labels[long],
    perl = TRUE
  )
  labels <- gsub("\\s+|(?<![0-9.])0+(?=[0-9])", "", labels, perl = TRUE)
  dotted <- grep(".0", labels, fixed = TRUE)
  labels[dotted] <- gsub(
    "(?<=[^0-9]\\.)0+(?=[0-9])", "", labels[dotted], perl = TRUE
  )
  stringi::stri_trans_tolower(labels, "en")
}

# `labels` are a user's column, and `what` is the thing that each names.
mention_lookalikes <- function(labels, name, what) {
  if (!is.character(labels) && !is.factor(labels)) {
    return()
  }
  distinct <- as.character(unique(labels))
  distinct <- distinct[!is.na(distinct) & validEnc(distinct)]
  plain <- plain_spelling(distinct)
  repeated <- unique(plain[duplicated(plain) & plain != ""])
  if (length(repeated) > 0) {
    sets <- vapply(utils::head(repeated, 4), function(spelling) {
      alike <- distinct[plain == spelling]
      list_of(sprintf("%s (row %d)", quoted(alike), match(alike, labels)))
    }, "")
    more <- if (length(repeated) > 4) paste(length(repeated) - 4, "more sets")
    inform_saiho(
      sprintf(
        "These values of `%s` are kept apart, but may be one %s: %s.", name,
        what, paste(c(sets, more), collapse = "; ")
      ),
      "Spell them alike, in width, case, spaces, dots and zeros, to join them."
    )
  }
}

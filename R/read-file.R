# From a path to text in UTF-8.

# The file is held in memory, more than once.
most_file_bytes <- 5e8

read_bytes <- function(path) {
  if (!rlang::is_string(path) || path == "") {
    abort_argument("path", "the path of one file", path)
  }
  refuse <- function(problem, ...) {
    abort_file(paste(quoted(path), problem), ...)
  }
  found <- file.info(native_path(path), extra_cols = FALSE)
  if (is.na(found$size)) {
    refuse("does not exist.", sprintf("R is looking in %s.", quoted(getwd())))
  } else if (found$isdir) {
    refuse("is a folder, not a file.")
  } else if (found$size == 0) {
    refuse("is empty.")
  } else if (file.access(native_path(path), 4) != 0) {
    refuse("cannot be opened: you lack the permission.")
  }
  check_limit(found$size, most_file_bytes, "bytes")
  # file() would take some names, such as "stdin", for something else.
  readBin(normalizePath(native_path(path)), "raw", found$size)
}

# The C locale cannot translate a name, but can pass on its bytes.
native_path <- function(path) {
  if (.Platform$OS.type == "unix" && in_c_locale()) {
    Encoding(path) <- "unknown"
  }
  path
}

check_limit <- function(size, most, what) {
  if (size > most) {
    abort_limit(
      sprintf(
        "The file has %s %s, and the limit is %s.",
        format_number(size), what, format_number(most)
      ),
      "Split it, or delete what is not part of the table."
    )
  }
}

starts_with <- function(bytes, ...) {
  identical(utils::head(bytes, ...length()), as.raw(c(...)))
}

decode_text <- function(bytes, encoding) {
  known <- check_encoding(encoding)
  encoding <- marked_encoding(bytes) %||% known %||% unmarked_encoding(bytes)
  text <- if (is.null(encoding)) {
    decode_legacy(bytes)
  } else {
    decode(bytes, encoding)
  }
  if (is.na(text)) {
    abort_file(
      sprintf("The file is not valid %s text.", encoding),
      "Give its real `encoding`, or save it again as UTF-8."
    )
  }
  if (has_control_codes(text)) {
    abort_binary()
  }
  replace_bytes(text, "\\A(?:\\xef\\xbb\\xbf)+", "")
}

# On a whole file, PCRE on its bytes is many times quicker than ICU.
has_bytes <- function(text, pattern) {
  grepl(pattern, text, perl = TRUE, useBytes = TRUE)
}

replace_bytes <- function(text, pattern, replacement) {
  if (has_bytes(text, pattern)) {
    text <- gsub(pattern, replacement, text, perl = TRUE, useBytes = TRUE)
    Encoding(text) <- "UTF-8"
  }
  text
}

line_end <- "\\r+\\n|\\r"

abort_binary <- function() {
  abort_file(
    "This is a binary file, and not text or an Excel workbook.",
    "Open it in the program that made it, and save it as CSV or xlsx."
  )
}

has_control_codes <- function(text) {
  has_bytes(text, "[\\x01-\\x08\\x0e-\\x19\\x1b-\\x1f]")
}

check_encoding <- function(encoding) {
  if (is.null(encoding)) {
    return(NULL)
  }
  named <- rlang::is_string(encoding) && encoding != ""
  # R's and Python's names for it. The mark is found by itself.
  if (named && matches(encoding, "utf[-_]?8[-_](bom|sig)")) {
    return("UTF-8")
  }
  trial <- if (named) try(stringi::stri_encode("a", "UTF-8", encoding), TRUE)
  if (!named || inherits(trial, "try-error")) {
    wanted <- "a name such as \"UTF-8\", \"CP932\" or \"Windows-1252\""
    abort_argument("encoding", wanted, encoding)
  }
  encoding
}

# NA if the bytes are not text in that encoding. DOS ended a file with Ctrl-Z.
decode <- function(bytes, encoding) {
  if (bytes[length(bytes)] == 0x1A && !grepl("16|32BE|32LE", encoding)) {
    bytes <- bytes[-length(bytes)]
  }
  tryCatch(
    if (encoding == "UTF-8") {
      marked_utf8(rawToChar(bytes))
    } else {
      stringi::stri_encode(list(bytes), encoding, "UTF-8")
    },
    warning = function(cause) NA_character_,
    error = function(cause) abort_binary()
  )
}

marked_utf8 <- function(text) {
  if (!validUTF8(text)) {
    return(NA_character_)
  }
  if (has_bytes(text, "[\\x80-\\xff]")) {
    Encoding(text) <- "UTF-8"
  }
  text
}

marked_encoding <- function(bytes) {
  if (starts_with(bytes, 0xEF, 0xBB, 0xBF)) {
    "UTF-8"
  } else if (starts_with(bytes, 0xFF, 0xFE, 0, 0)) {
    "UTF-32LE"
  } else if (starts_with(bytes, 0xFF, 0xFE)) {
    "UTF-16LE"
  } else if (starts_with(bytes, 0xFE, 0xFF)) {
    "UTF-16BE"
  }
}

# NULL for a legacy code page. In UTF-16, every digit and comma has a zero byte,
# always on the same side.
unmarked_encoding <- function(bytes) {
  start <- utils::head(bytes, 4096)
  zeros <- tabulate(which(start == 0) %% 2 + 1, 2)
  if (sum(zeros) > 0) {
    if (max(zeros) < length(start) / 8 || min(zeros) > max(zeros) / 4) {
      abort_binary()
    }
    c("UTF-16LE", "UTF-16BE")[which.max(zeros)]
  } else if (length(grepRaw("\033$B", bytes, fixed = TRUE)) > 0) {
    "ISO-2022-JP"
  } else if (stringi::stri_enc_isutf8(list(bytes))) {
    "UTF-8"
  }
}

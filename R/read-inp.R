#' Read program MARK's encounter histories
#'
#' Reads an `.inp` file of live recaptures. Each record is a history of 0 and 1,
#' a count for each group, any covariates, and a semicolon. A negative count is
#' fish that were kept or died when last caught.
#'
#' Records can span lines. Comments lie between `/*` and `*/`, or after a
#' semicolon, or in a `comment` statement; but no remark after a semicolon may
#' hold a record. Encodings and the size limit are those of [read_survey()].
#'
#' The file does not say how many of a record's numbers are counts. Without
#' `groups`, statements such as `glabel(1) = Males;` decide, or else a comment
#' such as `GROUPS=2`. Failing that, covariates are
#' taken to come only with records of one fish each, and a message says how the
#' numbers were read. Covariates are left out, unless `traits` names them.
#'
#' Histories with states (letters, or digits above 1) or with dots are refused,
#' as are known-fate and recovery matrices. Histories of live and dead
#' encounters look like any others, and must not be read with this.
#'
#' @param groups The names of the groups, in the order of their counts, or how
#'   many there are.
#' @inheritParams read_survey
#' @param time When each occasion was, as numbers or dates, if they were not
#'   evenly spaced. Dates count in days.
#' @param fished Which occasions each `group` was fished on; see [recaptures].
#' @param traits Names for the covariates, in their order, to keep them for
#'   [fit_cjs()].
#' @return A [recaptures] object. With several groups, or a name for one, it has
#'   a column `group`.
#' @examples
#' path <- system.file("extdata", "template-histories.inp", package = "saiho")
#' writeLines(head(readLines(path)))
#' study <- read_inp(path, groups = c("wild", "hatchery"))
#' head(as.data.frame(study))
#' @export
read_inp <- function(path, groups = NULL, time = NULL, encoding = NULL,
                     fished = NULL, traits = NULL) {
  check_given(path = missing(path))
  bytes <- read_bytes(path)
  if (!is.null(workbook_format(bytes))) {
    abort_file("This is a binary file, not MARK's text. Try `read_survey()`.")
  }
  text <- narrow(replace_bytes(decode_text(bytes, encoding), line_end, "\n"))
  code <- without_comments(text)
  records <- inp_records(inp_tokens(without_remarks(code)))
  groups <- groups %||% stated_labels(code, ncol(records$numbers))
  kept <- check_inp_traits(traits, ncol(records$numbers))
  labels <- inp_groups(groups, records, text, kept)
  counts <- records$numbers[, seq_along(labels), drop = FALSE]
  where <- function(i) on_line("one", records$line[row(counts)[i]])
  check_elements(
    !is_whole(counts), counts, "path", "must have whole counts", where
  )
  used <- which(counts != 0)
  check_elements(
    counts != 0 & !grepl("1", records$history),
    rep(records$history, length(labels)),
    "path", "must have a capture in each history", where
  )
  empty <- colSums(counts != 0) == 0
  if (all(empty)) {
    abort_file("The file has no fish: every count is 0.")
  } else if (any(empty)) {
    inform_saiho(
      sprintf("There are no fish in group %s.", list_of(labels[empty]))
    )
  }
  rows <- new_table(list(
    history = records$history[row(counts)[used]], count = counts[used],
    group = factor(labels[col(counts)[used]], labels[!empty])
  ))
  rows[traits] <- lapply(length(labels) + seq_len(kept), function(j) {
    records$numbers[row(counts)[used], j]
  })
  by <- if (length(labels) > 1 || is.character(groups)) "group"
  recaptures_from_histories("history", "count", rows, by, time, fished, traits)
}

check_inp_traits <- function(traits, columns) {
  named <- is.character(traits) && !anyNA(traits) && length(traits) < columns
  if (!is.null(traits) && !named) {
    wanted <- sprintf("names for up to %d covariates", columns - 1)
    abort_argument("traits", wanted, traits)
  }
  length(check_names_free(traits, c("history", "count", "group"), "traits"))
}

on_line <- function(what, line) {
  place(paste(what, "on line", line), line)
}

# Line ends are kept, so that lines keep their numbers.
without_comments <- function(text) {
  pattern <- "(?s)/\\*.*?(?:\\*/|\\z)"
  comments <- stringi::stri_extract_all_regex(
    text, pattern, omit_no_match = TRUE
  )[[1]]
  code <- stringi::stri_split_regex(text, pattern)[[1]]
  breaks <- strrep("\n", stringi::stri_count_fixed(comments, "\n"))
  pieces <- by_term(code, c(paste0(" ", breaks)[seq_along(breaks)], ""))
  open <- match(TRUE, !endsWith(comments, "*/") | comments == "/*/")
  if (!is.na(open)) {
    line <- 1 + sum(
      stringi::stri_count_fixed(pieces[seq_len(2 * open - 1)], "\n")
    )
    abort_file(
      sprintf("The comment on line %d is never closed by `*/`.", line)
    )
  }
  stringi::stri_flatten(pieces)
}

# Takes out MARK's `glabel` and `comment` statements, and what follows a
# semicolon on its line unless that begins like a record or a statement.
without_remarks <- function(code) {
  keyword <- "(?i:glabel|comment)\\b"
  record <- "(?:[0-9A-Z.]*[01.][0-9A-Z.]*\\h+-?[0-9]|[01]+\\h*\\n)"
  pattern <- sprintf(
    "(?<![^;\\s])%1$s[^;]*|(?<=;)(?![;\\h]*+(?:%2$s|%1$s))[^\\n]+", keyword,
    record
  )
  rewrite_cells(code, pattern, function(remarks, at) {
    hidden <- stringi::stri_locate_first_regex(
      remarks, "(?<![\\w.])[01]{2,}(?:\\s+-?[0-9.]+)+\\h*(?:;|\\z)"
    )[, 1]
    first <- match(TRUE, !is.na(hidden))
    if (!is.na(first)) {
      abort_ambiguous(
        sprintf(
          "Line %d has a record inside a remark.",
          line_at(code, at[first] + hidden[first] - 1)
        ),
        "End the remark with a semicolon and a new line, or put it in `/* */`."
      )
    }
    stringi::stri_replace_all_regex(remarks, "[^\\n]+", "")
  })
}

# The names that `glabel(1) = Males;` and the like give, if every group has one.
stated_labels <- function(code, most) {
  found <- stringi::stri_match_all_regex(
    code, "(?i)\\bglabel\\s*\\(\\s*([0-9]+)\\s*\\)\\s*=([^;]*);",
    omit_no_match = TRUE
  )[[1]]
  labels <- trim(found[match(seq_len(nrow(found)), as.double(found[, 2])), 3])
  labels <- sub("^([\"'])(.*)\\1$", "\\2", labels)
  complete <- length(labels) %in% seq_len(most) && !anyNA(labels)
  if (complete && !anyDuplicated(labels)) labels
}

# The `text` of each word, with its `line` and the number of its `record`.
inp_tokens <- function(code) {
  words <- stringi::stri_extract_all_regex(
    code, "[;\\n]|[^;\\s]+", omit_no_match = TRUE
  )[[1]]
  kept <- words != "\n" & words != ";"
  if (!any(kept)) {
    abort_file("The file has no records: it is empty, or only comments.")
  }
  ends <- cumsum(words == ";")
  list(
    text = words[kept], line = cumsum(words == "\n")[kept] + 1,
    record = cumsum(starts_run(ends[kept])),
    closed = max(ends) > max(ends[kept])
  )
}

inp_records <- function(tokens) {
  first <- starts_run(tokens$record)
  history <- tokens$text[first]
  line <- tokens$line[first]
  check_inp_kind(history, line)
  check_semicolons(tokens, first)
  check_inp_shape(nchar(history), line, "occasions")
  size <- check_inp_shape(
    tabulate(tokens$record) - 1, line, "numbers after its history"
  )
  if (size == 0) {
    abort_file(sprintf("The history on line %d has no count.", line[1]))
  }
  text <- tokens$text[!first]
  numbers <- by_distinct(text, function(x) {
    replace(parse_numbers(x, "."), grepl(",", x), NA)
  })
  check_elements(
    !is.finite(numbers), text, "path", "must have numbers after each history",
    function(i) on_line("a word", tokens$line[!first][i])
  )
  list(
    history = history, line = line,
    numbers = matrix(numbers, ncol = size, byrow = TRUE)
  )
}

check_inp_kind <- function(history, line) {
  bad <- match(TRUE, !matches(history, "[01]+"))
  if (is.na(bad)) {
    return()
  }
  kinds <- c(
    "known" = "a known-fate table", "recovery" = "a recovery matrix",
    "nest" = "nest survival data",
    "[01.]+" = "dots, for occasions that were not sampled",
    "[0-9a-z.]*0[0-9a-z.]*|(?-i:[0-9A-Z]+)" = "states, for a multi-state model"
  )
  kind <- kinds[vapply(names(kinds), matches, TRUE, text = history[bad])]
  abort_file(
    sprintf(
      "Line %d has %s: %s.", line[bad], c(kind, "no history")[1],
      excerpt(history[bad])
    ),
    "saiho models only live recaptures, as histories of 0 and 1."
  )
}

# Two records run together if a line begins with a history just where a whole
# number of records would end.
check_semicolons <- function(tokens, first) {
  before <- sequence(tabulate(tokens$record)) - 1
  size <- tabulate(tokens$record)[tokens$record]
  width <- nchar(tokens$text)
  fresh <- which(before > 1 & size %% before == 0 & width == width[1])
  fresh <- fresh[matches(tokens$text[fresh], "[01]+")]
  fresh <- fresh[starts_run(tokens$line)[fresh] | size[fresh] > min(size)]
  last <- c(fresh - 1, if (!tokens$closed) length(first))
  if (length(last) > 0) {
    abort_file(
      sprintf("A semicolon is missing on line %d.", tokens$line[last[1]])
    )
  }
}

# Returns the size that all share.
check_inp_shape <- function(size, line, what) {
  usual <- which.max(tabulate(size + 1)) - 1
  odd <- match(TRUE, size != usual)
  if (!is.na(odd)) {
    abort_file(
      sprintf(
        "The record on line %d has %d %s, but others have %d.", line[odd],
        size[odd], what, usual
      ),
      if (size[odd] > usual) "Is a semicolon missing?"
    )
  }
  usual
}

# The labels of the groups.
inp_groups <- function(groups, records, text, traits) {
  columns <- ncol(records$numbers) - traits
  records$numbers <- records$numbers[, seq_len(columns), drop = FALSE]
  labels <- group_names(groups %||% guess_groups(records, text), columns)
  left <- columns - length(labels)
  counts <- records$numbers[, seq_along(labels), drop = FALSE]
  empty <- records$line[rowSums(counts != 0) == 0]
  if (left > 0 || (is.null(groups) && columns > 1)) {
    inform_saiho(
      paste0(
        "Read counts for ", count_of(length(labels), "group"),
        if (left > 0) paste(", and left out", count_of(left, "covariate")), "."
      ),
      if (left > 0 && length(empty) > 0) {
        sprintf("That leaves no fish on line %s.", list_of(empty))
      },
      if (is.null(groups)) "Give `groups` to name them, or if that is wrong."
    )
  }
  labels
}

group_names <- function(groups, most) {
  if (is_number(groups) && groups %in% seq_len(most)) {
    return(paste(seq_len(groups)))
  }
  distinct <- is.character(groups) && !anyNA(groups) && !anyDuplicated(groups)
  if (!distinct || !length(groups) %in% seq_len(most)) {
    wanted <- sprintf("up to %d different names, or their number", most)
    abort_argument("groups", wanted, groups)
  }
  unname(groups)
}

guess_groups <- function(records, text) {
  numbers <- records$numbers
  stated <- stringi::stri_match_first_regex(
    text, "(?i)\\bgroups ?= ?([0-9]+)\\b"
  )[2]
  if (as.double(stated) %in% seq_len(ncol(numbers))) {
    return(as.double(stated))
  }
  whole <- max(1, sum(cumprod(colSums(!is_whole(numbers)) == 0)))
  single <- sum(vapply(seq_len(whole), function(k) {
    all(rowSums(abs(numbers[, seq_len(k), drop = FALSE])) <= 1)
  }, TRUE))
  if (single %in% c(0, whole)) {
    return(whole)
  }
  one_each <- all(rowSums(abs(numbers[, seq_len(single), drop = FALSE])) == 1)
  if (one_each && !anyDuplicated(records$history)) {
    abort_ambiguous(
      sprintf(
        "From line %d on, number %d could be a count or a covariate.",
        records$line[1], single + 1
      ),
      "Give the names or the number of the `groups`."
    )
  }
  if (one_each) single else whole
}

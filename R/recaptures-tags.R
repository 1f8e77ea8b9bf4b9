# From the tags of a log to its fish: which rows had no tag, and which tags may
# be mistyped.

# Numbers the fish from 1. A tag belongs to its group, and each row that is
# `untagged` is a fish of its own.
identify_fish <- function(log) {
  tag <- match(log$tag, unique(log$tag))
  tag[log$untagged] <- max(tag) + seq_len(sum(log$untagged))
  key <- tag + (log$group - 1) * max(tag)
  first <- !duplicated(key)
  shared <- which(first)[duplicated(tag[first])]
  if (length(shared) > 0) {
    inform_saiho(
      sprintf(
        "%s in more than one group (first %s).",
        count_of(length(unique(tag[shared])), "tag is", "tags are"),
        describe_tag(log, shared[1])
      ),
      "In each group it is taken to be a different fish."
    )
  }
  match(key, key[first])
}

# Which rows had no tag. `untagged` is the user's argument.
find_untagged <- function(log, untagged) {
  if (!is.null(untagged) && !is.atomic(untagged)) {
    abort_argument("untagged", "the values of `tag` that mean no tag", untagged)
  }
  distinct <- unique(log$tag)
  index <- match(log$tag, distinct)
  blank <- is.na(distinct)
  if (!is.numeric(distinct)) {
    blank <- blank | check_tag_spelling(as.character(distinct), index)
  }
  # Of numbers only 0 is a common sign for no tag, and text is slow to make.
  searched <- if (is.numeric(distinct) && length(untagged) == 0) {
    which(distinct == 0)
  } else {
    which(!blank)
  }
  text <- tag_words(distinct[searched])
  among <- function(found) seq_along(distinct) %in% searched[found]
  listed <- among(text %in% tag_words(untagged)) |
    (blank & any(tag_words(untagged) %in% c("NA", "")))
  check_elements(
    (blank & !listed)[index] & !log$kept, log$tag, "tag",
    "must be given for every fish released", in_row,
    "If those fish were let go without a tag, give `untagged = NA`."
  )
  guessing <- is.null(untagged) || length(untagged) > 0
  said <- guessing & !listed & among(is_word(text, "no_tag"))
  none <- blank | listed | said
  mention_untagged(log, said[index], none[index])
  doubtful <- !none & among(is_word(text, "missing", "maybe_no_tag"))
  tagged <- replace(index, none[index], NA)
  if (guessing) {
    ask_if_untagged(log, tagged, doubtful, answered = !is.null(untagged))
  }
  mention_lookalikes(tags_as_typed(distinct)[tagged], "tag", "fish")
  none[index]
}

tag_words <- function(tags) {
  text <- as_utf8(as.character(group_labels(list(tags))))
  trim(replace(text, !validEnc(text), "invalid"))
}

# A PIT code that was read as a number loses the zeros after its dot.
tags_as_typed <- function(tags) {
  mixed <- is.numeric(tags) && any(tags >= 1e14, na.rm = TRUE) &&
    any(tags %% 1 != 0, na.rm = TRUE)
  if (!mixed) {
    return(tags)
  }
  text <- sprintf(ifelse(tags %% 1 %in% 0, "%.0f", "%.12f"), tags)
  replace(text, is.na(tags), NA)
}

mention_untagged <- function(log, said, none) {
  early <- sum(none & !log$kept & log$at < max(log$at))
  lines <- c(
    if (any(said)) {
      sprintf(
        "%s taken as a fish with no tag, where `tag` is %s.",
        count_of(sum(said), "row is", "rows are each"),
        list_of(quoted(unique(log$tag[said])), "or")
      )
    },
    if (early > 0) {
      sprintf(
        paste(
          "Untagged fish count as caught, but not as released. %s let go",
          "before the last occasion, and could add that many to a closed N, to",
          "recruits or to the size of a run. Survival is not affected."
        ),
        count_of(early, "was", "were")
      )
    }
  )
  if (length(lines) > 0) {
    inform_saiho(lines[1], lines[-1])
  }
}

# A sign such as "-" may mean no tag, or one that could not be read. A 0 may be
# a real tag, so it is doubted only if it repeats within occasions more than any
# other does. Any value is doubted that makes nearly all of many repeats. `tag`
# numbers each row's, and is NA if it had none.
ask_if_untagged <- function(log, tag, doubtful, answered) {
  tags <- as.double(length(doubtful))
  cell <- tag + (log$at - 1 + (log$group - 1) * max(log$at)) * tags
  repeats <- tabulate(tag[duplicated(cell)], tags)
  first <- match(seq_len(tags), tag)
  words <- tag_words(log$tag[first[doubtful]])
  possible <- which(doubtful)[has_bytes(words, "\\A[[:alpha:]]\\z|\\A0")]
  signs <- doubtful & tabulate(tag, tags) > 1
  signs[possible] <- repeats[possible] > max(0, repeats[!doubtful])
  asked <- signs | repeats >= max(10, 0.9 * sum(repeats))
  if (any(asked)) {
    (if (any(signs) && !answered) abort_ambiguous else warn_saiho)(
      sprintf(
        "`tag` is %s in %s, which may mean no tag but counts as one fish.",
        list_of(tag_text(log, first[asked]), "or"),
        count_of(sum(asked[tag], na.rm = TRUE), "row")
      ),
      "If those fish had no tag, list such values in `untagged`.",
      "If they are real tags, give `untagged = character()`."
    )
  }
}

# Returns which of the distinct `tags` are blank; `index` says which each row
# has. A stray space would silently lose a recapture.
check_tag_spelling <- function(tags, index) {
  refuse <- function(faulty, fault, ...) {
    tag <- function(row) quoted(tags[index[row]])
    refuse_rows(index %in% faulty, in_row, function(row, place) {
      sprintf("Tag %s %s, in %s.", tag(row), fault, place)
    }, tag, ...)
  }
  refuse(
    grep("^[1-9][.,][0-9]+E[+]1[0-9]$", tags, perl = TRUE, useBytes = TRUE),
    "has lost its last digits",
    "A spreadsheet took it for a number. Save the column again, as text."
  )
  spaced <- grep("^\\s|\\s$", tags, perl = TRUE, useBytes = TRUE)
  trimmed <- gsub("^\\s+|\\s+$", "", tags[spaced], perl = TRUE, useBytes = TRUE)
  refuse(
    spaced[nzchar(trimmed) & (trimmed %in% tags | duplicated(trimmed))],
    "differs from another only by spaces",
    "If they are one fish, apply `trimws()` to the tags.",
    abort = abort_ambiguous
  )
  !nzchar(replace(tags, spaced, trimmed))
}

tag_text <- function(log, row) {
  quoted(group_labels(list(log$tag[row])))
}

describe_tag <- function(log, row) {
  sprintf("tag %s, in row %d", tag_text(log, row), row)
}

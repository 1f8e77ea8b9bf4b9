#' @rdname recaptures
#' @export
recaptures_from_log <- function(tag, occasion, released = TRUE, data = NULL,
                                by = NULL, occasions = NULL, time = NULL,
                                fished = NULL, traits = NULL) {
  by <- check_recaptures_by(rlang::enquo(by), data)
  if (missing(released)) {
    mention_unused(data, "released", "Every fish is taken to be released")
  }
  tag <- find_column(rlang::enquo(tag), data, "tag")
  occasion <- find_column(rlang::enquo(occasion), data, "occasion")
  released <- find_column(rlang::enquo(released), data, "released")
  time <- find_column(rlang::enquo(time), data, "time")
  if (!is_plain_vector(tag)) {
    abort_argument("tag", "a vector with an element for each capture", tag)
  }
  check_rows_of_data(length(tag), data, by, "tag")
  groups <- find_groups(data, by, length(tag))
  occasion <- check_length(occasion, "occasion", length(tag), "tag")
  calendar <- read_calendar(occasion, occasions, time)
  log <- list(
    tag = tag, at = calendar$index, group = groups$index,
    kept = !check_released(released, length(tag))
  )
  log$fish <- identify_fish(log)
  histories <- log_histories(log, calendar$labels)
  sorted <- order(log$fish, log$at)
  first <- sorted[starts_run(log$fish[sorted])]
  own <- find_fish_traits(rlang::enquo(traits), data, by, length(tag), first)
  histories <- c(histories, own, if (!is.null(own)) list(tag = tag[first]))
  with_fished(
    tally_histories(histories, groups$keys, calendar$labels, calendar$time),
    fished
  )
}

check_released <- function(released, rows) {
  released <- check_length(released, "released", rows, "tag", recycle = TRUE)
  known <- (is.logical(released) | is.numeric(released)) & released %in% 0:1
  check_elements(!known, released, "released", "must be TRUE or FALSE", in_row)
  released == 1
}

# Numbers the fish from 1. A tag belongs to its group, and each row without one
# is a fish of its own.
identify_fish <- function(log) {
  distinct <- unique(log$tag)
  tag <- match(log$tag, distinct)
  blank <- is.na(distinct)
  if (!is.numeric(distinct)) {
    blank <- blank | check_tag_spelling(as.character(distinct), tag)
    mention_lookalikes(log$tag, "tag", "fish")
  }
  untagged <- blank[tag]
  check_elements(
    untagged & !log$kept, log$tag, "tag",
    "must be given for every fish released", in_row
  )
  tag[untagged] <- length(distinct) + seq_len(sum(untagged))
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

log_histories <- function(log, labels) {
  n <- length(labels)
  fish <- max(log$fish)
  check_history_size(n, fish, "occasion")
  cell <- log$at + (log$fish - 1L) * n
  mention_repeats(log, which(duplicated(cell)), labels)
  seen <- matrix(as.raw(0), n, fish)
  seen[cell] <- as.raw(1)
  group <- integer(fish)
  group[log$fish] <- log$group
  kept <- is.finite(check_removals(log, labels))
  list(seen = seen, count = ifelse(kept, -1, 1), group = group)
}

mention_repeats <- function(log, rows, labels) {
  if (length(rows) > 0) {
    inform_saiho(
      sprintf(
        "%s a tag already seen on that occasion (first %s, on occasion %s).",
        count_of(length(rows), "row repeats", "rows repeat"),
        describe_tag(log, rows[1]), paste(labels[log$at[rows[1]]])
      ),
      "Each such fish counts once, and as kept if any of its rows says so."
    )
  }
}

# Returns the occasion on which each fish was removed, or Inf.
check_removals <- function(log, labels) {
  removed <- rep(Inf, max(log$fish))
  rows <- which(log$kept)
  rows <- rows[order(log$at[rows], decreasing = TRUE)]
  removed[log$fish[rows]] <- log$at[rows]
  seen <- function(row) paste("on occasion", labels[log$at[row]])
  refuse_rows(log$at > removed[log$fish], in_row, function(row, place) {
    sprintf(
      "This cannot be: %s, is seen %s, but was not released on %s.",
      describe_tag(log, row), seen(row), paste(labels[removed[log$fish[row]]])
    )
  }, function(row) paste("tag", tag_text(log, row), seen(row)))
  removed
}

#' @rdname recaptures
#' @export
recaptures_from_log <- function(tag, occasion, released = TRUE, data = NULL,
                                by = NULL, occasions = NULL, time = NULL,
                                fished = NULL, traits = NULL,
                                untagged = NULL) {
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
  calendar <- check_calendar(occasion, occasions, time)
  log <- list(
    tag = tag, at = calendar$index, group = groups$index,
    kept = !check_released(released, length(tag))
  )
  log$untagged <- find_untagged(log, untagged)
  log$kept <- log$kept | log$untagged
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

# Which passes were fished, from a log of fish and from `fished`.

# A higher number is a date or a label, and not a pass.
most_passes <- 500

# A row for each pass fished, in order of site and time. `reserved` are the
# tally's own columns.
fished_passes <- function(places, fished, reserved) {
  by <- setdiff(names(places), "pass")
  if (is.data.frame(fished)) {
    check_has_columns(fished, names(places), "fished")
    check_names_free(names(fished), reserved, "fished")
    return(distinct_passes(fished, by, once = TRUE))
  }
  passes <- distinct_passes(places, by)
  most <- if (!is.null(fished)) check_count(fished, "fished", most_passes)
  number <- pass_numbers(passes$pass)
  if (!is.null(most) && is.null(number)) {
    abort_usage("A number in `fished` needs passes that are numbered from 1.")
  }
  if (is.null(number)) passes else fill_passes(passes, by, number, most)
}

distinct_passes <- function(rows, by, once = FALSE) {
  prefix <- if (once) "fished$" else ""
  time <- time_order(rows[["pass"]], paste0(prefix, "pass"))$time
  sites <- find_groups(rows, by, nrow(rows), prefix)
  sorted <- order(sites$index, time)
  first <- starts_run(sites$index[sorted]) | starts_run(time[sorted])
  check_elements(
    once & !first, rows[["pass"]][sorted], "fished",
    "must have only one row for each pass at a site", function(i) {
      places <- in_row_of(sites, sorted)(i)
      place(paste("the repeated pass in", places), attr(places, "rows"))
    }
  )
  take_rows(rows, sorted[first])
}

# NULL unless the labels count 1, 2, 3.
pass_numbers <- function(labels) {
  if (is.character(labels) || is.factor(labels)) {
    labels <- time_of_text(paste(labels))
  }
  counted <- is.numeric(labels) && all(labels %in% seq_len(most_passes))
  if (counted && min(labels) <= 2) labels
}

fill_passes <- function(passes, by, number, most) {
  site <- find_groups(passes, by, nrow(passes))$index
  last <- number[ends_run(site)]
  count <- if (is.null(most)) last else rep(most, length(last))
  check_tally_size(sum(as.double(count)))
  filled <- take_rows(passes, rep(which(ends_run(site)), count))
  filled$pass <- label_passes(sequence(count), passes$pass, number)
  if (is.null(most)) {
    mention_unseen_passes(
      passes[ends_run(site), by, drop = FALSE], last, tabulate(site)
    )
  }
  filled
}

# In the log's own spelling, such as "pass 2".
label_passes <- function(wanted, labels, number) {
  if (is.numeric(labels)) {
    return(wanted + 0 * labels[1])
  }
  made <- stringi::stri_replace_first_regex(paste(labels[1]), "\\d+", wanted)
  ifelse(wanted %in% number, paste(labels)[match(wanted, number)], made)
}

mention_unseen_passes <- function(sites, last, seen) {
  at <- function(which) {
    labels <- group_labels(take_rows(sites, which(which)))
    if (length(sites) > 0) paste(" at", list_of(labels)) else ""
  }
  remarks <- c(
    if (any(seen < last)) {
      sprintf(
        "A pass that the log skips is taken to have caught nothing%s.",
        at(seen < last)
      )
    },
    if (any(last < max(last))) {
      sprintf(
        "The log stops before pass %d%s, so that is taken as not fished.",
        max(last), at(last < max(last))
      )
    }
  )
  if (length(remarks) > 0) {
    inform_saiho(
      remarks[1], remarks[-1], "Give `fished` if that is wrong.",
      if (length(sites) > 0) {
        "A class of fish, such as a size, belongs in `species` and not in `by`."
      }
    )
  }
}

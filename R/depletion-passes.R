# From the rows of removals_input() to the passes that are analysed: sorted,
# checked for gaps, begun at `start` and pooled.

arrange_passes <- function(rows, settings) {
  passes <- sort_passes(rows)
  check_start(settings$start, passes)
  early <- passes$fished & passes$position < settings$start
  columns <- c("group", "pass", "catch", "effort")
  earlier <- take_rows(passes[columns], which(early))
  analysed <- filter_rows(passes, passes$fished & !early)
  sites <- nrow(rows$keys)
  pooled <- !identical(settings$pool, 1L)
  observations <- if (pooled) {
    pool_passes(analysed, settings, max(passes$position))
  } else {
    analysed
  }
  count <- function(which) tabulate(passes$group[which], sites)
  list(
    groups = rows$keys,
    sites = new_table(list(
      group = seq_len(sites),
      counts = count(passes$fished & !is_whole(passes$catch)) == 0,
      earlier_catch = sum_by(earlier$catch, earlier$group, sites),
      idle_passes = count(passes$idle),
      blank_passes = count(!passes$idle & !passes$fished)
    )),
    observations = new_table(unclass(observations)[columns]),
    earlier_passes = earlier,
    survival = if (is_linked(settings)) {
      pass_survival(observations, settings$mortality, max(passes$position))
    },
    input_rows = if (!pooled) {
      match_input_rows(analysed$row, length(rows$catch), rows$shape)
    }
  )
}

# A plain list of columns, which is quicker to add to than a data frame.
sort_passes <- function(rows) {
  sorted <- order_within(rows$group, rows$time)
  columns <- c("group", "pass", "time", "catch", "effort")
  passes <- lapply(rows[columns], `[`, sorted)
  passes$row <- sorted
  passes$position <- sequence(tabulate(passes$group))
  passes$idle <- !is.na(passes$effort) & passes$effort == 0
  passes$fished <- !is.na(passes$catch) & !passes$idle
  if (all(passes$fished)) {
    check_repeated_passes(passes, rows)
  } else {
    check_all(
      check_repeated_passes(passes, rows), check_missing_catches(passes, rows)
    )
  }
  if (rows$counted) {
    check_absent_passes(passes, rows)
  }
  passes
}

# The chance of living from the pass analysed before, through any not fished.
pass_survival <- function(passes, mortality, longest) {
  survival <- rep(1, length(passes$group))
  if (any(mortality > 0)) {
    if (!length(mortality) %in% c(1, longest - 1)) {
      wanted <- sprintf("one number, or one for each of %d gaps", longest - 1)
      abort_argument("mortality", wanted, mortality)
    }
    so_far <- cumsum(c(0, rep_len(mortality, longest - 1)))[passes$position]
    survival <- exp(previous(so_far, passes$group, 0) - so_far)
  }
  new_table(list(group = passes$group, survival = survival))
}

# Gaps and repeats -------------------------------------------------------------

in_row_of_pass <- function(passes, rows) {
  function(i) rows$where(passes$row[i])
}

name_pass <- function(passes) {
  function(i) paste("pass", passes$pass[i])
}

check_repeated_passes <- function(passes, rows) {
  refuse_rows(
    passes$position > 1 & !starts_run(passes$time),
    in_row_of_pass(passes, rows), function(i, place) {
      sprintf(
        "`pass` is %s in both row %d and %s.", paste(passes$pass[i]),
        passes$row[i - 1], place
      )
    },
    name_pass(passes),
    "Give each pass one row, and name in `by` all that tells sites apart."
  )
}

gap_hint <- paste(
  "Later passes depend on it. Enter its catch (0 if it caught nothing), give",
  "it an effort of 0 if it was not fished, or remove the passes after it."
)

check_missing_catches <- function(passes, rows) {
  last_fished <- integer(nrow(rows$keys))
  last_fished[passes$group[passes$fished]] <- passes$position[passes$fished]
  refuse_rows(
    !passes$fished & !passes$idle & passes$position < last_fished[passes$group],
    in_row_of_pass(passes, rows), function(i, place) {
      sprintf(
        "`catch` is missing for pass %s in %s, but a later pass has one.",
        paste(passes$pass[i]), place
      )
    },
    name_pass(passes), gap_hint
  )
}

# A tally leaves out the passes that caught nothing. Closing such a gap would
# renumber the later passes, and change the estimate.
check_absent_passes <- function(passes, rows) {
  times <- sort(unique(passes$time))
  late <- match(passes$time, times) > passes$position
  first <- late & passes$group %in% passes$group[late & passes$fished]
  first[first] <- !duplicated(passes$group[first])
  absent <- function(i) {
    paste(passes$pass[match(times[passes$position[i]], passes$time)])
  }
  refuse_rows(
    first, in_row_of_pass(passes, rows), function(i, place) {
      sprintf(
        "The row for pass %s is missing%s, but other sites have that pass.",
        absent(i), in_group(rows$keys, passes$group[i])
      )
    },
    function(i) paste("pass", absent(i), "should come before it"), gap_hint,
    "If `pass` holds days and not pass numbers, sort the rows and omit it."
  )
  mention_jump(passes, times)
}

mention_jump <- function(passes, times) {
  jump <- match(TRUE, diff(times) > 1)
  if (!is.na(jump)) {
    labels <- paste(passes$pass[match(times[jump + 0:1], passes$time)])
    inform_saiho(
      sprintf("`pass` jumps from %s to %s.", labels[1], labels[2]),
      "No pass is taken to be missing: nothing was fished in between."
    )
  }
}

# Starting later, and pooling --------------------------------------------------

check_start <- function(start, passes) {
  longest <- max(passes$position)
  if (start > longest) {
    abort_usage(
      sprintf("`start` is %d, but no site goes past pass %d.", start, longest),
      "It counts each site's passes from 1, whatever their labels."
    )
  }
}

# Returns one width, or the number of the period for each pass.
check_pool <- function(pool) {
  if (length(pool) <= 1 || !is.atomic(pool)) {
    return(check_count(pool, "pool"))
  }
  check_elements(is.na(pool), pool, "pool", "must label every pass", in_element)
  starts <- starts_run(as.vector(pool))
  check_elements(
    starts & duplicated(as.vector(pool)), pool, "pool",
    "can join only adjacent passes", in_element
  )
  cumsum(starts)
}

pool_passes <- function(passes, settings, longest) {
  pool <- settings$pool
  period <- if (length(pool) == 1) {
    (passes$position - settings$start) %/% pool
  } else {
    check_length(pool, "pool", longest, "pass")[passes$position]
  }
  starts <- starts_run(passes$group) | starts_run(period)
  period <- cumsum(starts)
  mention_uneven_periods(tabulate(period, sum(starts)), passes$group[starts])
  first <- paste(passes$pass[starts])
  last <- paste(passes$pass[!duplicated(period, fromLast = TRUE)])
  new_table(list(
    group = passes$group[starts],
    pass = paste0(first, ifelse(first == last, "", paste(" to", last))),
    catch = sum_by(passes$catch, period, sum(starts)),
    effort = sum_by(passes$effort, period, sum(starts))
  ))
}

# Two passes that each take a half take three quarters, not all. Among equal
# periods that changes only p, but among unequal ones it biases N.
mention_uneven_periods <- function(sizes, group) {
  if (any(starts_run(sizes) & !starts_run(group))) {
    inform_saiho(
      "The pooled periods hold unequal numbers of passes.",
      paste(
        "Adding efforts then biases N, unless each period takes only a small",
        "share of the stock. Equal periods are safe."
      )
    )
  }
}

# Which occasions each group of a study was fished on.

# An occasion on which a group caught nothing, though another did, is far more
# often a day that it was not visited than a day of empty nets.
with_fished <- function(study, fished) {
  caught <- study$caught > 0
  study$fished <- if (is.null(fished)) {
    blank <- !caught & outer(rowSums(caught) > 0, colSums(caught) > 0)
    mention_unfished(study, blank)
    !blank
  } else if (isTRUE(fished)) {
    array(TRUE, dim(caught))
  } else {
    check_fished_table(fished, study)
  }
  study
}

mention_unfished <- function(study, blank) {
  if (any(blank)) {
    inform_saiho(
      sprintf(
        "A group is taken as not fished where it has no capture: occasion %s.",
        list_occasions(study, blank)
      ),
      "If it was fished and caught nothing, say so with `fished`."
    )
  }
}

# "2 and 5 (site A); 3 (site B)", for a logical matrix of occasions by groups.
list_occasions <- function(study, chosen) {
  groups <- which(colSums(chosen) > 0)
  days <- vapply(utils::head(groups, 3), function(group) {
    days <- list_of(paste(study$occasion[chosen[, group]]), most = 5)
    paste0(days, in_group(study$groups, group))
  }, "")
  more <- if (length(groups) > 3) count_of(length(groups) - 3, "more group")
  paste(c(days, more), collapse = "; ")
}

check_fished_table <- function(fished, study) {
  if (!is.data.frame(fished)) {
    wanted <- "TRUE, or a data frame of the occasions fished"
    abort_argument("fished", wanted, fished)
  }
  check_has_columns(fished, c(names(study$groups), "occasion"), "fished")
  occasion <- plain_labels(fished[["occasion"]])
  at <- match(paste(occasion), paste(study$occasion))
  check_elements(
    is.na(at), occasion, "fished$occasion", "must be an occasion of the study",
    in_row, "A log lists those that caught nothing in `occasions`."
  )
  listed <- array(FALSE, dim(study$caught))
  listed[cbind(at, match_groups(study, fished, "fished"))] <- TRUE
  unlisted <- which(study$caught > 0 & !listed, arr.ind = TRUE)
  if (nrow(unlisted) > 0) {
    abort_data(sprintf(
      "`fished` leaves out occasions on which fish were caught: %s.",
      list_of(most = most_rows_named, paste0(
        study$occasion[unlisted[, 1]], in_group(study$groups, unlisted[, 2])
      ))
    ))
  }
  listed
}

# For each occasion (down) of each group (across), the next one that the group
# was fished on. It is NA on its last, and where it was not fished.
next_fished <- function(study) {
  cells <- which(study$fished)
  following <- array(NA_integer_, dim(study$fished))
  inner <- !ends_run(col(following)[cells])
  following[cells[inner]] <- row(following)[cells[which(inner) + 1]]
  following
}

# The time until then.
fished_intervals <- function(study) {
  following <- next_fished(study)
  following[] <- study$time[following] - study$time[row(following)]
  following
}

# Whether a group has been fished before each occasion.
fished_before <- function(study) {
  apply(study$fished, 2, cumsum) - study$fished > 0
}

has_time_unit <- function(study) {
  any(fished_intervals(study) != 1, na.rm = TRUE)
}

# What is doubtful in the fit of an open population: the notes on its estimates,
# the status that they add up to, and the words for both.

# What each note means, by the status to which it leads. These end a sentence
# that lists the estimates.
note_meanings <- list(
  out_of_range = c(
    above_one = "survival above 1",
    negative = "negative recruitment"
  ),
  sparse = c(
    no_catch = "an occasion caught nothing",
    no_release = "an occasion released nothing",
    never_recaptured = "no fish of a release was seen again",
    no_marked = "a catch held no marked fish",
    undetermined = "the data fit a whole range of values equally well"
  ),
  boundary = c(boundary = "at the end of the possible range")
)

is_doubtful <- function(note) {
  note %in% unlist(lapply(note_meanings, names))
}

# The terms that print and plot show, and by which a fit is judged.
headline_terms <- function(fit) {
  utils::head(intersect(c("N", "phi", "B", "p"), fit$estimates$term), 3)
}

# A logical matrix of groups by statuses, the gravest first.
open_troubles <- function(fit) {
  estimates <- fit$estimates
  any_in_group <- function(rows) {
    tabulate(estimates$group[rows], group_count(fit)) > 0
  }
  judged <- estimates$term %in% headline_terms(fit)
  noted <- function(notes) {
    any_in_group(judged & estimates$note %in% names(notes))
  }
  recaptures <- colSums(fit$study$recaptured, dims = 2)[fit$scales$source]
  troubles <- cbind(
    no_recaptures = recaptures == 0, too_few = FALSE,
    not_converged = fit$diagnostics$status == "not_converged",
    poor_fit = fit_is_poor(fit$diagnostics$p.value),
    do.call(cbind, lapply(note_meanings, noted))
  )
  main <- estimates$term == family_of(fit)$main_term
  troubles[, "too_few"] <- !troubles[, "sparse"] & recaptures > 0 &
    !any_in_group(main & !is.na(estimates$estimate))
  troubles
}

open_statuses <- function(fit) {
  first_status(open_troubles(fit))
}

open_verdict <- function(fit) {
  describe_trouble(fit$diagnostics$status, fit)
}

# For one group, every trouble beyond the one that gave the status.
open_cautions <- function(fit) {
  alone <- !is_grouped(fit) && fit$diagnostics$status != "no_recaptures"
  troubles <- if (alone) names(which(open_troubles(fit)[1, ]))
  c(
    unlist(lapply(troubles[-1], describe_trouble, fit)),
    describe_reversal(fit$study)
  )
}

describe_trouble <- function(status, fit) {
  switch(status,
    no_recaptures = "No marked fish was caught again, so little can be said.",
    too_few = "There are too few occasions, or releases, for this model.",
    not_converged = paste(
      "The search for the maximum did not settle, so trust none of this.",
      "Try `survival = ~1` or `capture = ~1`."
    ),
    poor_fit = describe_unequal_fish(fit),
    out_of_range = paste(
      "Impossible values are shown as computed:", list_notes(fit, status),
      "Chance can do this, and so can a broken assumption.",
      "`method = \"ml\"` keeps to possible values."
    ),
    sparse = paste(
      "Some estimates are missing or rough:", list_notes(fit, status),
      "A model with `survival = ~1` or `capture = ~1` can borrow from other",
      paste0("occasions", if (!has_likelihood(fit)) " (`method = \"ml\"`)", ".")
    ),
    boundary = paste(
      "Some estimates are", list_notes(fit, status), "Go by their intervals."
    )
  )
}

describe_unequal_fish <- function(fit) {
  paste(
    "Marked fish with different pasts are recaptured differently, which the",
    "model forbids. `summary()` looks for the cause.",
    if (fit$diagnostics$dispersion == 1) {
      "The intervals are too narrow; `dispersion = \"auto\"` widens them."
    }
  )
}

list_notes <- function(fit, status) {
  meanings <- note_meanings[[status]]
  lists <- vapply(names(meanings), list_noted, "", fit = fit)
  parts <- sprintf("%s (%s)", meanings, lists)[nzchar(lists)]
  paste0(paste(parts, collapse = "; "), ".")
}

# "phi[2] and B[8]", or "" if no estimate has that note.
list_noted <- function(note, fit, terms = headline_terms(fit)) {
  rows <- fit$estimates
  rows <- filter_rows(rows, rows$note == note & rows$term %in% terms)
  names <- unique(estimate_names(list(groups = NULL), rows))
  if (length(names) > 0) list_of(names) else ""
}

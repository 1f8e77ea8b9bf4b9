# Rates of a tagging study that the user knows, and that are not estimated.

# For `survival` and `capture`, a matrix of occasions by groups with NA wherever
# the rate is free. `used` has such a matrix of where each applies.
check_known_rates <- function(known, study, used) {
  rates <- lapply(used, function(x) array(NA_real_, dim(x)))
  if (is.null(check_data(known, "known"))) {
    return(rates)
  }
  check_has_columns(known, c("term", "occasion", "value"), "known")
  check_known_columns(known, study$groups)
  cells <- known_cells(known, study)
  counts <- occasion_counts(study)
  for (rate in names(rates)) {
    own <- filter_rows(cells, cells$rate == rate)
    refuse <- function(broken, rule) {
      where <- function(i) in_row(own$row[i])
      check_elements(broken, own$value, "known$value", rule, where)
    }
    refuse(duplicated(own$cell), "must be given only once for each rate")
    applies <- used[[rate]][own$cell]
    refuse(
      !own$row %in% own$row[applies], "must be for a rate that the model has"
    )
    refuse(
      applies & contradicts(rate, own$value, counts, own$cell),
      "must allow the captures that were made"
    )
    rates[[rate]][own$cell[applies]] <- own$value[applies]
  }
  rates
}

# A row applies to every group that its columns do not rule out, so a misspelt
# `by` column would widen it in silence.
check_known_columns <- function(known, keys) {
  absent <- setdiff(names(keys), names(known))
  extra <- setdiff(names(known), c(names(keys), "term", "occasion", "value"))
  if (length(absent) == 0 || length(extra) == 0) {
    return()
  }
  text <- function(table) unlist(format_keys(table), use.names = FALSE)
  meant <- any_alike(extra, c(absent, "group")) ||
    any_alike(text(known[extra]), c(text(keys[absent]), group_labels(keys)))
  (if (meant) abort_column else warn_saiho)(
    sprintf(
      "`known` has the column %s, which is not one of the study's `by`.",
      list_of(quoted(extra))
    ),
    sprintf(
      "Without a column %s, each rate is fixed for all such groups.",
      list_of(quoted(absent))
    )
  )
}

# A row for each `cell` to which a `row` of `known` applies.
known_cells <- function(known, study) {
  at <- match(paste(plain_labels(known$occasion)), paste(study$occasion))
  term <- paste(known$term)
  value <- known_amounts(known$value, "known$value")
  by <- intersect(names(study$groups), names(known))
  named <- labels_by(known, by)
  applies <- outer(named, labels_by(study$groups, by), "==")
  refuse <- function(broken, x, name, rule) {
    check_elements(broken, x, paste0("known", name), rule, in_row)
  }
  check_all(
    refuse(!term %in% c("phi", "p"), term, "$term", "must be phi or p"),
    refuse(is.na(at), known$occasion, "$occasion", "must be in the study"),
    refuse(value > 1, value, "$value", "must be at most 1"),
    refuse(rowSums(applies) == 0, named, "", "must name its groups")
  )
  row <- row(applies)[applies]
  new_table(list(
    row = row, value = value[row],
    rate = ifelse(term[row] == "phi", "survival", "capture"),
    cell = at[row] + (col(applies)[applies] - 1) * length(study$time)
  ))
}

contradicts <- function(rate, value, counts, cell) {
  if (rate == "survival") {
    return(value == 0 & counts$seen_again[cell] + counts$missed[cell] > 0)
  }
  ifelse(value == 0, counts$marked[cell], counts$missed[cell]) > 0 &
    value %in% 0:1
}

# Where a rate is estimated or known.
is_modelled <- function(rate) {
  rate$used | !is.na(rate$known %||% NA)
}

# A known survival that is only a part of a product shows in that.
with_known_rows <- function(rows, model, fished) {
  skipping <- skipping_occasions(model, fished)
  known <- list(
    phi = replace(model$survival$known, skipping, NA), p = model$capture$known
  )
  for (term in names(known)[lengths(known) == length(fished)]) {
    given <- !is.na(known[[term]]) & fished
    at <- which(rows$term == term)[given]
    rows$value[at] <- rows$low[at] <- rows$high[at] <- known[[term]][given]
    rows$variance[at] <- 0
    rows$note[at] <- "known"
  }
  rows
}

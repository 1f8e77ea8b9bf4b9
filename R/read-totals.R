# Finding the rows of a table that only add up the others.

# Sums are checked only where someone might have typed them.
most_summed_rows <- 10000

# `part` has the cells of the body. Returns the numbers of its totals `rows`,
# and `remarks` that name rows by their place on the sheet.
find_totals <- function(part, value_columns, places) {
  labelled <- total_labels(part)
  leading <- col(part) == max.col(part != "", "first")
  sure <- labelled & (value_columns[col(part)] | leading)
  totals <- rowSums(sure) > 0
  if (nrow(part) > most_summed_rows) {
    return(list(rows = which(totals)))
  }
  numbers <- part_numbers(part)
  # What stands in a total where data would have a pass or a site.
  odd <- labelled | is_word(part, "maybe_total") | is_gap(part) |
    (value_columns[col(part)] & part != "" & !is_value(part))
  for (row in which(rowSums(odd) > 0 & !totals)) {
    totals[row] <- is_sum(numbers, row, totals, which.max(odd[row, ]))
  }
  list(rows = which(totals), remarks = c(
    describe_wrong_total(part, numbers, which(totals), places),
    if (!totals[nrow(part)]) describe_last_row(part, numbers, totals, places)
  ))
}

is_total_label <- function(text) {
  is_word(text, "total", "total_of", "average", then = "[ :.*]*")
}

# "total" may be a kind of length, and is then in most rows.
total_labels <- function(part) {
  labelled <- matrix(is_total_label(part), nrow(part))
  labelled[, colSums(labelled) > max(1, nrow(part) / 2)] <- FALSE
  labelled
}

# Sums come out the same with either decimal mark, if each column keeps to one.
part_numbers <- function(part) {
  columns <- lapply(seq_len(ncol(part)), function(j) {
    text <- narrow(part[, j])
    parse_numbers(text, names(which.max(decimal_evidence(text))))
  })
  do.call(cbind, columns)
}

# A blank under cells that are mostly filled.
is_gap <- function(part) {
  above <- function(by) {
    rbind(matrix(FALSE, by, ncol(part)), part != "")[seq_len(nrow(part)), ]
  }
  part == "" & above(1) + above(2) + above(3) > 1
}

# For each column, whether a row holds the sum of the `others`; NA if no number.
holds_sums <- function(numbers, row, others) {
  sums <- colSums(numbers[others, , drop = FALSE], na.rm = TRUE)
  abs(sums - numbers[row, ]) <= 1e-9 * abs(sums)
}

# Whether the numbers to the right of column `key` sum the data above: all of
# it, or that since the last total. Those to its left must only repeat a label.
# One small number can do that by chance.
is_sum <- function(numbers, row, totals, key) {
  left <- seq_len(ncol(numbers)) <= key
  right <- which(!left & numbers[row, ] != 0)
  earlier <- seq_len(row - 1)
  blocks <- list(
    earlier[!totals[earlier]], earlier[earlier > max(0, which(totals[earlier]))]
  )
  any(vapply(blocks, function(block) {
    length(block) > 1 && all(holds_sums(numbers, row, block)[right]) &&
      sum(abs(numbers[row, right])) >= 8 &&
      all(numbers[row, left] == numbers[row - 1, left], na.rm = TRUE)
  }, TRUE))
}

# A total that disagrees with its column often shows a slip in typing.
describe_wrong_total <- function(part, numbers, totals, places) {
  if (length(totals) != 1 || any(is_word(part[totals, ], "average"))) {
    return(NULL)
  }
  agrees <- holds_sums(numbers, totals, seq_len(nrow(part))[-totals])
  wrong <- which(!agrees & is_whole(numbers[totals, ]))
  if (length(wrong) > 0) {
    sprintf(
      "The total in %s is not the sum of its column. Check for a slip.",
      list_of(cell_name(places[totals], wrong))
    )
  }
}

# It may be a total in words that are not known, or a footnote with a number.
describe_last_row <- function(part, numbers, totals, places) {
  last <- nrow(part)
  gap <- match(TRUE, is_gap(part)[last, ])
  doubt <- if (last > 3 && is_sum(numbers, last, totals, 0)) {
    "sums those above"
  } else if (isTRUE(gap < max(0, which(!is.na(numbers[last, ]))))) {
    paste("has nothing in", cell_name(places[last], gap))
  }
  sprintf(
    "Kept row %d, which %s. If it is not data, give `end = %d`.",
    places[last], doubt, places[max(1, last - 1)]
  )
}

# Finding the rows of a table that only add up the others.

# Sums are checked only where someone might have typed them.
most_summed_rows <- 10000

# `part` has the cells of the body. Returns the numbers of its totals rows.
find_totals <- function(part, value_columns) {
  labelled <- labelled_totals(part, value_columns)
  last <- nrow(part)
  key <- which.max(colSums(part != "") > 0)
  bare <- last > 2 && part[last, key] == "" && part[last - 1, key] != "" &&
    adds_up(part, last, setdiff(seq_len(last - 1), labelled), all)
  sort(union(labelled, if (bare) last))
}

# "total" may be a kind of length, so it counts only where it leads a row,
# stands among numbers, or has a sum beside it.
labelled_totals <- function(part, value_columns) {
  lead <- max.col(part != "", "first")
  found <- lapply(seq_len(ncol(part)), function(j) {
    rows <- which(is_total_label(part[, j]))
    sure <- lead[rows] == j | value_columns[j]
    if (length(rows) > nrow(part) / 2 && length(rows) > 1) {
      return(NULL)
    }
    doubtful <- which(!sure & length(rows) <= most_summed_rows)
    sums <- vapply(doubtful, function(k) {
      since <- seq(c(0, rows)[k] + 1, length.out = rows[k] - c(0, rows)[k] - 1)
      length(since) > 1 && adds_up(part, rows[k], since, any)
    }, TRUE)
    c(rows[sure], rows[!sure][which(sums)])
  })
  unique(unlist(found))
}

is_total_label <- function(text) {
  is_word(text, "total", "total_of", "average", then = "[ :.*]*")
}

# For each column, whether a row holds the sum of the `others`; NA if no number.
holds_sums <- function(part, row, others) {
  vapply(seq_len(ncol(part)), function(j) {
    text <- narrow(part[c(row, others), j])
    agrees <- vapply(c(".", ","), function(decimal) {
      x <- by_distinct(text, parse_numbers, decimal)
      abs(sum(x[-1], na.rm = TRUE) - x[1]) <= 1e-9 * abs(x[1])
    }, TRUE)
    if (all(is.na(agrees))) NA else any(agrees, na.rm = TRUE)
  }, TRUE)
}

# `which` is all() or any(), of the columns in which the row has a number.
adds_up <- function(part, row, others, which) {
  used <- part[row, ] != "" & !matches(part[row, ], "0+")
  agrees <- stats::na.omit(holds_sums(part[, used, drop = FALSE], row, others))
  length(agrees) > 0 && which(agrees)
}

# A total that disagrees with its column often shows a slip in typing.
describe_wrong_total <- function(part, totals, rows) {
  if (length(totals) != 1 || any(is_word(part[totals, ], "average"))) {
    return(NULL)
  }
  whole <- which(matches(narrow(part[totals, ]), "[0-9,]+"))
  others <- seq_len(nrow(part))[-totals]
  agrees <- holds_sums(part[, whole, drop = FALSE], totals, others)
  wrong <- whole[which(!agrees)]
  if (length(wrong) > 0) {
    sprintf(
      "The total in %s is not the sum of its column. Check for a slip.",
      list_of(cell_name(rows[totals], wrong))
    )
  }
}

# With no label and no blank to mark it, the last row may well be data.
describe_possible_total <- function(part, rows) {
  last <- nrow(part)
  typed <- last > 3 && last <= most_summed_rows
  if (typed && adds_up(part, last, seq_len(last - 1), all)) {
    sprintf(
      "Kept row %d, which sums those above. If it is a total, give `end = %d`.",
      rows[last], rows[last - 1]
    )
  }
}

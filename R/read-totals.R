# Finding the rows of a table that only add up the others. It takes two signs: a
# label, a shape unlike the other rows', or the arithmetic.

# Sums are checked only where someone might have typed them.
most_summed_rows <- 10000

# Without `labels`, a label counts only if the sums bear it out.
drop_totals <- function(table, labels = TRUE) {
  columns <- table$columns[!(table$beside %||% FALSE)]
  rows <- seq_along(table$rows)
  summed <- length(rows) <= most_summed_rows
  if (!summed) {
    named <- lapply(columns[labels], find_word, total_words, then = label_end)
    rows <- sort(union(seq_len(rows_examined), unlist(named)))
  }
  cells <- cells_of(columns, rows)
  body <- survey_rows(replace(cells, is.na(cells), ""), table, rows)
  totals <- find_totals(body, labels, summed)
  totals <- totals | (labels & find_statistics(body, totals))
  if (all(totals) && summed) {
    abort_file("The file has a header and a total, but no data.")
  }
  table <- remark_on(
    table, if (any(totals)) describe_totals(body, totals, summed),
    describe_lost_beside(table, rows[totals]),
    if (summed) describe_kept_rows(body, totals, labels)
  )
  if (any(totals)) {
    table$columns <- lapply(table$columns, take_cells, -rows[totals])
    table$rows <- table$rows[-rows[totals]]
  }
  table
}

total_words <- c("total", "total_of", "average")
label_end <- "[ :.*]*"

is_total_label <- function(text, words = total_words) {
  is_word(text, words, then = label_end)
}

# Matrices of what each cell is, and where the rows and columns lie on the
# sheet.
survey_rows <- function(cells, table, rows) {
  filled <- cells != ""
  value <- is_value(cells)
  over <- function(columns) matrix(columns[col(cells)], nrow(cells))
  among_values <- over(colSums(value) >= pmax(1, colSums(filled) / 2))
  label <- matrix(is_total_label(cells), nrow(cells))
  # "total" may be a kind of length, and is then in most rows.
  label <- label & over(colSums(label) <= max(1, length(table$rows) / 2))
  list(
    cells = cells, numbers = cell_numbers(cells), label = label,
    prominent = among_values | col(cells) == max.col(filled, "first"),
    gap = !filled & over(colSums(filled) > nrow(cells) / 2),
    word = among_values & filled & !value,
    rows = table$rows[rows], positions = table$positions
  )
}

# Sums come out the same with either decimal mark, if each column keeps to one.
cell_numbers <- function(cells) {
  columns <- lapply(seq_len(ncol(cells)), function(j) {
    by_distinct(narrow(cells[, j]), function(text) {
      parse_numbers(text, names(which.max(decimal_evidence(text))))
    })
  })
  do.call(cbind, columns)
}

find_totals <- function(body, labels, summed) {
  any_in_row <- function(x) rowSums(x) > 0
  named <- body$label & body$prominent & labels
  plain <- any_in_row(named & !is_total_label(body$cells, "total_of"))
  last_number <- max.col(cbind(TRUE, !is.na(body$numbers)), "last") - 1
  keyless <- body$word | (body$gap & col(body$gap) < last_number)
  odd_shape <- any_in_row(keyless) | (plain & any_in_row(body$gap))
  totals <- any_in_row(named) & odd_shape
  if (!summed) {
    return(totals | plain)
  }
  hinted <- body$label | (labels & is_word(body$cells, "maybe_total"))
  bare <- logical(length(totals))
  for (row in which(!totals & any_in_row(hinted | (keyless & labels)))) {
    bare[row] <- !any(hinted[row, ])
    totals[row] <- if (plain[row]) {
      is_full_total(body, row, totals)
    } else if (bare[row]) {
      is_bare_total(body, row, totals, which.max(keyless[row, ]))
    } else {
      key <- which.max(hinted[row, ])
      any(vapply(blocks_above(row, totals), is_sum, TRUE, body, row, key))
    }
  }
  # A table with wordless subtotals ends in one.
  totals & (!bare | any_in_row(body$word) | totals[length(totals)])
}

# The rows that end a table with a maximum, a standard deviation or the like.
# "SE" may be a site, so each must follow a total, have gaps or have company.
find_statistics <- function(body, totals) {
  named <- is_word(first_filled(body$cells), "statistic", then = label_end)
  footer <- rev(cumprod(rev(named | totals))) == 1
  several <- sum(footer) > 2 && !any(footer & totals)
  footer & (cumsum(footer & totals) > 0 | rowSums(body$gap) > 0 | several)
}

# The rows that a total may add: all the data above it, or that since the last.
blocks_above <- function(row, totals) {
  earlier <- seq_len(row - 1)
  list(
    earlier[!totals[earlier]], earlier[earlier > max(0, which(totals[earlier]))]
  )
}

# For each column, whether a row holds the sum of the `others`; NA if no number.
holds_sums <- function(numbers, row, others, f = colSums, slack = 0) {
  sums <- f(numbers[others, , drop = FALSE], na.rm = TRUE)
  abs(sums - numbers[row, ]) <= 1e-9 * abs(sums) + slack
}

# Whether the numbers to the right of column `key` add up the `block`.
is_sum <- function(block, body, row, key) {
  right <- which(seq_len(ncol(body$numbers)) > key & body$numbers[row, ] != 0)
  length(block) > 0 && length(right) > 0 &&
    all(holds_sums(body$numbers, row, block)[right])
}

# A row that is labelled a total, but has the shape of data.
is_full_total <- function(body, row, totals) {
  blocks <- c(blocks_above(row, totals), list(setdiff(which(!totals), row)))
  agrees <- vapply(blocks, function(block) {
    c(
      holds_sums(body$numbers, row, block),
      holds_sums(body$numbers, row, block, colMeans, 0.5)
    )
  }, logical(2 * ncol(body$cells)))
  if (row < length(totals) && !any(agrees, na.rm = TRUE)) {
    key <- which.max(body$label[row, ])
    abort_ambiguous(
      sprintf(
        "%s in cell %s could be a total or a name: its row adds up no others.",
        excerpt(body$cells[row, key]),
        cell_name(body$rows[row], body$positions[key])
      ),
      "Give `keep_totals = TRUE` if it is data, or else correct or delete it."
    )
  }
  TRUE
}

# A row with no label of its own, and a blank or a word in place of its `key`:
# its first label, or the number of its pass. One small number can be a sum by
# chance.
is_bare_total <- function(body, row, totals, key) {
  left <- body$cells[row, seq_len(key - 1)]
  repeats <- all(left == "" | left == body$cells[row - 1, seq_len(key - 1)])
  large <- sum(abs(body$numbers[row, -seq_len(key)]), na.rm = TRUE) >= 8
  repeats && large && !is_code(body$cells[row, key]) &&
    any(vapply(blocks_above(row, totals), function(block) {
      length(block) > 1 && is_sum(block, body, row, key) &&
        (all(left == "") || counts_up(body$cells[block, key]))
    }, TRUE))
}

# A total that disagrees with its column often shows a slip in typing.
describe_totals <- function(body, totals, summed) {
  cells <- body$cells[totals, , drop = FALSE]
  row <- which(totals)
  checked <- summed && length(row) == 1 && !any(is_word(cells, "average"))
  wrong <- if (checked) {
    agrees <- holds_sums(body$numbers, row, which(!totals)) |
      holds_sums(body$numbers, row, seq_len(row - 1))
    which(!agrees & is_whole(body$numbers[row, ]))
  }
  c(
    describe_aside(body$rows[row], "totals", first_filled(cells)),
    if (length(wrong) > 0) {
      sprintf(
        "The total in %s is not the sum of its column. %s",
        list_of(cell_name(body$rows[row], body$positions[wrong])),
        "Check for a slip, or give `keep_totals = TRUE` if the row is data."
      )
    }
  )
}

describe_lost_beside <- function(table, rows) {
  beside <- which(table$beside %||% FALSE)
  cells <- cells_of(table$columns[beside], rows)
  at <- which(cells != "", arr.ind = TRUE)
  if (length(at) > 0) {
    sprintf(
      "What stands beside a total went with it: %s. %s",
      list_of(cell_name(
        table$rows[rows[at[, 1]]], table$positions[beside[at[, 2]]]
      )),
      "If that is data, give `keep_totals = TRUE`."
    )
  }
}

# The first row that sums those since the last total. In the midst of a table
# it must do so in two columns, since one can agree by chance.
first_kept_sum <- function(body, totals) {
  numbers <- replace(body$numbers, is.na(body$numbers), 0)
  block <- cumsum(c(0, totals))[seq_along(totals)]
  above <- function(x) stats::ave(x, block, FUN = cumsum) - x
  sums <- matrix(apply(numbers, 2, above), nrow(numbers))
  agreeing <- rowSums(numbers != 0 & abs(sums - numbers) <= 1e-9 * abs(sums))
  row <- seq_along(totals)
  wanted <- ifelse(row == length(row) & row > 3, 1, 2)
  which(
    !totals & above(rep(1, length(row))) > 1 & rowSums(abs(numbers)) >= 8 &
      agreeing >= pmax(wanted, rowSums(numbers != 0))
  )[1]
}

# It may be a total in words that are not known, or a footnote with a number.
describe_kept_rows <- function(body, totals, labels) {
  last <- length(totals)
  sum <- first_kept_sum(body, totals)
  gap <- match(TRUE, labels & body$gap[last, ] & !body$gap[max(1, last - 1), ])
  label <- first_filled(body$cells)[last]
  doubt <- if (!is.na(sum)) {
    "sums those above"
  } else if (isTRUE(gap < max(0, which(!is.na(body$numbers[last, ]))))) {
    paste("has nothing in", cell_name(body$rows[last], body$positions[gap]))
  } else if (labels && nchar(label) > 1 && is_word(label, "statistic")) {
    paste("is labelled", excerpt(label))
  }
  row <- min(sum, last, na.rm = TRUE)
  ending <- sprintf("give `end = %d`", body$rows[max(1, last - 1)])
  sprintf(
    "Kept row %d, which %s. If it is not data, %s.", body$rows[row],
    doubt[!totals[row]], if (row < last) "delete it" else ending
  )
}

# Cutting the table out of its sheet, and telling the user what was left.

# The `cells` of the data, with their `names`, their `rows` and `positions` on
# the sheet, and `remarks` for the user.
cut_out_table <- function(sheet, header, end) {
  cells <- sheet$cells
  layout <- find_table(cells, header, end)
  names <- column_names(cells, layout$header)
  rows <- layout$body
  part <- cells[rows, , drop = FALSE]
  check_one_table(part, rows, cells[max(1, layout$header), ], names)
  totals <- find_totals(part, layout$value_columns)
  remarks <- c(
    describe_aside(cells, c(layout$aside, list(totals = rows[totals]))),
    describe_wrong_total(part, totals, rows),
    if (length(totals) == 0) describe_possible_total(part, rows)
  )
  rows <- setdiff(rows, rows[totals])
  if (length(rows) == 0) {
    abort_saiho("The file has a header and a total, but no data.")
  }
  used <- which(names != "" | colSums(cells[rows, , drop = FALSE] != "") > 0)
  if (length(used) == 1) {
    rows <- setdiff(
      seq(rows[1], max(rows)), c(layout$body[totals], layout$aside$notes)
    )
  } else if (!is.null(sheet$sep) && max(layout$header) > 0) {
    check_overflow(cells, rows, used[used > max(sheet$widths[layout$header])])
  }
  given <- ifelse(
    names == "", paste0("column_", column_letters(seq_along(names))), names
  )[used]
  list(
    cells = cells[rows, used, drop = FALSE], names = make.unique(given, "_"),
    rows = rows, positions = used,
    remarks = c(remarks, describe_repeated(given))
  )
}

# Stacked tables are usually different sites, which must not run together.
check_one_table <- function(part, rows, header, names) {
  named <- which(names != "" & header != "")
  again <- seq_along(rows)[length(named) > 0 && !all(is_value(header[named]))]
  for (j in named) {
    again <- again[part[again, j] == header[j]]
  }
  if (length(again) > 0) {
    abort_saiho(
      sprintf(
        "Row %d repeats the header, so a second table begins there.",
        rows[again[1]]
      ),
      "Read one at a time, with `header` and `end`."
    )
  }
}

# An unquoted 1,234 is two cells, and pushes the rest of its row to the right. A
# spreadsheet pads its header, so a remark in the margin is not taken for that.
check_overflow <- function(cells, rows, beyond) {
  extra <- cells[rows, beyond, drop = FALSE] != ""
  first <- match(TRUE, rowSums(extra) > 0)
  if (!is.na(first)) {
    j <- beyond[which.max(extra[first, ])]
    abort_saiho(
      sprintf(
        "Row %d has more cells than the header: %s is in cell %s.",
        rows[first], excerpt(cells[rows[first], j]), cell_name(rows[first], j)
      ),
      "A comma in a number or a name may have split it. Put that in quotes.",
      "If the cell is meant to be there, give its column a name."
    )
  }
}

describe_aside <- function(cells, aside) {
  what <- c(
    above = "above the header", units = "units", notes = "notes",
    totals = "totals"
  )
  aside <- Filter(length, aside)
  vapply(names(aside), function(kind) {
    rows <- sort(aside[[kind]])
    sprintf(
      "Set aside %s %s (%s): %s.", if (length(rows) > 1) "rows" else "row",
      list_of(rows), what[[kind]],
      list_of(
        unique(excerpt(first_filled(cells, utils::head(rows, 8)))), most = 3
      )
    )
  }, "", USE.NAMES = FALSE)
}

describe_repeated <- function(names) {
  repeated <- unique(names[duplicated(names)])
  if (length(repeated) > 0) {
    sprintf("Numbered the later columns named %s.", list_of(quoted(repeated)))
  }
}

# Ditto marks anywhere, and blanks in the columns named by `fill`.
repeat_values <- function(table, fill) {
  check_has_columns(stats::setNames(nm = table$names), fill, "path")
  cells <- table$cells
  for (j in seq_len(ncol(cells))) {
    same <- is_word(cells[, j], "ditto") |
      (table$names[j] %in% fill & cells[, j] == "")
    if (any(same)) {
      cells[, j] <- cells[pmax(1, cummax(seq_along(same) * !same)), j]
    }
  }
  cells
}

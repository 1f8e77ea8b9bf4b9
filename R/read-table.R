# Cutting the table out of its sheet, and telling the user what was left.

# The `cells` of the data, with their `names`, their `rows` and `positions` on
# the sheet, and `remarks` for the user.
cut_out_table <- function(sheet, header, end, keep_totals) {
  cells <- sheet$cells
  layout <- find_table(cells, header, end)
  names <- column_names(cells, layout$header)
  part <- cells[layout$body, , drop = FALSE]
  check_one_table(part, layout$body, cells[max(1, layout$header), ], names)
  totals <- if (!keep_totals) {
    find_totals(part, layout$value_columns, layout$body)
  }
  aside <- c(layout$aside, list(totals = layout$body[totals$rows]))
  rows <- setdiff(layout$body, aside$totals)
  if (length(rows) == 0) {
    abort_file("The file has a header and a total, but no data.")
  }
  used <- which(names != "" | colSums(cells[rows, , drop = FALSE] != "") > 0)
  if (length(used) == 1) {
    rows <- setdiff(seq(rows[1], max(rows)), unlist(aside))
  } else if (!is.null(sheet$sep) && max(layout$header) > 0) {
    check_widths(sheet, rows, max(sheet$widths[layout$header]))
  }
  names[names == ""] <- paste0("column_", column_letters(which(names == "")))
  list(
    cells = cells[rows, used, drop = FALSE], rows = rows, positions = used,
    names = make.unique(names[used], "_"),
    remarks = c(
      describe_aside(cells, aside), totals$remarks,
      describe_repeated(names[used])
    )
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
    abort_ambiguous(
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
check_widths <- function(sheet, rows, width) {
  widths <- sheet$widths[rows]
  wider <- rows[widths > width]
  cells <- sheet$cells[wider, , drop = FALSE]
  spilt <- rowSums(cells != "" & col(cells) > width) > 0
  if (sheet$sep == "," && length(wider) < length(rows)) {
    spilt <- spilt | matches(cells[, width], "[0-9]{3}(\\.[0-9]+)?")
  }
  if (any(spilt)) {
    abort_file(
      sprintf("Row %d has more cells than the header.", wider[spilt][1]),
      "A separator in a number or a name may have split it. Put it in quotes.",
      "If the cell is meant to be there, give its column a name."
    )
  }
  if (sheet$sep == " " && any(widths < width)) {
    abort_file(
      sprintf(
        "Row %d has fewer cells than the header.", rows[widths < width][1]
      ),
      "Spaces cannot show which is missing. Put a dash in its place."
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

# Cutting the table out of its sheet, and telling the user what was left.

# The `columns` of the data, with their `names` and `units`, their `rows` and
# `positions` on the sheet, which are `beside` the table, and `remarks`.
cut_out_table <- function(sheet, options) {
  sheet$columns <- lapply(sheet$columns, function(column) {
    text <- replace(levels(column), is.na(levels(column)), "NA")
    edged <- which(has_bytes(text, "(?s)\\A(?:[^!-~]|.++(?<![!-~]))"))
    with_levels(column, replace(text, edged, trim(text[edged])))
  })
  layout <- find_table(sheet, options$header, options$end)
  rows <- check_has_data(layout$body, layout$header)
  heading <- column_names(cells_of(sheet$columns, layout$header))
  check_one_table(sheet$columns[!layout$beside], rows, layout$header)
  columns <- lapply(sheet$columns, take_cells, rows)
  used <- which(
    heading$names != "" | vapply(columns, function(x) any(is_filled(x)), TRUE)
  )
  if (length(used) == 1) {
    rows <- setdiff(seq(rows[1], max(rows)), unlist(layout$aside))
    columns <- lapply(sheet$columns, take_cells, rows)
  } else if (!is.null(sheet$widths) && max(layout$header) > 0) {
    check_widths(sheet, rows, max(sheet$widths[layout$header]))
  }
  units <- c(cells_of(sheet$columns, layout$aside$units), heading$units)
  table <- name_table(list(
    columns = columns[used], rows = rows, positions = used,
    names = heading$names[used], units = units[used],
    beside = layout$beside[used], remarks = describe_layout(sheet, layout)
  ))
  table <- repeat_values(table, options$fill)
  if (options$keep_totals) table else drop_totals(table)
}

check_has_data <- function(rows, header) {
  if (length(rows) == 0) {
    abort_file(sprintf(
      "The file has a header in row %d, but no data below it.", max(header)
    ))
  }
  rows
}

name_table <- function(table) {
  blank <- table$names == ""
  table$names[blank] <- paste0(
    "column_", column_letters(table$positions[blank])
  )
  repeated <- unique(table$names[duplicated(table$names)])
  table$names <- make.unique(table$names, "_")
  remark_on(table, if (length(repeated) > 0) {
    sprintf("Numbered the later columns named %s.", list_of(quoted(repeated)))
  })
}

remark_on <- function(table, ...) {
  table$remarks <- c(table$remarks, ...)
  table
}

# Stacked tables are usually different sites, which must not run together.
check_one_table <- function(columns, rows, header) {
  names <- cells_of(columns, header[1])
  again <- if (!all(is_value(names[names != ""]))) rows
  for (j in which(names != "")) {
    again <- again[(levels(columns[[j]]) == names[j])[columns[[j]][again]]]
  }
  if (length(again) > 0) {
    abort_ambiguous(
      sprintf(
        "Row %d repeats the header, so a second table begins there.", again[1]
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
  cells <- cells_of(sheet$columns, wider)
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

describe_layout <- function(sheet, layout) {
  what <- c(
    above = "above the header", units = "units", notes = "notes",
    beside = "only beside the table"
  )
  aside <- Filter(length, layout$aside)
  words <- cells_of(sheet$columns, utils::head(c(aside$above, aside$notes), 50))
  c(
    unlist(Map(function(rows, kind) {
      cells <- cells_of(sheet$columns, utils::head(sort(rows), 8))
      shown <- if (kind == "units") cells[cells != ""] else first_filled(cells)
      describe_aside(sort(rows), what[[kind]], shown)
    }, aside, names(aside)), use.names = FALSE),
    describe_scales_aside(words), describe_apart(sheet$columns, layout)
  )
}

# The columns beyond an empty one, if they do not end where the others do.
describe_apart <- function(columns, layout) {
  used <- vapply(columns, function(x) any(nzchar(levels(x))), TRUE)
  block <- cumsum(starts_run(used) & used)
  apart <- layout$beside | (used & block > 1 & sum(used & block == 1) > 1)
  extent <- function(j) {
    filled <- count_filled(columns[j])
    filled[c(layout$aside$notes)] <- 0
    max(0, which(filled > 0))
  }
  if (any(apart) && extent(apart) != min(extent(!apart), max(layout$body))) {
    sprintf(
      "These columns stand apart, and may not belong to the table: %s.",
      list_of(column_letters(which(apart)))
    )
  }
}

describe_aside <- function(rows, what, shown) {
  sprintf(
    "Set aside %s %s (%s): %s.", if (length(rows) > 1) "rows" else "row",
    list_of(rows), what, list_of(unique(excerpt(shown)), most = 4)
  )
}

# Blanks and ditto marks in the columns named by `fill` take the value above. So
# do ditto marks elsewhere, unless a program wrote them.
repeat_values <- function(table, fill, dittos = TRUE) {
  check_has_columns(stats::setNames(nm = table$names), fill, "path")
  for (j in seq_along(table$columns)) {
    column <- table$columns[[j]]
    marks <- find_word(column, "ditto")
    filled <- table$names[j] %in% fill
    if (filled || (dittos && length(marks) > 0)) {
      same <- replace(
        (filled & levels(column) %in% c("", NA))[column], marks, TRUE
      )
      above <- pmax(1, cummax(seq_along(same) * !same))
      table$columns[[j]] <- take_cells(column, above)
    } else if (length(marks) > 0) {
      table <- remark_on(table, sprintf(
        "Kept the ditto mark in %s as text. `fill` gives it the value above.",
        cell_name(table$rows[marks[1]], table$positions[j])
      ))
    }
  }
  table
}

#' @rdname recaptures
#' @param n The most groups to show.
#' @export
print.saiho_recaptures <- function(x, n = 2, ...) {
  warn_of_dots(...)
  study <- check_recaptures(x)
  groups <- nrow(study$groups)
  shown <- seq_len(min(groups, check_group_limit(n)))
  counts <- occasion_counts(study)
  counts$N <- jolly_abundance(study)
  tables <- lapply(shown, function(group) format_kato(study, counts, group))
  do.call(print_blocks, c(
    list(c("Tagging study", format_prose(describe_study(study)))),
    unlist(tables, recursive = FALSE),
    if (groups > n) paste0("... and ", count_of(groups - n, "more group"), ".")
  ))
  invisible(x)
}

describe_study <- function(x) {
  paste0(
    if (length(x$groups) > 0) paste0(count_of(nrow(x$groups), "group"), ", "),
    length(x$time), " occasions, ", count_of(sum(total_captures(x)), "capture"),
    ", ", count_of(sum(x$recaptured), "recapture"), ".",
    if (any(x$release_only)) " The first occasion is only a release.",
    if (!all(x$fished)) " Not every group was fished on every occasion.",
    if (has_time_unit(x)) {
      intervals <- range(fished_intervals(x), na.rm = TRUE)
      intervals <- unique(format_number(intervals))
      dated <- inherits(x$occasion, c("Date", "POSIXct", "difftime"))
      sprintf(
        " %s between occasions: %s.", if (dated) "Days" else "Time",
        paste(intervals, collapse = " to ")
      )
    }
  )
}

# The tables of one group, on the occasions that it was fished.
format_kato <- function(x, counts, group) {
  fished <- x$fished[, group]
  counts <- lapply(counts, function(count) count[fished, group])
  recaptured <- x$recaptured[fished, fished, group]
  title <- function(text) paste0(text, in_group(x$groups, group))
  catches <- c(
    title("Table 1. Catches, with Jolly's N"), format_catches(x, counts, group)
  )
  if (sum(fished) < 2 || isTRUE(x$counts_only)) {
    return(list(catches))
  }
  list(
    catches,
    c(
      title("Table 2. Caught on occasion i, last caught on h"),
      format_triangle(recaptured, "r(h)", counts$seen_again)
    ),
    c(
      title("Table 3. Caught on occasion i, last caught on or before h"),
      format_triangle(apply(recaptured, 2, cumsum), "z(h+1)", counts$missed[-1])
    )
  )
}

format_catches <- function(x, counts, group) {
  fished <- which(x$fished[, group])
  caught <- replace(x$caught[fished, group], x$release_only[group] * 1, NA)
  totalled <- function(count) dash_for_na(c(count, sum(count, na.rm = TRUE)))
  labels <- paste(x$occasion[fished])
  format_table(c(
    list(i = c(seq_along(fished), "Total")),
    if (any(labels != seq_along(fished))) list(occasion = c(labels, "")),
    list(
      "caught n" = totalled(caught),
      "released s" = totalled(x$released[fished, group]),
      "marked m" = totalled(counts$marked),
      N = c(ifelse(is.na(counts$N), "-", sprintf("%.2f", counts$N)), "")
    )
  ))
}

# `cells` has a row for each h. A table too wide for the console goes in parts.
format_triangle <- function(cells, margin, totals) {
  n <- nrow(cells)
  columns <- lapply(seq_len(n - 1), function(h) {
    counts <- sprintf("%.0f", c(cells[h, -seq_len(h)], totals[h]))
    c(rep("", h - 1), counts)
  })
  names(columns) <- seq_len(n - 1)
  each <- max(nchar(c(unlist(columns), n))) + 2
  part <- (seq_len(n - 1) - 1) %/% max(1, (getOption("width") - 6) %/% each)
  unlist(use.names = FALSE, lapply(split(seq_len(n - 1), part), function(h) {
    table <- c(list("i \\ h" = c(2:n, margin)), columns[h])
    format_table(lapply(table, `[`, h[1]:n))
  }))
}

# The joint region of a depletion fit, on a grid of any kind.

# The tracer keeps 2 bytes for each node, and 100 for each cell on the outline.
most_cells <- 25e6
most_cells_across <- 1e5

# The finest grid in the paper.
default_grid <- c(150L, 100L)

# No cells stands for the grid that bends with the region, and an NA range for
# one that is fitted around it.
region_request <- function(level, grid = NULL, window = NULL, refine = TRUE) {
  refine <- check_flag(refine, "refine")
  bends <- is.null(grid) && is.null(window) && refine
  cells <- if (bends) c(0L, 0L) else check_grid(grid %||% default_grid)
  check_window(window)
  list(
    levels = check_level(level, several = TRUE),
    N_cells = cells[1], p_cells = cells[2],
    N = window_range(window[["N"]], "window$N"),
    p = window_range(window[["p"]], "window$p"),
    refine = refine, bends = bends
  )
}

check_grid <- function(grid) {
  cells <- if (is.numeric(grid) && length(grid) <= 2) rep_len(grid, 2) else NA
  sized <- cells >= 1 & cells <= most_cells_across & prod(cells) <= most_cells
  if (!isTRUE(all(is_whole(cells), sized))) {
    wanted <- "two whole numbers of cells, up to 100,000 and 25 million in all"
    abort_argument("grid", wanted, grid)
  }
  as.integer(round(cells))
}

check_window <- function(window) {
  named <- sum(c("N", "p") %in% names(window))
  if (!is.null(window) && !(is.list(window) && named == length(window))) {
    wanted <- "like `list(N = c(800, 1100), p = c(0.1, 0.2))`"
    abort_argument("window", wanted, window)
  }
}

window_range <- function(range, name) {
  if (is.null(range)) c(NA_real_, NA_real_) else check_range(range, name)
}

# `keep_bounds` adds the vertices along a boundary, which are not on the
# threshold but which a filled shape needs.
trace_region <- function(fit, request, keep_bounds = FALSE) {
  survey <- survey_for_c(fit)
  options <- options_for_c(fit$method, fit$settings, fit$level)
  request$keep_bounds <- keep_bounds
  traced <- .Call(C_depletion_region, survey, options, request)
  outline <- outline_table(traced, request$levels, c("N", "p"))
  outline$N <- outline$N + survey$earlier_catch[outline$group]
  outline
}

depletion_region <- function(fit, level, grid) {
  need_capability(fit, "objective", "traced region")
  trace_region(fit, do.call(region_request, c(list(level), grid)))
}

has_scatter <- function(fit) {
  dispersion <- fit$diagnostics$dispersion
  !is.na(dispersion) & dispersion > 0
}

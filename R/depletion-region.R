#' Trace the joint confidence region
#'
#' The outline of the pairs (`N`, `p`) that the data do not reject: where the
#' objective of [fit_depletion()] stands \eqn{\chi^2(2)} above its minimum, or
#' \eqn{2F} times the dispersion if that was estimated.
#'
#' The region is a thin, bent banana, which slips between the nodes of a
#' rectangular grid. So by default the grid bends with it, and each crossing is
#' solved on the objective itself. Every vertex then lies on the threshold to
#' within \eqn{10^{-8}} of the region's depth, and the tips are the limits of
#' `confint(fit, type = "joint")`.
#'
#' * A bounded region is closed: its last vertex repeats its first. Where it
#'   meets the wall at which `N` equals the catch, the curve runs straight along
#'   that wall from one vertex to the next.
#' * An unbounded region is cut off at ten times the estimate, or further if
#'   that is needed to show a finite limit, and left open.
#' * Very unequal efforts can split a region into separate pieces.
#'
#' Give `grid` for Akamine's plain method: a rectangular grid, with each
#' crossing interpolated linearly between two nodes. Give `window` to zoom in on
#' a tip.
#'
#' @param fit A fit by `"chisq"` or `"ml"` from [fit_depletion()].
#' @param level One or more confidence levels; by default that of the fit.
#' @param grid The number of cells of a rectangular grid along `N` and along
#'   `p`, such as `c(50, 30)`, with at most 25 million in all. If only `window`
#'   or `refine = FALSE` is given, the grid is `c(150, 100)`.
#' @param window The ranges that the rectangular grid covers, as
#'   `list(N = c(800, 1100), p = c(0.1, 0.25))`. Either can be left out, and is
#'   then a little wider than the region.
#' @param refine Whether to solve for each crossing, and not interpolate.
#' @return A data frame with a row for each vertex, in drawing order: the `by`
#'   columns, `level`, `piece` (numbered from 1 within a site and level), `N`,
#'   `p`, and `unbounded`, which is `TRUE` if that region has no upper limit in
#'   `N`. Sites too weak to have a region have no rows, and a warning counts
#'   them.
#' @seealso [plot.saiho_fit()], which draws it.
#' @examples
#' fit <- fit_depletion(catch, data = saiho_data("darter"))
#' region <- confidence_region(fit)
#' range(region$N)
#' confint(fit, "N", type = "joint")
#'
#' # The plain method: the whole banana, then its right-hand tip
#' range(confidence_region(fit, grid = c(15, 10))$N)
#' tip <- list(N = c(1030, 1070), p = c(0.125, 0.145))
#' max(confidence_region(fit, grid = c(50, 30), window = tip)$N)
#' @export
confidence_region <- function(fit, level = fit$level, grid = NULL,
                              window = NULL, refine = is.null(grid)) {
  check_has_region(fit)
  request <- region_request(level, grid, window, refine)
  lacking <- sum(!has_region(fit))
  if (lacking > 0) {
    warn_saiho(sprintf(
      "The data are too weak for a region at %s of %s; see `glance()`.",
      format_number(lacking), count_groups(fit)
    ))
  }
  with_keys(fit, trace_region(fit, request))
}

check_has_region <- function(fit) {
  if (is_regression(check_fit(fit)$method)) {
    abort_saiho(
      sprintf("Method %s has no traced region.", quoted(fit$method)),
      "Refit with `method = \"chisq\"` or \"ml\"."
    )
  }
}

has_region <- function(fit) {
  dispersion <- fit$diagnostics$dispersion
  !is.na(dispersion) & dispersion > 0
}

# At 2 bytes a node, this many take 50 MB.
most_cells <- 25e6

# The finest grid in the paper.
default_grid <- c(150L, 100L)

# No cells stands for the grid that bends with the region, and an NA range for
# one that is fitted around it.
region_request <- function(level, grid, window, refine) {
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
  if (!isTRUE(all(is_whole(cells), cells >= 1, prod(cells) <= most_cells))) {
    wanted <- "two whole numbers of cells, at most 25 million in all"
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

# `keep_walls` adds the vertices along a wall, which are not on the threshold
# but which a filled shape needs.
trace_region <- function(fit, request, keep_walls = FALSE) {
  survey <- survey_for_c(fit)
  options <- options_for_c(fit$method, fit$settings, fit$level)
  request$keep_walls <- keep_walls
  traced <- .Call(C_depletion_region, survey, options, request)
  pieces <- lapply(traced$curves, `[[`, "piece")
  for_vertices <- function(x) rep(rep_len(x, length(pieces)), lengths(pieces))
  coordinate <- function(name) unlist(lapply(traced$curves, `[[`, name))
  levels <- request$levels
  group <- for_vertices(rep(seq_along(survey$passes), each = length(levels)))
  new_table(list(
    group = group, level = for_vertices(levels), piece = unlist(pieces),
    N = coordinate("x") + survey$earlier_catch[group], p = coordinate("y"),
    unbounded = for_vertices(traced$unbounded)
  ))
}

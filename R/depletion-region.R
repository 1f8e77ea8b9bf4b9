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
#' Give `grid` for Akamine's plain method: a rectangular grid, with each crossing
#' interpolated linearly between two nodes. Give `window` to zoom in on a tip.
#'
#' @param fit A fit by `"chisq"` or `"ml"` from [fit_depletion()].
#' @param level One or more confidence levels; by default that of the fit.
#' @param grid The number of cells of a rectangular grid along `N` and along `p`,
#'   such as `c(50, 30)`, with at most 25 million in all. If only `window` or
#'   `refine = FALSE` is given, the grid is `c(150, 100)`.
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

# The request ------------------------------------------------------------------

# At 9 bytes a node, this many take 225 MB.
most_cells <- 25e6

# The finest grid in the paper.
default_grid <- c(150L, 100L)

# `cells` is c(0, 0) for the grid that bends with the region.
region_request <- function(level, grid, window, refine) {
  refine <- check_flag(refine, "refine")
  bends <- is.null(grid) && is.null(window) && refine
  list(
    levels = check_level(level, several = TRUE),
    cells = if (bends) c(0L, 0L) else check_grid(grid %||% default_grid),
    window = check_window(window), refine = refine, bends = bends
  )
}

check_grid <- function(grid) {
  valid <- is.numeric(grid) && length(grid) %in% 1:2 &&
    isTRUE(all(is_whole(grid) & grid >= 1))
  if (!valid || prod(rep_len(grid, 2)) > most_cells) {
    abort_argument(
      "grid", "two whole numbers of cells, at most 25 million in all", grid
    )
  }
  as.integer(round(rep_len(grid, 2)))
}

check_window <- function(window) {
  given <- rlang::names2(window)
  if (!is.null(window) &&
    (!is.list(window) || !all(given %in% c("N", "p")) || anyDuplicated(given))) {
    abort_argument("window", "like `list(N = c(800, 1100), p = c(0.1, 0.2))`", window)
  }
  Map(check_range, window, paste0("window$", given, recycle0 = TRUE))
}

# Tracing ----------------------------------------------------------------------

# `keep_walls` adds the vertices along a wall, which are not on the threshold
# but which a filled shape needs.
trace_region <- function(fit, request, keep_walls = FALSE) {
  extents <- lapply(request$levels, depletion_limits, fit = fit, type = "joint")
  for_c <- list(
    window = region_windows(fit, request, extents),
    N_cells = request$cells[1], p_cells = request$cells[2],
    refine = request$refine, keep_walls = keep_walls
  )
  outlines <- Map(trace_level, request$levels, extents, list(fit), list(for_c))
  vertices <- do.call(Map, c(list(c), outlines))
  take_rows(vertices, order(vertices$group))
}

trace_level <- function(level, extent, fit, for_c) {
  options <- options_for_c(fit$method, fit$settings, level)
  curves <- .Call(C_depletion_region, survey_for_c(fit), options, for_c)
  column <- function(name) unlist(lapply(curves, `[[`, name))
  group <- rep(seq_along(curves), lengths(lapply(curves, `[[`, "piece")))
  list(
    group = group, level = rep(level, length(group)), piece = column("piece"),
    N = column("x") + fit$sites$earlier_catch[group], p = column("y"),
    unbounded = is.infinite(extent$conf.high[fit$estimates$term == "N"])[group]
  )
}

# A column for each site: the ends of N, as C counts it, and then those of p.
region_windows <- function(fit, request, extents) {
  widest <- extents[[which.max(request$levels)]]
  of_n <- fit$estimates$term == "N"
  n <- rbind(widest$conf.low[of_n], furthest_abundance(fit, extents))
  p <- rbind(widest$conf.low[!of_n], widest$conf.high[!of_n])
  if (!request$bends) {
    n <- pad_ranges(n, floor = total_catch(fit))
    p <- pad_ranges(p, floor = 0)
  }
  n[] <- request$window$N %||% n
  p[] <- request$window$p %||% p
  rbind(n - rep(fit$sites$earlier_catch, each = 2), p)
}

pad_ranges <- function(ranges, floor) {
  margin <- (ranges[2, ] - ranges[1, ]) / 20
  rbind(pmax(floor, ranges[1, ] - margin), ranges[2, ] + margin)
}

# How far along N to draw each site: past every upper limit in `extents`, and if
# one of them is infinite, well past all that is finite.
furthest_abundance <- function(fit, extents) {
  of_n <- fit$estimates$term == "N"
  finite <- function(x) replace(x, !is.finite(x), 0)[of_n]
  highs <- lapply(extents, `[[`, "conf.high")
  furthest <- do.call(pmax, highs)[of_n]
  open <- is.infinite(furthest)
  if (any(open)) {
    lows <- lapply(c(extents, list(fit$estimates)), `[[`, "conf.low")
    start <- do.call(pmax, lapply(c(lows, list(fit$estimates$estimate)), finite))
    end <- do.call(pmax, lapply(c(highs, list(fit$estimates$conf.high)), finite))
    furthest[open] <- pmax(10 * start, 2 * end)[open]
  }
  furthest
}

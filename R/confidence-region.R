#' Trace the joint confidence region
#'
#' The outline of the pairs of values that the data do not reject: `N` and `p`
#' for [fit_depletion()], `N` and `M` for [fit_depletion_season()], `F` and `M`
#' for [fit_mortality()], and `S` and `alpha` for [fit_sightings()].
#' It lies where the chi-square or deviance stands
#' \eqn{\chi^2(2)} above its minimum, or \eqn{2F} times the dispersion if that
#' was estimated.
#'
#' The region is a thin, bent banana, which slips between the nodes of a
#' rectangular grid. So by default the grid bends with it, and each crossing is
#' solved on the objective itself. Every vertex then lies on the threshold to
#' within \eqn{10^{-8}} of the region's depth, and a depletion region's tips are
#' the limits of `confint(fit, type = "joint")`.
#'
#' * A bounded region is closed: its last vertex repeats its first. Where it
#'   meets a boundary, such as `N` equal to the catch or `M` at zero, the curve
#'   runs straight along it from one vertex to the next.
#' * An unbounded region is cut off at ten or twenty times the estimate, or
#'   further if that is needed to show a finite limit, and left open.
#' * Very unequal efforts can split a region into separate pieces.
#'
#' For a depletion fit, give `grid` for Akamine's plain method: a rectangular
#' grid, with each crossing interpolated linearly between two nodes. Give
#' `window` to zoom in on a tip.
#'
#' @param fit A depletion fit (but not by a regression, `"schnute"` or
#'   `"declining"`), a fit of separate seasons with `mortality = NULL`, a
#'   mortality fit that was given `released`, or a fit of sightings.
#' @param level One or more confidence levels; by default that of the fit.
#' @param grid The number of cells of a rectangular grid along `N` and along
#'   `p`, such as `c(50, 30)`, with at most 100,000 each way and 25 million in
#'   all. If only `window` or `refine = FALSE` is given, the grid is
#'   `c(150, 100)`.
#' @param window The ranges that the rectangular grid covers, as
#'   `list(N = c(800, 1100), p = c(0.1, 0.25))`. Either can be left out, and is
#'   then a little wider than the region.
#' @param refine Whether to solve for each crossing, and not interpolate.
#' @return A data frame with a row for each vertex, in drawing order: the `by`
#'   columns, `level`, `piece` (numbered from 1 within a group and level), the
#'   two parameters, and `unbounded`, which is `TRUE` if that region has no
#'   upper limit. Groups too weak to have a region have no rows, and a warning
#'   counts them.
#' @inherit fit_extraction references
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
  fit <- check_fit(fit)
  trace <- family_of(fit)$region
  if (is.null(trace)) {
    abort_unsupported(
      "This fit has no traced region, which takes two parameters."
    )
  }
  outline <- trace(fit, level, c(
    if (!is.null(grid)) list(grid = grid),
    if (!is.null(window)) list(window = window),
    if (!isTRUE(refine)) list(refine = refine)
  ))
  lacking <- sum(!has_region(fit))
  if (lacking > 0) {
    warn_saiho(sprintf(
      "The data are too weak for a region at %s of %s; see `glance()`.",
      format_number(lacking), count_groups(fit)
    ))
  }
  with_keys(fit, outline)
}

#' Plot a fit
#'
#' Every picture is a ggplot, which you can add to, and reads in greyscale.
#'
#' @section Pictures of a depletion fit:
#' * `"region"`: the joint confidence region of `N` and `p`, with the estimate
#'   and both kinds of limit for `N`. It takes the `level`, `grid`, `window` and
#'   `refine` of [confidence_region()]. This is the default for one site,
#'   except with a regression, `"schnute"` or `"declining"`, which have none.
#' * `"ratio"`: `N` and its interval at each known `p_ratio`, with the field's
#'   range shaded; only for `"declining"`, and its default. It takes a `level`.
#' * `"scatter"`: catch per effort against cumulative catch, with the line that
#'   meets the axis at `N`. Always look at it. This is the default for
#'   `"leslie"` and `"schnute"`.
#' * `"log"`: DeLury's log catch per effort against cumulative effort; only for
#'   `"delury"`, and its default.
#' * `"profile"`: the objective along `N`, with the thresholds for `N` alone and
#'   for the joint region. It takes a `level`.
#' * `"residuals"`: Pearson residuals by pass, scaled by the dispersion.
#' * `"estimates"`: each site's estimate and interval, in order of size, with
#'   names for up to 30 sites. It takes a `level`, and a `term` such as `"p"` or
#'   `"density"`. This is the default for several sites. With `along = "year"`
#'   and `panels = "species"` it draws them along one column, in panels by
#'   others; those can be any that are constant within a series. More than 30
#'   series that have a year or date in `by` are drawn so by default.
#'
#' All but the last have a panel for each site, up to 25.
#'
#' @section Pictures of a fit of many sites:
#' * `"estimates"`, the default, and `"residuals"`, as for a depletion fit.
#' * `"catchability"`: each series' `p` against the covariate `along`, by
#'   default the first, with the fitted curve.
#' * `"shrinkage"`: each series' `N` beside what the declining method gives for
#'   it alone, with the same `p_ratio`. Both of these take a `level`.
#'
#' @section Pictures of a season:
#' * `"index"`, the default for one season: catch per effort through time, with
#'   the fitted model.
#' * `"stock"`: the stock through the season, with its band. With `effort` it
#'   adds the forecast, and with `remaining` the target, as in [closing_time()].
#'   It takes a `level`.
#' * `"region"`: the joint region of `N` and `M`, if `M` was estimated.
#' * `"residuals"` and `"estimates"`, as for a depletion fit.
#'
#' @section Pictures of the other closed populations:
#' * `"frequencies"`, the default for one fit by [fit_closed()]: the fish caught
#'   once, twice and so on, against those expected.
#' * `"estimates"`, as for a depletion fit.
#' * `"scatter"`, the default for one Schnabel fit: the marked share of each
#'   catch against the marks at large. Such a fit has `"residuals"` too.
#'
#' @section Pictures of a run past a trap:
#' * `"run"`, the default: the fish that passed in each stratum, with a band.
#' * `"efficiency"`: the trap's efficiency in each stratum, against time or
#'   against the variable `along`. Both of these take a `level`.
#' * `"estimates"`: the total of each run, drawn as for a depletion fit.
#' * `"residuals"`: those of the recaptures of each release.
#'
#' @section Pictures of a tagging study's fit:
#' * `"estimates"`, the default: abundance, survival and recruitment over time,
#'   with intervals, for up to 6 groups. It takes a `level`, and `term` to
#'   choose other terms.
#' * `"recaptures"`: the last-capture table as a heat map of observed against
#'   expected, for up to 25 groups.
#' * `"trait"`: each rate against the trait `along`, with its band, on one
#'   `occasion`. It takes a `level`.
#'
#' A fit of tag returns has `"estimates"`, and a heat map of `"residuals"`.
#'
#' @section Pictures of a mortality or sightings fit:
#' * `"histogram"`, the default for recoveries: a true histogram, in which area
#'   is count, under the fitted curve. Closed seasons are shaded.
#' * `"decline"`, the default for sightings: the counts, with the fitted decline
#'   and its confidence band. It takes a `level`.
#' * `"log"`: either of those on a log scale, where the model is a straight
#'   line.
#' * `"region"`: the joint region of `F` and `M`, or of `S` and `alpha`, at one
#'   or more of `level`.
#' * `"residuals"` and `"estimates"`, as for a depletion fit.
#'
#' @section Pictures of a fit of returns:
#' * `"broods"`, the default: the return rate of each brood or, with
#'   `term = "returned"` or no releases, its fish. It takes a `level`.
#' * `"years"`: each year's return, stacked by brood.
#' * `"rivers"`: for the hierarchical model with `by`, each river's broods on
#'   one scale, over those of its neighbours. It takes a `term` and a `level`.
#' * `"methods"`: every method that the data allow, side by side. It takes a
#'   `term`.
#' * `"inverse"` and `"lines"`: see [return_sensitivity()].
#'
#' @param x,object A fit, such as the result of [fit_depletion()].
#' @param type Which picture; see below.
#' @param groups Which groups to draw: their labels, with a colon between the
#'   values of several `by` columns, or a logical vector over the rows of
#'   [glance()]. By default, all.
#' @param ... The arguments of that picture.
#' @return A ggplot.
#' @examples
#' fit <- fit_depletion(catch, data = saiho_data("darter"))
#' plot(fit, level = c(0.5, 0.95))
#' plot(fit, type = "scatter") + ggplot2::labs(title = "Fantail darter")
#'
#' sites <- fit_depletion(rbind(upper = c(90, 55, 42), lower = c(48, 21, 12)))
#' plot(sites)
#' plot(sites, type = "profile", groups = "lower")
#' @export
plot.saiho_fit <- function(x, type = NULL, groups = NULL, ...) {
  x <- pick_groups(check_fit(x), groups)
  pictures <- family_of(x)$pictures(x)
  type <- check_choice(type %||% names(pictures), names(pictures), "type")
  draw <- pictures[[type]]
  known <- rlang::names2(list(...)) %in% names(formals(draw))[-1]
  do.call(check_no_dots, list(...)[!known])
  draw(x, ...) + saiho_theme()
}

#' @rdname plot.saiho_fit
#' @export
autoplot.saiho_fit <- function(object, type = NULL, groups = NULL, ...) {
  plot.saiho_fit(object, type = type, groups = groups, ...)
}

pick_groups <- function(fit, groups) {
  if (is.null(groups)) {
    return(fit)
  }
  if (rlang::is_logical(groups, group_count(fit)) && isTRUE(any(groups))) {
    return(keep_groups(fit, which(groups)))
  }
  if (!is_grouped(fit)) {
    abort_usage("`groups` picks among groups, but this fit has no `by`.")
  }
  labels <- group_labels(fit$groups)
  wanted <- if (is.atomic(groups)) group_labels(list(groups))
  if (length(wanted) == 0 || !all(wanted %in% labels)) {
    abort_argument("groups", paste("among", list_of(quoted(labels))), groups)
  }
  keep_groups(fit, which(labels %in% wanted))
}

# The look ---------------------------------------------------------------------

# Okabe and Ito's blue and vermilion. Colour never carries a meaning alone:
# shape, line type or darkness always says the same.
ink <- list(main = "#0072B2", alert = "#D55E00", guide = "grey35")

saiho_theme <- function() {
  ggplot2::theme_bw() +
    ggplot2::theme(
      panel.grid.minor = ggplot2::element_blank(),
      legend.position = "bottom", plot.title.position = "plot",
      legend.margin = ggplot2::margin(),
      legend.key.width = ggplot2::unit(5, "mm"),
      plot.caption = ggplot2::element_text(hjust = 0),
      plot.margin = ggplot2::margin(6, 16, 6, 6)
    )
}

axis_numbers <- function(x) {
  format_number(x, digits = 10)
}

# A log scale where positive `values` span so much that a linear one would
# squash most of them.
spans_widely <- function(values) {
  values <- values[is.finite(values) & values > 0]
  length(values) > 0 && max(values) > 8 * min(values)
}

x_scale <- function(name, log = FALSE, ...) {
  if (log) {
    name <- paste(name, "(log scale)")
    ggplot2::scale_x_log10(name, labels = axis_numbers, ...)
  } else {
    ggplot2::scale_x_continuous(name, labels = axis_numbers, ...)
  }
}

# Panels -----------------------------------------------------------------------

check_panels <- function(fit, most = 25) {
  if (group_count(fit) > most) {
    abort_limit(
      sprintf(
        "This picture has room for %d panels, but the fit has %s.",
        most, count_groups(fit)
      ),
      "Choose some with `groups`."
    )
  }
}

# A panel for each group, found by the `group` column of each layer's data.
group_panels <- function(fit, scales = "free") {
  if (is_grouped(fit)) {
    list(
      # A group with nothing to draw still gets its panel.
      ggplot2::geom_blank(data = fit$diagnostics["group"], inherit.aes = FALSE),
      ggplot2::facet_wrap(
        "group", scales = scales, labeller = group_labeller(fit)
      )
    )
  }
}

group_labeller <- function(fit) {
  labels <- paste0(group_labels(fit$groups), status_tags(fit))
  ggplot2::as_labeller(function(i) labels[as.integer(i)])
}

# " (no_decline)" for each weak group, and nothing for the others.
status_tags <- function(fit) {
  status <- fit$diagnostics$status
  ifelse(status == "ok", "", paste0(" (", status, ")"))
}

# The answer in a line, to stand over the picture of a single group.
describe_main_estimate <- function(fit, level = fit$level) {
  if (group_count(fit) > 1) {
    return(NULL)
  }
  term <- family_of(fit)$main_term
  row <- estimates_at(fit, level, NULL)[fit$estimates$term == term, ]
  sprintf(
    "%s = %s, %s interval %s%s", term, format_number(row$estimate),
    format_level(level), format_interval(row$conf.low, row$conf.high),
    status_tags(fit)
  )
}

# The rows where that column is finite, in groups that have at least two.
with_a_line <- function(table, column) {
  table <- table[is.finite(table[[column]]), ]
  table[table$group %in% table$group[duplicated(table$group)], ]
}

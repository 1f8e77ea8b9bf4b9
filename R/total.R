#' Add up abundance over sites, species or classes
#'
#' Sums `N` over the series of a fit. It adds their biomass if the fit was given
#' `weight`, and their density if it was given `area`.
#'
#' For [fit_depletion_sites()] the limits are quantiles of the total in the
#' model's own draws. They carry the error that the series share, such as that
#' in `p_ratio`, which does not shrink as they are added. This is the better way
#' to a total of removal series.
#'
#' Series that were fitted separately are independent, so their errors partly
#' cancel, and the total is less skewed than they are. But a small bias in each
#' estimate adds up. The limit on that side is moved out to allow for it, so the
#' estimate may lie well away from the middle of its interval.
#' `vignette("methods")` has the formula. Under `method = "declining"` the
#' series share the ratio, so their limits are simply added. One series with no
#' upper limit leaves its total without one, and a warning names it.
#'
#' Mean weights are taken as exact. A series with no catch and no weight adds no
#' biomass.
#'
#' @section Density:
#' The density of a total is its `N` over the area of its sites. Two species at
#' one site share its area, which counts once. So the `by` columns of the fit
#' that are named as species, class, size, age, stage or sex are set aside, and
#' the others identify a site. A site that was fished twice counts twice, which
#' gives the mean density. If a column could be of either kind, a warning asks
#' for `sites`. Only sites that have a series in the total count towards it.
#'
#' @section The size of a run:
#' For [fit_stratified_petersen()] the total is the sum over the strata, and its
#' limits come from the model's own draws. If the fit has several years, name
#' that column in `by`, or they too are added up.
#'
#' For [fit_jolly_seber()] each group's total is every fish that was there on
#' any occasion, which POPAN calls the superpopulation. It comes from the
#' likelihood, with a profile interval, whatever the fit's `method`.
#'
#' That leaves out the fish that came and went between two occasions. **For an
#' escapement, give `between = TRUE`**, which adds them. A message gives both
#' figures if they differ by over 5%. Nothing is added for an interval whose
#' survival is unknown, because no marked fish was seen to live through it.
#'
#' Where capture varies freely it cannot be estimated on the first occasion or
#' the last, nor on any before the first release that gave a recapture, or after
#' the last recapture. It is taken as certain there, and a message names those
#' occasions. That is harmless only if few fish were there then, so there is a
#' warning if they have over 5% of the captures.
#'
#' @param fit A fit by [fit_jolly_seber()], [fit_depletion_sites()],
#'   [fit_depletion()], [fit_depletion_season()], [fit_petersen()],
#'   [fit_stratified_petersen()], [fit_schnabel()], [fit_closed()] or
#'   [fit_extraction()].
#' @param by The names of columns to keep apart: any of the fit's `by` columns,
#'   or of those in its `data` that are constant within a series. By default all
#'   series make one total.
#' @param level The confidence level; by default that of the fit.
#' @param between For [fit_jolly_seber()]: whether to add the fish that came and
#'   went between two occasions. They are taken to come at an even rate, and to
#'   survive as the others do.
#' @param sites The names of the columns that identify a site; see Density.
#' @return A data frame with the `by` columns, `term`, `estimate`, `std.error`,
#'   `conf.low` and `conf.high`. Each estimate of `N` or `biomass` is the sum of
#'   its members'. Any rows of `density` come last.
#' @examples
#' ponds <- data.frame(
#'   pond = 1:4, farm = c("east", "east", "west", "west"), grams = 80,
#'   m = c(120, 90, 60, 200), n = c(150, 80, 70, 180), r = c(31, 25, 18, 40)
#' )
#' fit <- fit_petersen(m, n, r, data = ponds, by = "pond", weight = grams)
#' total_abundance(fit, by = "farm")
#' @export
total_abundance <- function(fit, by = NULL, level = fit$level,
                            between = FALSE, sites = NULL) {
  check_given(fit = missing(fit))
  fit <- check_fit(fit)
  level <- check_level(level)
  family <- family_of(fit)
  if (is.null(family$totals) || !"N" %in% fit$estimates$term) {
    abort_unsupported("This fit has no abundance to add up.")
  }
  members <- members_of(fit, level, check_flag(between, "between"))
  add_up <- function(set, weight) {
    family$totals(fit, members, set, weight, level)
  }
  columns <- group_columns(fit)
  by <- check_total_by(rlang::enquo(by), columns)
  sets <- find_groups(columns, by, group_count(fit))
  weights <- total_weights(fit, members)
  totals <- bind_rows(Map(function(term, weight) {
    total_of_term(add_up, sets$index, term, weight)
  }, names(weights), weights))
  warn_of_open_members(fit, members, weights$biomass)
  totals <- take_rows(totals, order(totals$group))
  keys <- list(groups = sets$keys)
  if (is.null(fit[["measures"]][["area"]])) {
    return(with_keys(keys, totals))
  }
  area <- total_areas(fit, rlang::enquo(sites), sets$index)
  totals <- bind_rows(list(totals, total_densities(totals, area)))
  structure(with_keys(keys, totals), class = c("saiho_total", "data.frame"))
}

check_total_by <- function(quosure, columns, name = "by") {
  by <- by_names(quosure, columns)
  named <- if (is.character(by)) own_names(by, columns)
  absent <- setdiff(named, names(columns))
  if (length(absent) > 0) {
    abort_column(
      sprintf(
        "`%s` has %s, which is no column that is constant within each series.",
        name, quoted(absent[1])
      ),
      columns_hint(columns)
    )
  }
  check_by(quosure, columns, NULL)
}

members_of <- function(fit, level, between) {
  family <- family_of(fit)
  if (between && !family$has_between) {
    abort_unsupported("`between` is for a fit by `fit_jolly_seber()`.")
  }
  if (!is.null(family$members)) {
    return(family$members(fit, level, between))
  }
  filter_rows(estimates_at(fit, level, NULL), fit$estimates$term == "N")
}

total_weights <- function(fit, members) {
  weight <- fit[["measures"]][["weight"]]
  empty <- is.na(weight) & members$conf.low %in% 0
  Filter(length, list(
    N = rep(1, group_count(fit)), biomass = replace(weight, empty, 0)
  ))
}

total_of_term <- function(add_up, set, term, weight) {
  known <- replace(weight, is.na(weight), 0)
  rows <- add_up(set, known)
  unknown <- unique(set[is.na(weight)])
  c(
    list(group = seq_len(max(set)), term = rep(term, max(set))),
    lapply(rows, replace, unknown, NA)
  )
}

warn_of_open_members <- function(fit, members, weight) {
  at <- function(which) {
    labels <- group_labels(take_rows(fit$groups, which(which)))
    if (is_grouped(fit)) paste(" at", list_of(labels)) else ""
  }
  open <- is.infinite(members$conf.high)
  unknown <- is.na(members$estimate)
  lines <- c(
    if (any(unknown)) {
      sprintf("N could not be estimated%s, so nor can its total.", at(unknown))
    },
    if (any(open)) {
      c(
        sprintf("N has no upper limit%s, so nor has its total.", at(open)),
        family_of(fit)$if_total_is_open
      )
    },
    if (anyNA(weight)) {
      sprintf("There is no weight%s, so its biomass is NA.", at(is.na(weight)))
    }
  )
  if (length(lines) > 0) {
    warn_saiho(lines[1], lines[-1])
  }
}

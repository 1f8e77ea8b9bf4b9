#' Estimate survival from the tags returned from yearly releases
#'
#' A stocking programme releases tagged fish every year, and fishers return tags
#' for years after. Two releases that are at large in the same year meet the
#' same fishing, so the ratio of their returns shows how many of the older
#' survived.
#'
#' @section Models:
#' Both assume that tags are not lost with time, and that a fish's rates depend
#' on the year and not on its age.
#'
#' * `"brownie"`: `S` is the survival through a year, and `f` the chance that a
#'   fish alive at its start is caught in it and reported. Each takes a formula,
#'   in `time`, `Time` and `covariates`, as in [fit_cjs()]. With `~time`, `S`
#'   can be estimated only up to the year before the last release.
#' * `"hoenig"`: the same in instantaneous rates, with fishing all year round.
#'   `F` varies by year, or in proportion to `effort`, and `M` is constant. It
#'   needs `reporting` and `tag_survival`, and takes them as exact. With one
#'   release and no `effort`, `F` is constant too, and this is
#'   [fit_mortality()].
#'
#' @section Years:
#' Column names such as 2001 label the years. If they skip some, as in 2001,
#' 2003 and 2005, no tag could come back in between, and Brownie's `S` is still
#' the survival per year. If the rows, or the elements of `released`, are named
#' by year too, each release goes to its own year.
#'
#' With dates, a year runs from the day of release. So for a release on 1
#' October the year 2020 ends on 30 September 2021. A last year that is
#' unfinished would give too low an `F` or `f`. If its returns stop earlier than
#' those of other years, a warning says which `last_year` to give.
#'
#' @section Fit test and weak data:
#' Intervals are profile likelihood intervals. Pearson's test pools the later
#' years of each release until every cell expects two tags. A rate that cannot
#' be estimated is `NA`, with a `note` as in [fit_jolly_seber()]. The statuses
#' are `"no_catch"`; `"too_few"` for any survival or `M`; `"not_converged"`;
#' `"poor_fit"`; `"sparse"`, where the data leave some rate undetermined;
#' `"boundary"`; and `"ok"`.
#'
#' @param recovered The tags returned: a table with a row for each year's
#'   release and a column for each year, from that of the first release. Cells
#'   before a release can be blank or 0. Or, with `release_date`, the date or
#'   year on which each tag came back. See Years.
#' @param released The fish tagged in each year. With `release_date`, name them
#'   by year.
#' @param method The model; see Models.
#' @param reporting,tag_survival For `"hoenig"`: the share of the tags caught
#'   that are reported, and the share of the fish that survive tagging with
#'   their tag.
#' @param survival,recovery For `"brownie"`: the formulas of `S` and `f`.
#' @param covariates A data frame for those, with a row for each year.
#' @param effort For `"hoenig"`: the fishing effort of each year, or one number
#'   to make `F` constant.
#' @param mixed For `"hoenig"`: `FALSE` gives tags in their first year a fishing
#'   mortality of their own, `F_new`, because they have not yet spread out.
#' @param release_date The date or year on which each returned tag was released.
#'   Its years at large count from that day.
#' @param last_year With `release_date`: the last year whose returns are all in.
#'   Later returns and releases are left out, with a message. By default it is
#'   the last that has a release or a return.
#' @param data A data frame in which `recovered`, `released`, `release_date` and
#'   `count` are looked up first.
#' @param dispersion How much more the returns vary than multinomial counts
#'   would: see [saiho_dispersion]. An estimate below 1 is taken as 1.
#' @param level The confidence level.
#' @param count With `release_date`: the number of tags in each row.
#' @return A fit of class `saiho_tag_returns` and `saiho_fit`, with terms `S`
#'   and `f`, or `F` and `M`, by `occasion`. [anova()][anova.saiho_fit()]
#'   compares such fits. `predict()` is `fitted()`, and `simulate()` draws each
#'   release's returns afresh; both have a value for each row of [augment()].
#' @references
#' Brownie, C., Anderson, D. R., Burnham, K. P. and Robson, D. S. (1985).
#' *Statistical Inference from Band Recovery Data: A Handbook*, 2nd edition. US
#' Fish and Wildlife Service, Resource Publication 156.
#'
#' Hoenig, J. M., Barrowman, N. J., Hearn, W. S. and Pollock, K. H. (1998).
#' Multiyear tagging studies incorporating fishing effort data. *Canadian
#' Journal of Fisheries and Aquatic Sciences* 55, 1466--1476.
#' @examples
#' returns <- rbind(c(72, 44, 8), c(NA, 74, 30), c(NA, NA, 54))
#' released <- c(1048, 844, 989)
#' fit <- fit_tag_returns(returns, released)
#' fit
#' plot(fit, type = "residuals")
#' anova(fit, update(fit, survival = ~1, recovery = ~1))
#'
#' fit_tag_returns(returns, released, "hoenig", reporting = 0.18)
#' @export
fit_tag_returns <- function(recovered, released,
                            method = c("brownie", "hoenig"), reporting = 1,
                            tag_survival = 1, survival = ~time,
                            recovery = ~time, covariates = NULL, effort = NULL,
                            mixed = TRUE, release_date = NULL, last_year = NULL,
                            data = NULL, dispersion = "auto", level = 0.95,
                            count = 1) {
  x <- tag_returns_input(rlang::enquos(
    recovered = recovered, released = released, release_date = release_date,
    count = count, .ignore_empty = "none"
  ), check_data(data), last_year)
  if (missing(count) && x$from_rows) {
    mention_unused(data, "count", "Each row is one tag")
  }
  method <- check_choice(method, names(tag_returns_methods), "method")
  check_unused(
    method, reporting = !identical(reporting, 1), effort = !is.null(effort),
    tag_survival = !identical(tag_survival, 1), mixed = !isTRUE(mixed),
    survival = !missing(survival), recovery = !missing(recovery),
    covariates = !is.null(covariates)
  )
  model <- if (tag_returns_methods[[method]]$instantaneous) {
    hoenig_model(reporting, tag_survival, effort, mixed, x)
  } else {
    brownie_model(list(survival = survival, recovery = recovery), covariates, x)
  }
  settings <- c(model, x, list(dispersion = check_dispersion(dispersion)))
  fit <- new_tag_returns_fit(method, settings, check_level(level))
  finish_fit(fit, "fit_tag_returns", match.call(), describe_part_year(fit))
}

tag_returns_methods <- method_table(
  # The `options` of fit_tag_returns() that apply, and whether the terms are
  # `instantaneous` rates, F and M, in place of the yearly shares S and f.
  list(options = NULL, instantaneous = FALSE),
  brownie = list(
    title = "Tag returns, by Brownie's model", interval = "profile likelihood",
    options = c("survival", "recovery", "covariates")
  ),
  hoenig = list(
    title = "Tag returns, by Hoenig's instantaneous rates",
    interval = "profile likelihood", instantaneous = TRUE,
    options = c("reporting", "effort", "tag_survival", "mixed")
  )
)

check_unused <- function(method, ...) {
  given <- setdiff(names(which(c(...))), tag_returns_methods[[method]]$options)
  if (length(given) > 0) {
    abort_unsupported(
      sprintf("`%s` does not apply to method %s.", given[1], quoted(method))
    )
  }
}

# Each of these two gives the `model` that C fits, and the `terms` to report:
# the `source` of each among C's estimates, and a `factor` on that.
brownie_model <- function(formulas, covariates, x) {
  years <- length(x$occasion)
  calendar <- list(
    time = x$occasion, occasion = x$occasion, groups = new_table(list(), 1L)
  )
  frame <- occasion_frame(calendar, check_data(covariates, "covariates"), FALSE)
  used <- list(cbind(seq_len(years) < years), cbind(rep(TRUE, years)))
  designs <- rate_designs(formulas, frame, used)
  list(
    formulas = vapply(formulas, deparse1, ""),
    model = c(designs, list(
      instantaneous = FALSE, tagged = 1, duration = c(diff(x$occasion), 1)
    )),
    terms = new_table(list(
      term = rep(c("S", "f"), c(years - 1, years)),
      year = c(seq_len(years - 1), seq_len(years)),
      source = 1 + c(
        designs$survival$level[-years],
        designs$survival$levels + designs$recovery$level
      ),
      factor = rep(1, 2 * years - 1)
    ))
  )
}

hoenig_model <- function(reporting, tag_survival, effort, mixed, x) {
  years <- length(x$occasion)
  if (any(diff(x$occasion) > 1)) {
    abort_unsupported(
      "Method \"hoenig\" needs a column of `recovered` for every year.",
      "If there was no fishing in a year, give it zeros and an `effort` of 0."
    )
  }
  shares <- list(reporting = reporting, tag_survival = tag_survival)
  tagged <- prod(mapply(function(share, name) {
    if (!is_number(share)) {
      abort_argument(name, "one share, above 0 and at most 1", share)
    }
    check_share(share, name)
  }, shares, names(shares)))
  by_year <- is.null(effort) && sum(x$released > 0) > 1
  effort <- check_yearly_effort(effort %||% 1, x)
  level <- (seq_len(years) - 1L) * by_year
  new <- if (!check_flag(mixed, "mixed")) seq_along(x$released)
  list(
    model = list(
      instantaneous = TRUE, tagged = tagged, levels = max(level) + 1L,
      year_level = level, effort = effort, mixed = mixed
    ),
    terms = new_table(list(
      term = rep(c("F", "F_new", "M"), c(years, length(new), 1)),
      year = c(seq_len(years), new, NA),
      source = c(2 + level, 3 + max(level) + level[new], 1),
      factor = c(effort, effort[new], 1)
    ))
  )
}

# Relative to the largest.
check_yearly_effort <- function(effort, x) {
  effort <- check_length(
    check_vector(as_effort(effort), "effort"), "effort", length(x$occasion),
    "recovered", recycle = TRUE
  )
  effort <- known_amounts(effort, "effort", in_element)
  check_elements(
    effort == 0 & (colSums(x$recovered) > 0 | all(effort == 0)), effort,
    "effort", "must be above zero wherever tags were returned", in_element
  )
  effort / max(effort)
}

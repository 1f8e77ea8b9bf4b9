#' Estimate mortality from tag recoveries
#'
#' Tagged fish are released once, and the fishery returns their tags. How fast
#' the recoveries fall gives the total rate of loss `Z`, and survival over a
#' unit of time, `s`. Given the number `released`, how many come back splits `Z`
#' into fishing, `F`, and all else, `M`: death, straying and shed tags.
#' `fit_mortality()` takes counts in intervals, and `fit_mortality_times()` the
#' exact times at large.
#'
#' @section The model:
#' In each interval fish are caught at the rate `F * effort`, and otherwise lost
#' at `M * season`. `Z` is `F + M`, the rate where both are 1. The methods named
#' after Gulland and Tanaka (exact times), Paulik (equal intervals), Kulldorff
#' (unequal ones) and Kitahara (closed seasons) are all this one likelihood, and
#' `print()` says which your data amount to. Intervals are by profile
#' likelihood, and standard errors from the observed information.
#' It assumes that tagged fish are alike and independent, and that, beyond
#' `effort` and `season`, neither rate changes with time at large. `F` also
#' needs the fish to survive tagging, and their tags to be reported, at the
#' rates that you give.
#'
#' Do not pass the midpoints of intervals as exact times: see
#' `vignette("mortality")`.
#'
#' @section Other methods:
#' Both need an `effort` and `season` of 1, and find `F` from `Z` and the total.
#'
#' * `"regression"` fits a line to the log of recoveries per unit time, with *t*
#'   intervals from its own scatter. It ignores `truncated` and `dispersion`.
#' * `"chapman_robson"` is for a catch curve: give the ages as `from`, and the
#'   first fully recruited age as `start`. It needs equal, adjacent intervals,
#'   and takes them as not truncated. `s` and `Z` each have their own bias
#'   correction, so `s` is not exactly `exp(-Z)`. Both, and their standard
#'   errors, are those of `FSA::chapmanRobson()`; the intervals are the
#'   likelihood's. Counts that are not whole numbers, such as catches per
#'   effort, get no correction, so that their unit does not matter.
#'
#' Where such an estimate does not exist, as with a zero count under the
#' regression or an `M` below zero, the likelihood's is given. A message says
#' so, and that group's `method` in [glance()] is `"ml"`.
#'
#' @section Fit test and dispersion:
#' The test is Pearson's, after intervals are joined until each expects one
#' fish. Exact times are first counted into 3 to 10 intervals of about equal
#' chance, which [augment()] shows; under about 12 recoveries there is no test.
#' A poor fit, or counts that are not whole numbers, scale the intervals by the
#' rules in [saiho_dispersion].
#'
#' @section Heavy early loss:
#' Released fish often vanish fast at first. [summary()] tests for an early
#' phase that does not fit the rest, and suggests a `start`. That mends `Z`. But
#' `F` still takes the earlier loss to have run at the later rate. If it was
#' heavier, fewer fish were left than assumed, so `F` is too low and `M` too
#' high. Only outside knowledge, given as `tag_survival`, can mend that.
#'
#' @section Weak data:
#' Each group has a `status` in [glance()].
#'
#' * `"no_catch"`: no recoveries. `F` is 0 and `Z` is unknown.
#' * `"too_few"`: one recovery; one interval; or no way to estimate a dispersion
#'   that is needed. The intervals give what bounds there are.
#' * `"no_decline"`: the recoveries do not fall. `Z` is 0 or, given `released`,
#'   no more than the fish recovered demand, with an upper limit.
#' * `"unbounded"`: `Z` has no upper limit. If every recovery is in the first
#'   interval it is `Inf`, with a lower limit.
#' * `"boundary"`: the data would push `M` below 0, where it stops.
#' * `"poor_fit"`: the fit test rejects on the high side.
#' * `"no_scatter"`: the scatter was estimated and is zero. Whole counts then
#'   get the likelihood's own limits, and others none.
#' * `"ok"`: none of these.
#'
#' @param count The recoveries in each interval, or at each time. For an
#'   interval `NA` means that it was not observed, which is not the same as 0.
#' @param from,to When each interval began and ended, as times since the release
#'   or as dates. By default 0 to 1, 1 to 2 and so on. If only one is given the
#'   intervals are adjacent, and `from` makes the last as long as the one
#'   before. The last `to` can be `Inf`. A date in `to` is the first day after
#'   its interval. Any gap is fished but not observed. So is an age that
#'   `from` skips, if it looks like ages and there is no `to` or `released`; a
#'   message says how it was read.
#' @param time The time at large of each recovery, or its date.
#' @param duration How long after the release tags were watched for, or the date
#'   on which that ended.
#' @param released The number of tagged fish released.
#' @param effort The relative fishing effort in each interval; 0 is a closed
#'   season.
#' @param season The relative natural loss in each interval. If it averages 1
#'   over the year, `M` is the yearly mean.
#' @param truncated Whether the watch ended with the last interval. `FALSE` says
#'   that it went on and no more came back.
#' @param data A data frame in which the other arguments are looked up first.
#'   Those that describe a release can be columns that repeat their value.
#' @param by The columns of `data` that tell releases apart.
#' @param method The estimator; see Other methods.
#' @param dispersion How much more the recoveries vary than multinomial counts
#'   would. It is `"auto"`, `"estimate"`, `"at_least_1"` or a known number: see
#'   [saiho_dispersion].
#' @param start The time, or date, from which to analyse the recoveries. Only
#'   intervals that begin then or later are used.
#' @param reporting The share of recaptured tags that is reported, taken as
#'   known.
#' @param tag_survival The share of fish that survives tagging and release with
#'   its tag, taken as known.
#' @param release_date The date of release, if times are dates or Excel's serial
#'   numbers for them. They then count in days. For `fit_mortality_times()` each
#'   fish can have its own.
#' @param per The time over which rates are stated, in the unit of the data.
#'   With times in days, `per = 365` gives yearly `Z`, `s`, `F` and `M`.
#' @inheritParams fit_depletion
#' @return A fit of class `saiho_mortality` and `saiho_fit`, with terms `Z`, `s`
#'   and, given `released`, `F` and `M`. See [predict.saiho_mortality()],
#'   [confidence_region()], [plot.saiho_fit()] and [tidy.saiho_fit()]. Its
#'   summary has a table `early_loss`, with a row for each group that shows an
#'   early phase: the `start` suggested, a `p.value`, and the later `Z`.
#' @references
#' Akamine, T. Methods of estimating survival from a single release and multiple
#' recaptures: a review (in Japanese). Japan Sea National Fisheries Research
#' Institute.
#'
#' Chapman, D. G. and Robson, D. S. (1960). The analysis of catch curves.
#' *Biometrics* 16, 354--368.
#'
#' Gulland, J. A. (1955). On the estimation of population parameters from marked
#' members. *Biometrika* 42, 269--270.
#' @examples
#' fit <- fit_mortality(
#'   c(120, 75, 88, 41, 19),
#'   to = c(5, 10, 20, 35, 60), released = 5000
#' )
#' fit
#' plot(fit)
#'
#' # A closed season, with rates per year
#' fit_mortality(
#'   c(210, 131, 0, 58, 35),
#'   to = c(30, 60, 120, 150, 180), effort = c(1, 1, 0, 1, 1),
#'   released = 2000, per = 365
#' )
#'
#' days <- c(2, 3, 5, 8, 9, 13, 17, 22, 30, 41)
#' fit_mortality_times(days, duration = 60, released = 200)
#' @export
fit_mortality <- function(count, from = NULL, to = NULL, released = NULL,
                          effort = 1, truncated = TRUE, data = NULL, by = NULL,
                          method = c("ml", "regression", "chapman_robson"),
                          dispersion = "auto", level = 0.95, start = 0,
                          season = 1, reporting = 1, tag_survival = 1,
                          release_date = NULL, per = 1) {
  rows <- find_decay_columns(rlang::enquos(
    count = count, from = from, to = to, released = released, effort = effort,
    season = season, start = start, reporting = reporting,
    tag_survival = tag_survival, release_date = release_date,
    .ignore_empty = "none"
  ), data, rlang::enquo(by))
  if (missing(effort)) {
    mention_unused(data, "effort", "Effort is taken to be constant")
  }
  method <- check_choice(method, names(mortality_methods), "method")
  able <- mortality_methods[[method]]
  open_ended <- !check_flag(truncated, "truncated") || able$catch_curve
  rows$effort <- as_effort(rows$effort)
  rows$count <- check_amounts(rows$count, "count", rows$where)
  cohorts <- cohorts_input(rows)
  series <- lay_out_intervals(rows, cohorts, open_ended && !able$regression)
  check_method_suits(method, series, rows$keys)
  x <- decay_input(method, level, dispersion, per, rows, series, cohorts)
  fit <- new_decay_fit("mortality", x, observe_recoveries, length(rows$count))
  finish_fit(fit, "fit_mortality", match.call(), describe_narrow_rates(fit))
}

#' @rdname fit_mortality
#' @export
fit_mortality_times <- function(time, count = 1, duration = Inf,
                                released = NULL, data = NULL, by = NULL,
                                dispersion = "auto", level = 0.95, start = 0,
                                reporting = 1, tag_survival = 1,
                                release_date = NULL, per = 1) {
  rows <- find_decay_columns(rlang::enquos(
    time = time, count = count, duration = duration, released = released,
    start = start, reporting = reporting, tag_survival = tag_survival,
    release_date = release_date, .ignore_empty = "none"
  ), data, rlang::enquo(by))
  if (missing(count)) {
    mention_unused(data, "count", "Each time is one fish")
  }
  rows$count <- known_amounts(rows$count, "count", rows$where)
  rows <- with_own_releases(rows)
  binned <- bin_times(rows, cohorts_input(rows))
  x <- decay_input(
    "ml", level, dispersion, per, rows, binned$series, binned$cohorts
  )
  fit <- new_decay_fit("mortality", x, observe_recoveries)
  finish_fit(
    fit, "fit_mortality_times", match.call(), describe_narrow_rates(fit)
  )
}

mortality_methods <- method_table(
  list(
    # Whether it allows for `effort`, `season` and a `to` that is infinite.
    varying_rates = FALSE,
    # Whether its limits come from the likelihood, which then has a region; or
    # else from the scatter about a `regression`.
    region = FALSE, regression = FALSE,
    # Whether it takes the counts as equal classes of age, with none older.
    catch_curve = FALSE,
    time_title = NULL
  ),
  ml = list(
    title = "maximum likelihood", interval = "profile likelihood",
    varying_rates = TRUE, region = TRUE
  ),
  regression = list(
    title = "the log-linear regression", interval = "Student's t",
    regression = TRUE
  ),
  chapman_robson = list(
    title = "Chapman and Robson's method", interval = "profile likelihood",
    region = TRUE, catch_curve = TRUE, time_title = "Age"
  )
)

#' @rawNamespace S3method(family_of, saiho_mortality, mortality_family)
mortality_family <- function(fit) {
  decay_family(
    mortality_methods,
    call = function(x, level, request) {
      .Call(C_mortality_fit, mortality_for_c(x, level), request)
    },
    slots = function(x) {
      split <- if (!anyNA(x$cohorts$released)) c(F = "second", M = "third")
      c(Z = "loss", s = "survival", split)
    },
    region_terms = c("F", "M"), main_term = "Z", near_one = "s",
    title = mortality_title, outline = mortality_outline,
    reading = mortality_reading, verdict = mortality_verdict,
    cautions = mortality_cautions,
    fallback_reasons = "a zero count, no decline or an M below 0",
    details = mortality_details,
    working = mortality_working, pictures = mortality_pictures
  )
}

# C counts time in the unit over which rates are stated.
mortality_for_c <- function(x, level = x$level) {
  per <- x$settings$per
  c(decay_for_c(x, level), list(
    width = (x$series$to - x$series$from) / per,
    effort = x$series$effort, season = x$series$season,
    tagged = x$cohorts$reporting * x$cohorts$tag_survival,
    time_sum = x$cohorts$time_sum / per
  ))
}

observe_recoveries <- function(x, expected) {
  series <- x$series
  kept <- which(!is.na(series$count + series$row) & series$effort > 0)
  columns <- c("group", "from", "to", "count", "effort", "row")
  with_residuals(
    take_rows(series[columns], kept), expected[kept], expected[kept]
  )
}

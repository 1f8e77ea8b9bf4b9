#' Estimate mortality from sighting surveys
#'
#' Divers count a release of fish on several days, without catching them. At
#' time *t* each fish released is seen with the chance `alpha * S^t`. `S` is
#' survival over a unit of time, `M = -log(S)` the rate of loss, straying
#' included, and `alpha` the coverage: the share of the fish present that a
#' survey sees. The model assumes that surveys are independent, and that the
#' coverage and the rate of loss stay the same.
#'
#' @section Methods:
#' * `"partial"` is Hasegawa and Takagi's two steps. It finds `S` from how the
#'   sightings are shared among the surveys, and then `alpha` from their number.
#' * `"ml"` maximises the full binomial likelihood, which is a little more
#'   precise where coverage is high.
#' * `"loglinear"` regresses the log of the share seen on time, weighting each
#'   by the inverse of its binomial variance, `count / (1 - count / released)`.
#'
#' Where a method's estimate does not exist, as for the log of a zero count, or
#' puts `alpha` above 1, the likelihood's is given. A message says so, and that
#' group's `method` in [glance()] is `"ml"`.
#'
#' @section Errors and intervals:
#' Standard errors come from the Fisher information, times the dispersion:
#' Pearson's chi-square over its degrees of freedom.
#'
#' Every method has the full likelihood's profile intervals, with an *F*
#' threshold. Counts of schooling fish can vary in proportion to their mean,
#' which no multiple of the binomial variance describes. So each interval takes
#' the larger of two dispersions: the binomial one, and the one that this other
#' kind of variance implies for that term. For whole counts it is never narrower
#' than the binomial interval. The region takes the largest of all. The price is
#' that on a few counts that really are binomial, the intervals cover more often
#' than they say: see `vignette("validation")`.
#'
#' @section Weak data:
#' Each group has a `status` in [glance()].
#'
#' * `"no_catch"`: no fish was seen.
#' * `"too_few"`: one time gives no estimate. Two surveys give one but no
#'   dispersion, and so no limits unless you give `dispersion`.
#' * `"no_decline"`: the counts do not fall. `M` is 0, with an upper limit.
#' * `"unbounded"`: `M` has no upper limit.
#' * `"boundary"`: `alpha` would be above 1, where it stops.
#' * `"poor_fit"`: the counts vary more than binomial ones, and `dispersion` is
#'   `"auto"` or a number.
#' * `"no_scatter"`: counts that are not whole numbers lie exactly on the curve,
#'   and so have no limits.
#' * `"ok"`: none of these.
#'
#' @param count The fish seen in each survey, or `NA` if it was not made.
#' @param time The time of each survey since the release, or its date.
#' @param released The number of fish released.
#' @param method The estimator; see Methods.
#' @param dispersion How much more the counts vary than binomial ones. By
#'   default it is estimated. [saiho_dispersion] gives the other choices.
#' @param per The time over which `S` and `M` are stated, in the unit of `time`.
#' @inheritParams fit_mortality
#' @return A fit of class `saiho_sightings` and `saiho_fit`, with terms `S`, `M`
#'   and `alpha`. See [predict.saiho_sightings()], [confidence_region()],
#'   [plot.saiho_fit()] and [tidy.saiho_fit()].
#' @references
#' Hasegawa, M. and Takagi, K. (1999). Estimation of mortality rate from
#' sighting survey data obtained released seeds using partial likelihood (in
#' Japanese). *Bulletin of the Shizuoka Prefectural Fisheries Experiment
#' Station* 34, 21--23.
#' @examples
#' fit <- fit_sightings(sighted, day, 300, data = saiho_data("sightings"))
#' fit
#' plot(fit)
#' @export
fit_sightings <- function(count, time, released, data = NULL, by = NULL,
                          method = c("partial", "ml", "loglinear"),
                          dispersion = "estimate", level = 0.95,
                          release_date = NULL, per = 1) {
  rows <- find_decay_columns(rlang::enquos(
    count = count, time = time, released = released,
    release_date = release_date, .ignore_empty = "none"
  ), data, rlang::enquo(by))
  if (is.null(rows[["released"]])) {
    abort_argument("released", "the number of fish released", NULL)
  }
  count <- check_amounts(rows$count, "count", rows$where)
  cohorts <- new_table(list(
    group = seq_len(nrow(rows$keys)), released = released_by_group(rows),
    release_date = check_release_date(rows), counts = has_counts(count, rows)
  ))
  x <- decay_input(
    check_choice(method, names(sighting_methods), "method"), level, dispersion,
    per, rows, lay_out_surveys(count, rows, cohorts), cohorts
  )
  fit <- new_decay_fit("sightings", x, observe_sightings, length(count))
  finish_fit(fit, "fit_sightings", match.call())
}

sighting_methods <- method_table(
  # Whether the likelihood's joint region goes with its estimates.
  list(region = FALSE),
  partial = list(
    title = "partial likelihood", interval = "profile likelihood", region = TRUE
  ),
  ml = list(
    title = "maximum likelihood", interval = "profile likelihood", region = TRUE
  ),
  loglinear = list(
    title = "weighted log-linear regression", interval = "profile likelihood",
    region = TRUE
  )
)

lay_out_surveys <- function(count, rows, cohorts) {
  release <- cohorts$release_date[rows$group]
  time <- time_since(rows[["time"]], "time", release, rows$where)
  check_length(time, "time", length(count), "count")
  check_elements(
    count > cohorts$released[rows$group], count, "count",
    "cannot be above the number released", rows$where
  )
  row <- order(rows$group, time, count)
  row <- row[!is.na(count[row])]
  new_table(list(
    group = rows$group[row], time = time[row], count = count[row], row = row
  ))
}

observe_sightings <- function(x, expected) {
  released <- x$cohorts$released[x$series$group]
  with_residuals(x$series, expected, expected * (1 - expected / released))
}

#' @rawNamespace S3method(family_of, saiho_sightings, sightings_family)
sightings_family <- function(fit) {
  decay_family(
    sighting_methods,
    call = function(x, level, request) {
      surveys <- decay_for_c(x, level)
      surveys$time <- x$series$time / x$settings$per
      .Call(C_sightings_fit, surveys, request)
    },
    slots = function(x) c(S = "survival", M = "loss", alpha = "second"),
    region_terms = c("S", "alpha"), main_term = "M", near_one = "S",
    title = sightings_title, outline = sightings_outline,
    reading = sightings_reading, verdict = sightings_verdict,
    cautions = sightings_cautions,
    fallback_reasons = "a count of none or all, or an alpha above 1",
    pictures = sightings_pictures
  )
}

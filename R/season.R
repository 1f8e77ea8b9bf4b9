#' Estimate a stock from a season of landings
#'
#' The DeLury method for a fishery. As the boats remove the stock, their catch
#' per effort falls. That fall gives the stock at the start of the season and
#' the stock that remains. [closing_time()] then says when to close. For a few
#' passes of a survey, use [fit_depletion()].
#'
#' @section The model:
#' A step is a day, a week or whatever a row stands for. Its catch `C` is taken
#' at its middle, and `R` recruits may arrive at its start:
#'
#' \deqn{N_{t+1} = N_t e^{-M} - C_t e^{-M/2} + R_{t+1}}{
#'   N[t+1] = N[t] exp(-M) - C[t] exp(-M/2) + R[t+1]}
#' \deqn{\log(C_t / E_t) = \log q + \log(N_t e^{-M/2} - C_t / 2) + e_t}{
#'   log(C[t] / E[t]) = log q + log(N[t] exp(-M/2) - C[t]/2) + e[t]}
#'
#' `E` is the effort. The errors `e` are normal, and each is correlated with the
#' one before, since good and bad days come in spells. The model assumes that:
#'
#' * every catch from the stock is counted;
#' * no fish arrive or leave, apart from the recruits and deaths that you give;
#' * catchability `q` has no trend, so catch per effort is in proportion to the
#'   stock. That fails if the boats learn, or can find the last schools.
#'
#' The estimates are by generalised least squares. The intervals come from its
#' profile, with an *F* threshold that allows for the error in the correlation.
#' A short season cannot rule out a high correlation, so its intervals are wide.
#' If earlier seasons show what it is, give it as `correlation`.
#' `vignette("methods")` has the details.
#'
#' @section The rows:
#' * A **closed** day is a gap in `time`, or a row with no effort and no catch.
#'   The season runs from its first step fished to its last. The length of a
#'   step is the lower quartile of the gaps between those, and `print()` shows
#'   it unless it is 1.
#' * Every step has **equal weight**, whatever its effort. If one boat went out
#'   where twenty are usual, give that effort as `NA`.
#' * A catch whose **effort is `NA`** is removed from the stock, but its catch
#'   per effort is not fitted. The same goes for the steps before `start`.
#' * A **zero catch** with some effort counts as half the season's lowest catch
#'   per effort, because zero has no logarithm.
#' * Rows with the **same time**, such as one for each boat, are added up.
#'
#' @section Weak data:
#' Each season has a `status` in [glance()]. The first six come from tests of
#' the residuals. The fit test in `glance()` is the one with the least p-value,
#' as Student's *t*. That p-value is corrected for the number of tests, and sets
#' the status if it is below 0.025.
#'
#' * `"jump"`: catch per effort jumps up, as if recruits had arrived.
#' * `"late_start"`: it rises at first, as if the fish were not all available.
#' * `"outlier"`: one step lies far from the others.
#' * `"trend"`: catchability rises or falls. Unless the effort varies much, a
#'   trend looks like depletion, and this test will seldom find it.
#' * `"own_q"`: the season's `q` is not the one that `catchability` gives it.
#' * `"own_scatter"`: its errors are larger than the other seasons'.
#' * `"confounded"`: the data cannot separate `M` from the fishing.
#' * `"no_decline"`, `"unbounded"`: `N` is infinite, or has no upper limit.
#' * `"boundary"`: the estimate leaves no fish.
#' * `"one_step"`: the estimates rest on one step, whose leverage is above 0.9.
#' * `"many_zeros"`: more than a tenth of the catches are zero.
#' * `"no_scatter"`: the data lie exactly on the curve, so there are no limits.
#' * `"no_catch"`, `"too_few"`, `"not_converged"`: there is no sound estimate.
#'
#' @param catch The catch in each row, as a number or a weight. `N` has the same
#'   unit, unless you give `weight`.
#' @param effort The effort in each row, such as the boats that fished.
#' @param time Numbers or dates. By default, a season's rows are taken as
#'   successive steps.
#' @param data A data frame in which `catch`, `effort`, `time` and `weight` are
#'   looked up first.
#' @param by The columns of `data` that identify a season, such as the year and
#'   the ground.
#' @param mortality The rate of natural mortality `M`, per unit of `time`, which
#'   is a day for dates. `NULL` estimates it, as in Tanaka's (1985) model. That
#'   needs long closures or very uneven effort.
#' @param recruitment The times at which pulses of recruits arrive. The size of
#'   each is estimated. A time applies to every season that it lies within. To
#'   give each season its own, use a data frame with the `by` columns and
#'   `time`.
#' @param weight The mean weight of one fish in each row, in the unit of
#'   `catch`. `N` is then a number of fish, and growth is allowed for. Missing
#'   weights are interpolated in time.
#' @param catchability A one-sided formula for `log(q)`, in columns that are
#'   constant within a season. `~1` gives every season the same `q`, which can
#'   bound a weak one. The seasons then also share the variance and correlation
#'   of their errors, and any `M` that is estimated. `NULL` fits them apart.
#' @param correlation The correlation of errors one step apart. `NULL` estimates
#'   it, and 0 makes them independent.
#' @param level The confidence level.
#' @param start The time from which all the fish were available, given in the
#'   same way as `recruitment`. `N` still includes the fish caught before it.
#' @return A fit of class `saiho_depletion_season` and `saiho_fit`, with these
#'   terms:
#'   * `N`, the stock at the start of the first step;
#'   * `q`, the share of the stock that one unit of effort catches;
#'   * `remaining`, the stock at the end of the last step;
#'   * `exploitation`, the whole catch over `N` and all the recruits;
#'   * `recruits`, for each `time`, and `M` if it was estimated.
#'
#'   In [glance()], `dispersion` is the variance of the errors, beside their
#'   `correlation`. The Pearson residuals are those errors. `logLik()` is that
#'   of the log catches per effort, at the estimates. See
#'   [predict.saiho_depletion_season()], [plot.saiho_fit()] and
#'   `vignette("season")`.
#' @references
#' Tanaka, S. (1985). *Suisan Shigengaku Sōron* (in Japanese). Kōseisha
#' Kōseikaku, Tokyo, 229--235; as cited in Akamine's paper in [fit_depletion()].
#' @examples
#' crab <- fit_depletion_season(catch, effort, week, saiho_data("blue-crab"))
#' crab
#' plot(crab)
#'
#' # 10,000 fish, and 3,000 recruits on the fourth day
#' catch <- c(1000, 900, 810, 1029, 926, 834, 750, 675, 608, 547, 492, 443)
#' fit_depletion_season(catch, recruitment = 4)
#' @export
fit_depletion_season <- function(catch, effort = 1, time = NULL, data = NULL,
                                 by = NULL, mortality = 0, recruitment = NULL,
                                 weight = NULL, catchability = NULL,
                                 correlation = NULL, level = 0.95,
                                 start = NULL) {
  columns <- list(
    catch = rlang::enquo(catch), effort = rlang::enquo(effort),
    time = rlang::enquo(time), weight = rlang::enquo(weight)
  )
  input <- season_input(columns, data, rlang::enquo(by))
  if (missing(effort)) {
    mention_unused(data, "effort", "Every step is taken to have equal effort")
  }
  input$steps <- from_start(start, input)
  terms <- if (!is.null(catchability)) {
    catchability_terms(catchability, data, input)
  }
  settings <- list(
    mortality = check_season_mortality(mortality, input),
    correlation = check_correlation(correlation), dated = input$dated,
    weighed = input$weighed,
    formulas = if (!is.null(terms)) list(catchability = deparse1(catchability))
  )
  pulses <- pulses_of(recruitment, input)
  fit <- new_season_fit(input, pulses, terms, settings, check_level(level))
  finish_fit(
    fit, "fit_depletion_season", match.call(), describe_heavy_loss(fit)
  )
}

season_methods <- method_table(list(), gls = list(
  title = "Depletion of a stock by a season of fishing",
  interval = "profile least squares"
))

#' @rawNamespace S3method(family_of, saiho_depletion_season, season_family)
season_family <- function(fit) {
  new_family(
    season_methods, group_noun = "season", main_term = "N",
    outline = season_outline, table = format_seasons, reading = season_reading,
    verdict = season_verdict, cautions = season_cautions,
    limits = season_limits, error_df = function(fit) fit$seasons$df,
    least = function(fit) 0, region = season_region,
    has_region = function(fit) (fit$seasons$df > 0) %in% TRUE,
    pictures = season_pictures, coefficients = season_coefficients,
    null_arguments = "mortality",
    totals = function(fit, members, set, weight, level) {
      if (is_joint(fit)) {
        add_limits(members, set, weight)
      } else {
        add_separate(fit, members, set, weight, level)
      }
    },
    if_total_is_open = if (!is_joint(fit)) {
      "`catchability = ~1` can bound it, by sharing q."
    }
  )
}

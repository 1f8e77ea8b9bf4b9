#' Estimate abundance from successive removals
#'
#' Fish a closed population several times, keep what you catch, and the catches
#' fall. `fit_depletion()` turns that fall into `N`, the number present before
#' the first pass, and `p`, the chance that a unit of effort catches a given
#' fish. It needs no starting values, and fits any number of sites in one call.
#'
#' @section The model:
#' Before pass \eqn{i} there are \eqn{n_i} fish: \eqn{N} less the catch so far.
#' Effort \eqn{x_i} catches each of them with probability \eqn{p_i = p x_i}, so
#' the catch \eqn{r_i} is binomial. This assumes that no fish enter, leave or
#' die during the survey, that all are equally easy to catch, and that they stay
#' so. Real fish nearly always break the last two, which no fit test can see,
#' and `N` then comes out too low. The lower `p` is, the larger this bias: about
#' a quarter for trout with a first-pass chance of 0.5, but over a half for
#' small fish with a chance of 0.23. `print()` says when `p` is low enough for a
#' large bias.
#'
#' `method = "declining"` allows for the fall. For counts from two to seven
#' passes of similar effort, `print()` shows its answer beside that of any other
#' method, if it is the higher of the two.
#'
#' @section Methods:
#' * `"chisq"` minimises
#'   \deqn{Y = \sum (r_i - n_i p_i)^2 / (n_i p_i (1 - p_i)),}
#'   from two passes up. The interval for one parameter holds the values at
#'   which \eqn{Y} can come within \eqn{\chi^2(1)} of its minimum. The joint
#'   region of both, which [confidence_region()] traces, uses \eqn{\chi^2(2)}.
#' * `"ml"` does the same with the multinomial likelihood, `N` being continuous.
#'   On small catches its intervals are shorter and less often unbounded, but
#'   cover too rarely, and its estimate runs low.
#' * `"leslie"` regresses catch per effort on cumulative catch. The interval for
#'   `N` is Fieller's, which has no upper limit unless the slope is significant.
#'   If the line rises, each `N` is judged against a level line.
#' * `"delury"` regresses log catch per effort on cumulative effort, and `p` is
#'   then an instantaneous rate. Its `N` is not a ratio of coefficients, so the
#'   interval is Fieller's in principle only: every `N` that an *F* test would
#'   not reject. Without `ricker = TRUE` it runs low when `p` is large.
#' * `"zippin"` and `"carle_strub"` give `N` in whole fish, with the estimates
#'   and standard errors of `FSA::removal()`, so that a time series can go on.
#'   The first maximises the likelihood, and the second its average over a beta
#'   `prior` for `p`. Both take the interval of `"ml"`, which ignores the prior,
#'   stretched if need be to hold the estimate. `confint(type = "symmetric")`
#'   gives their usual normal interval. No dispersion scales that, or their
#'   standard errors.
#' * `"schnute"` is `"ml"` with a chance of its own, `p1`, for the first pass,
#'   after which fish are often warier. It needs three passes, and four for a
#'   fit test. [anova()][anova.saiho_fit()] compares it with `"ml"`.
#'
#' * `"declining"` lets the chance of capture fall from pass to pass; see below.
#'
#' Zippin's, Carle and Strub's and Schnute's need equal effort, and all that are
#' in whole fish need counts.
#' Standard errors come from the Fisher information or, for the regressions, the
#' delta method. The default intervals do not use them.
#'
#' @section Declining catchability:
#' The easy fish are caught first, and the rest grow wary. A few passes cannot
#' measure that fall, so `"declining"` carries it as an uncertainty. `p` is the
#' chance on the first pass, and `p_ratio` that on the second over it. Estimates
#' are posterior medians, and limits have equal tails. The priors are:
#'
#' * `p_ratio`: log-normal, by default with 95% from 0.44 to 1.04. That is the
#'   prediction interval for a new study, from four that knew their numbers of
#'   fish. They found 0.74 (Bohlin and Sundstrom 1977), 0.75 (Mahon's darters),
#'   0.58 (Peterson, Thurow and Guzevich 2004) and 0.64 (Meyer and High 2011).
#'   All four are of stream fish. For other fisheries, give your own range.
#' * Later passes: each fall in log chance is a fraction of the one before, from
#'   0 (one step) to 1 (a steady fall). Each pass may also stray from that curve
#'   by 0.4 times the size of the first fall, as they did in those studies.
#' * `p`, at the largest effort: Beta(2, 2). `N`: uniform in its logarithm.
#'
#' If the range holds 1, the lower limit of `N` is no higher than at a ratio of
#' 1, so that the interval also holds if catchability is constant. The estimate
#' is then too high: `vignette("validation")` has the cost. Standard errors are
#' half the range of the middle 68%. The fit test allows for the fall, and a
#' dispersion above 1 divides the catches. `plot()` shows what `N` would be at
#' each ratio.
#'
#' In this method effort always compounds: twice the effort is like two passes,
#' and takes less than twice the share. `p` is the chance at the largest effort,
#' divided by that effort. `link = "exponential"` gives it as a rate instead,
#' and leaves `N` as it is.
#'
#' The four studies had up to seven passes. In a longer series, or one with a
#' dispersion above 1, the second pass may stray from the curve too, so that one
#' odd catch does not decide the ratio. A longer series always has its
#' dispersion estimated, unless you give a number.
#'
#' @section Small catches:
#' On small catches the default interval often has no upper limit, and the
#' likelihood interval covers too rarely. `confint(fit, type = "calibrated")` is
#' the better choice there, and `tidy()` takes that `type` too. It keeps each
#' `N` whose likelihood ratio is not extreme among 2,000 surveys simulated at
#' that `N`. `vignette("validation")` compares the three.
#'
#' The surveys come from a fixed, evenly spread sequence, so the answer is the
#' same on every run. It takes from 2 to 80 ms a site, or about a second with
#' unequal efforts. Its limits are whole fish, stretched if need be to hold the
#' estimate. Those of `p` are not calibrated, nor are those of a site with
#' weights or a dispersion other than 1, as a message then says. The
#' regressions, `"schnute"` and `"declining"` do not have it.
#'
#' @section Heavy effort and natural deaths:
#' `"chisq"` and `"ml"` can relax two assumptions, alone or together.
#'
#' * With `link = "exponential"`, \eqn{p_i = 1 - \exp(-p x_i)}. The term `p` is
#'   then the catchability, often written \eqn{q}: a rate, with no ceiling. Use
#'   it when efforts are unequal and a pass takes more than about a fifth of the
#'   stock. With equal efforts it leaves `N` as it was. `print()` says when it
#'   would change `N` by more than 5%.
#' * With `mortality`, each fish survives from one pass to the next with chance
#'   \eqn{\exp(-M)}, and `N` is the number alive at the first. Deaths are random
#'   too, and the intervals allow for that. They take \eqn{M} itself as exact.
#'   \eqn{M} is for each gap between passes, and not for each day. If `pass`
#'   shows gaps of unequal length, one number for all gets a warning.
#'
#' @section Fit test and dispersion:
#' For all but the regressions, the minimum of \eqn{Y} is referred to
#' \eqn{\chi^2} on (passes - 2) degrees of freedom, with 2.5% in each tail.
#' A fit that is too good is noted in print, and a poor one widens the
#' intervals, by the rules in [saiho_dispersion]. A moderated dispersion
#' stretches the upper limit of `N` by no more than it would a standard error of
#' log `N`, so that limit is finite if the binomial one is.
#'
#' A site with any catch that is not a whole number is taken to hold weights.
#' Weights have no fit test, `"auto"` always scales them, and a change of unit
#' only rescales the result. Weights that happen to be whole numbers cannot be
#' told from counts, so give them `dispersion = "estimate"`. That frees
#' `"chisq"` of the unit too; `"ml"` still counts whole numbers as fish, which
#' moves its estimate by a few units.
#'
#' @section Weak data:
#' Each site has a `status` in [glance()], the first of these that applies.
#'
#' * `"too_few"`: with under two passes there is no estimate. Two passes give
#'   one, but no upper limit wherever the scatter must be estimated.
#' * `"no_catch"`: nothing was caught. `N` is 0, with no upper limit.
#' * `"zero_catch"`: `"delury"` cannot take the log of a zero. `N` is `NA`.
#' * `"no_decline"`: catch per effort does not fall, or so little that the
#'   estimate is over a million times the catch. The default method goes by
#'   Seber's condition, that the fish were caught earlier on average than level
#'   catches would put them. `N` is `Inf`, with a lower limit. Two passes that
#'   do not fall get this status, not `"too_few"`. The
#'   likelihood leans towards small `N`, so `"ml"` can give level counts, such
#'   as 5, 5, 5, a finite estimate and the status `"unbounded"`.
#'   `"carle_strub"` gives a finite `N` even here, but it comes from the prior.
#' * `"poor_fit"`: the fit test rejects on the high side.
#' * `"prior_bound"`: for `"declining"`, the catches alone would leave `N` with
#'   no upper limit, so the prior of `p` sets it.
#' * `"boundary"`: the best `N` is the catch itself, or a regression put it
#'   lower. `N` is the catch, with an interval but no standard error. A
#'   regression's upper limit is then at least that of `"ml"`.
#' * `"no_scatter"`: the scatter was estimated and is zero. Counts then get
#'   binomial limits, and weights no upper limit.
#' * `"unbounded"`: the decline could be chance, so `N` has no upper limit.
#' * `"runs"`: the residuals of ten or more passes lie in long runs, by the
#'   Durbin--Watson test at 2.5%. The interval is then too narrow. Use
#'   [fit_depletion_season()].
#' * `"ok"`: none of these.
#'
#' @section Missing passes:
#' A trailing `NA` catch is a pass not fished, and so is a pass with no effort
#' and no catch. Any other `NA` catch is an error, because every later pass
#' depends on it. So is a site that has no row for a pass that other sites have,
#' and rows for later ones. That check is skipped if `pass` holds dates, or
#' numbers that start above 1.
#'
#' @param catch The catch of each pass, as counts or weights: a vector, or a
#'   matrix with a site in each row and a pass in each column, or such columns
#'   of `data`, as `c(p1, p2, p3)`, `p1:p3` or their names in quotes.
#' @param effort The effort of each pass, in any unit, or one number for all.
#'   With a matrix of catches: one number, one for each column, a matrix, or
#'   columns of `data`.
#' @param data A data frame in which `catch`, `effort` and `pass` are looked up
#'   first, by bare name or as a string. In a function of your own, pass a bare
#'   name along as `{{ column }}`.
#' @param by The columns of `data` that tell sites apart, by name, with or
#'   without quotes. A matrix without `by` gets a column `site`, from its row
#'   names or numbers.
#' @param pass What puts each site's rows in order: numbers, dates, a factor, or
#'   text such as `"10"`, `"pass 2"` or `"B"`. By default the rows are taken as
#'   they stand. Months or weeks that run across a new year are an error, unless
#'   they are an ordered factor.
#' @param method The estimator; see Methods.
#' @param dispersion How much more the catches vary than binomial counts would.
#'   It is `"auto"`, `"estimate"`, `"at_least_1"` or a known number: see
#'   [saiho_dispersion]. The regressions always estimate their own residual
#'   variance.
#' @param level The confidence level.
#' @param start The first pass to analyse, counting each site's passes from 1.
#'   Use it when the first catches do not decline. Earlier catches still count
#'   towards `N`.
#' @param pool How many adjacent passes to add together, from `start` on; or a
#'   label for each pass, such as `c(1, 1, 2, 2, 2, 3)`, to add those that share
#'   one. Efforts are added too, so periods of unequal length suit only a small
#'   `p`, where the chance of capture grows in proportion to effort.
#' @param ricker For the regressions: whether to apply Ricker's correction,
#'   which adds half of a pass's own catch or effort to the cumulative sum.
#' @param link How the chance of capture grows with effort: in proportion, as in
#'   the paper, or with diminishing returns.
#' @param mortality The instantaneous natural mortality from one pass to the
#'   next: one number, or one for each gap between passes.
#' @param prior For `"carle_strub"`: the two shapes, alpha and beta, of the beta
#'   prior for the share caught in a pass. The default is uniform.
#' @param p_ratio For `"declining"`: the chance of capture on the second pass
#'   over that on the first. `NULL` is the range seen in the field, and two
#'   numbers are your own 95% range. One number is taken as known, so 1 is the
#'   classical model.
#' @param area A site's area or length, in any unit. It adds the term `density`,
#'   which is `N` over it; `print(fit, per = 100)` states that per 100 units.
#' @param weight The mean weight of a fish. It adds the term `biomass`, and is
#'   taken as exact. Each of these two is a number, a column that is constant
#'   within a series, or a vector named by site or by any `by` column. See
#'   [total_abundance()] for sums.
#' @return A fit of class `saiho_depletion` and `saiho_fit`, with terms `N` and
#'   `p`, and Schnute's `p1` or the declining method's `p_ratio`.
#'   See [print.saiho_fit()], [plot.saiho_fit()],
#'   [tidy.saiho_fit()], [confint.saiho_fit()] and [predict.saiho_depletion()].
#' @seealso [fit_depletion_sites()], which lets many sites share their `p`.
#' @references
#' Akamine, T. History and recent developments of the DeLury method (in
#' Japanese). Japan Sea National Fisheries Research Institute.
#'
#' Bohlin and Sundstrom (1977). *Oikos* 28, 123--129.
#'
#' Carle, F. L. and Strub, M. R. (1978). A new method for estimating population
#' size from removal data. *Biometrics* 34, 621--630.
#'
#' Meyer and High (2011). \doi{10.1080/02755947.2011.633684}
#'
#' Schnute, J. (1983). A new approach to estimating populations by the removal
#' method. *Canadian Journal of Fisheries and Aquatic Sciences* 40, 2153--2169.
#'
#' Seber, G. A. F. (1982). *The Estimation of Animal Abundance and Related
#' Parameters*, 2nd edition. Griffin, London.
#'
#' Zippin, C. (1956). An evaluation of the removal method of estimating animal
#' populations. *Biometrics* 12, 163--189.
#' @examples
#' fit <- fit_depletion(catch, data = saiho_data("darter"))
#' fit
#' plot(fit)
#'
#' # There were really 1,151 darters
#' real <- update(fit, method = "declining")
#' real
#' plot(real)
#'
#' # A small catch
#' small <- suppressWarnings(fit_depletion(c(4, 2, 0)))
#' confint(small, "N", type = "calibrated")
#'
#' # Unequal effort
#' fit_depletion(c(700, 465, 884, 636, 293), effort = c(7, 5, 10, 8, 4))
#'
#' # A regression
#' fit_depletion(catch, effort, saiho_data("bass"), method = "leslie")
#'
#' # The estimate that many stream surveys report
#' fit_depletion(c(38, 26, 12), method = "carle_strub")
#'
#' # Schnute's example, without scaling for the poor fit of a constant p
#' catch <- c(45, 11, 18, 8)
#' suppressWarnings(anova(
#'   fit_depletion(catch, method = "ml", dispersion = 1),
#'   fit_depletion(catch, method = "schnute")
#' ))
#'
#' # Many sites, as a matrix or as long data
#' fit_depletion(rbind(upper = c(90, 55, 42), lower = c(100, 40, NA)))
#' survey <- data.frame(
#'   reach = c("upper", "lower", "upper", "lower", "upper"),
#'   run = c(1, 1, 2, 2, 3),
#'   trout = c(90, 100, 55, 40, 42)
#' )
#' tidy(fit_depletion(trout, data = survey, by = "reach", pass = run))
#' @export
fit_depletion <- function(catch, effort = 1, data = NULL, by = NULL,
                          pass = NULL,
                          method = c(
                            "chisq", "ml", "leslie", "delury", "zippin",
                            "carle_strub", "schnute", "declining"
                          ),
                          dispersion = "auto", level = 0.95, start = 1,
                          pool = 1, ricker = FALSE,
                          link = c("linear", "exponential"), mortality = 0,
                          prior = c(1, 1), p_ratio = NULL, area = NULL,
                          weight = NULL) {
  columns <- list(
    catch = rlang::enquo(catch), effort = rlang::enquo(effort),
    pass = rlang::enquo(pass), by = rlang::enquo(by)
  )
  rows <- removals_input(columns, data, effort_given = !missing(effort))
  method <- check_choice(method, names(depletion_methods), "method")
  level <- check_level(level)
  settings <- depletion_settings(
    dispersion, start, pool, ricker, link, mortality, prior, p_ratio
  )
  check_settings_apply(method, settings)
  survey <- arrange_passes(rows, settings)
  check_survey_suits(method, survey)
  fit <- new_depletion_fit(survey, method, level, settings)
  measures <- list(area = rlang::enquo(area), weight = rlang::enquo(weight))
  fit <- with_measures(
    fit, measures, data, group_of_rows(rows), counted_columns(rows, columns)
  )
  doubts <- c(
    describe_uneven_gaps(fit), describe_unmeasured(fit$groups),
    describe_narrow_removals(fit)
  )
  finish_fit(fit, "fit_depletion", match.call(), doubts)
}

#' @rawNamespace S3method(family_of, saiho_depletion, depletion_family)
depletion_family <- function(fit) {
  new_family(
    depletion_methods, group_noun = "site", main_term = "N",
    title = depletion_title, outline = depletion_outline,
    table = depletion_table, reading = depletion_reading,
    verdict = depletion_verdict,
    cautions = depletion_cautions, interval_name = depletion_interval_name,
    interval_types = function(fit) {
      c("profile", depletion_method(fit)$interval_types, "symmetric")
    },
    error_df = function(fit) {
      replace(fit$sites$dispersion_df, depletion_method(fit)$zippin_errors, Inf)
    },
    least = function(fit) 0, upgrade = upgrade_depletion,
    also_printed = c("joint extent" = "joint"), region = depletion_region,
    limits = depletion_limits, pictures = depletion_pictures,
    has_region = has_scatter, comparison = depletion_comparison,
    totals = depletion_totals,
    if_total_is_open =
      "`fit_depletion_sites()` gives removal series limits, by sharing p."
  )
}

# A line with no scatter takes the likelihood's limits.
depletion_interval_name <- function(fit) {
  method <- depletion_method(fit)
  borrowed <- method$regression & fit$diagnostics$status == "no_scatter"
  ifelse(borrowed, depletion_methods$ml$interval, method$interval)
}

# In format 2, the declining method took the chance of capture in proportion to
# effort, and its second pass as binomial.
upgrade_depletion <- function(fit) {
  if (fit$format == 2 && fit$method == "declining") {
    fit$settings$format_2_model <- TRUE
  }
  fit
}

# A constant p may look overdispersed only because the first pass differs, so
# the dispersion is that of the fullest model.
depletion_comparison <- list(
  methods = methods_where(depletion_methods, function(x) !is.null(x$model)),
  data = function(fit) fit$observations[c("group", "catch")],
  name = function(fit) {
    paste0(depletion_method(fit)$model, describe_options(fit$settings))
  },
  nested = function(small, large) {
    effort <- small$observations$effort
    level <- !starts_run(effort) | starts_run(small$observations$group)
    all(level, small$settings$mortality == 0)
  },
  dispersion = function(each) each[[length(each)]]
)

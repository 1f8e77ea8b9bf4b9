#' Estimate the run past a trap, week by week
#'
#' A smolt trap or a fish wheel catches a part of the run, and marked fish that
#' are released above it measure that part, its efficiency. This is the
#' time-stratified Petersen estimate. Each stratum, such as a week, has an
#' efficiency of its own, and a stratum with poor data borrows from the others.
#' So no strata need to be pooled by hand.
#'
#' @section What N counts:
#' **`N` is the unmarked fish that passed the trap**, whether they were caught
#' or not. [total_abundance()] adds it up to the run, and [run_timing()] gives
#' the dates by which parts of the run had passed.
#'
#' * If you marked fish from the trap's own catch and carried them upstream,
#'   they were already counted when they were first caught. Add nothing.
#' * If you marked wild fish at another site, before they reached the trap, they
#'   are part of the run but not of `N`. Add the number marked.
#' * If the marked fish came from a hatchery, add nothing for the wild run.
#'
#' `p` is the efficiency: the chance that a fish is caught if it passes while
#' the trap is running.
#'
#' @section The model:
#' The logit of the efficiency is the sum of `capture`'s terms, a term for the
#' size of the run at that time, and an effect of the stratum. The log of the
#' abundance follows a bell-shaped curve and `capture`'s terms, and has an
#' effect of the stratum too. Neighbouring strata have similar effects, as far
#' as the data show that. The effects have long tails, so you need not name the
#' week of a hatchery release or a flood. But release marks in that week if you
#' can: without them, a sudden rise in the catch is put down partly to a higher
#' efficiency. `vignette("methods")` writes out the model and its priors.
#'
#' It assumes that:
#'
#' * marked and unmarked fish are equally easy to catch;
#' * every marked fish keeps its mark, survives, and goes on past the trap; and
#' * strata with no marks, or no catch data, are like the others.
#'
#' No test of these data can check those. If marked fish die or stay upstream,
#' `N` is too high. If the trap is lifted in floods, when most fish move, it is
#' too low. Give the flow in `capture`, so that the model can allow for that.
#'
#' @section Strata with gaps:
#' A stratum needs no marks and no recaptures. If the trap did not run, give
#' `caught` as `NA`, or leave the row out. Its fish are then interpolated.
#'
#' If the trap ran for 5 days of 7, give `fished = 5 / 7`. Marks are taken to be
#' released while it runs, so those that arrive within their own stratum all
#' meet it. If marks passed just as the unmarked fish did, with the trap running
#' or not, they measure the loss themselves: leave `fished` at 1.
#'
#' @section Recaptures in later strata:
#' Give `recaptured` as a matrix, with a row for each release and a column for
#' each stratum of `caught`, as in the method of Darroch (1961). A blank is 0.
#' The delays between release and recapture are estimated, and may differ from
#' release to release. No mark is taken to pass before the first stratum. The
#' data decide how far marks pass after the last, unseen. If none do, large
#' samples give Darroch's estimate.
#'
#' If the columns are named by their `time`, they are matched by it. Otherwise
#' there must be one for each stratum of the longest run, and the first column
#' is the first stratum of each run. Without `by`, the releases and the strata
#' can differ in number, and need not begin in the same week.
#'
#' @section Estimates:
#' The estimates of `N` add up, and `p` is a posterior median. The limits are
#' quantiles of 2,000 joint draws from the posterior. They come from a fixed
#' seed, so a fit is the same on every run, and your own random numbers are left
#' as they were. On another kind of computer the limits can differ a little.
#'
#' Each efficiency is drawn towards the others, so the total is somewhat low if
#' a flood lowers the efficiency as it brings the fish. If the strata with most
#' fish have fewer recaptures than the model expects, the total's upper limit is
#' raised to allow for that. If they have more, its lower limit is lowered.
#'
#' [summary()] sets the pooled Petersen estimate beside the total. Pooling is
#' safe if the trap always ran, and if either every release has the same rate of
#' recapture or every catch has the same share of marks (Schwarz and Taylor
#' 1998). Both are tested by chi-square, after joining any stratum that expects
#' under two recaptures to a neighbour. The tests are weak with few recaptures,
#' so the pooled interval must also hold the stratified estimate.
#'
#' [glance()] has the first test, and two shares of the run: that which was
#' `interpolated` because the trap was not running, and that which was
#' `uncalibrated` because no marks passed with it.
#'
#' @section Weak data:
#' * `"too_few"`: no marks met the trap, or no catch is known.
#' * `"no_recaptures"`: no mark came back. With either of these there is no
#'   estimate.
#' * `"no_catch"`: no unmarked fish was caught.
#' * `"not_converged"`: the draws of the total are worth fewer than 50
#'   independent ones, even after a second and longer run.
#' * `"interpolated"`: over half of the run is in strata that were not fished.
#' * `"few_releases"`: marks met the trap in only one or two strata, so the
#'   prior decides how much the efficiency varies in the others.
#' * `"outlier"`: a stratum has under a fifth of the median efficiency, and so
#'   over a quarter of the run. Check that its release did not fail.
#' * `"uncalibrated"`: a stratum with no marks has over a quarter of the run.
#' * `"truncated"`: when trapping began or ended, fish were passing at over 40%
#'   of their mean rate. `N` leaves out those that passed outside the strata.
#'   The warning says this under any other status too.
#'
#' @param marked The marked fish released in each stratum: 0 or `NA` if none.
#' @param caught All the fish caught in each stratum, marked or not, or `NA`
#'   where the trap did not run.
#' @param recaptured The marked fish among them, if marks come back within the
#'   stratum of their release. Otherwise a matrix, or several columns of `data`;
#'   see below. A release whose recaptures are all `NA` is left out.
#' @param time The number or the first date of each stratum. By default the rows
#'   are successive strata. If the times are unevenly spaced, each stratum lasts
#'   until the next begins.
#' @param data A data frame with a row for each stratum, in which the other
#'   arguments are looked up first. [tally_trap()] makes one from a daily log.
#' @param by The columns of `data` that identify a run, such as the year or the
#'   species. Each run is fitted by itself.
#' @param capture A one-sided formula for the efficiency, such as `~log(flow)`.
#' @param fished The share of each stratum for which the trap ran.
#' @param level The confidence level.
#' @return A fit of class `saiho_stratified_petersen` and `saiho_fit`, with the
#'   terms `N` and `p` at each `time`. `tidy(fit, component = "coefficients")`
#'   gives the effects on the logit scale, and the scale and correlation of the
#'   strata's own effects. `fitted()`, `predict()` and `simulate()` give the
#'   recaptures of each release. The result of `summary()` has the tables
#'   `total`, `timing` and `pooled`. See [plot.saiho_fit()] and
#'   `vignette("trap")`.
#' @references
#' Bonner, S. J. and Schwarz, C. J. (2011). Smoothing population size estimates
#' for time-stratified mark-recapture experiments using Bayesian P-splines.
#' *Biometrics* 67, 1498--1507.
#'
#' Darroch, J. N. (1961). The two-sample capture-recapture census when tagging
#' and sampling are stratified. *Biometrika* 48, 241--260.
#'
#' Schwarz, C. J. and Taylor, C. G. (1998). The use of the stratified-Petersen
#' estimator in fisheries management with an illustration of estimating the
#' number of pink salmon (*Oncorhynchus gorbuscha*) that return to spawn in the
#' Fraser River. *Canadian Journal of Fisheries and Aquatic Sciences* 55,
#' 281--296.
#'
#' All three are as cited in the help of the R package BTSPAS.
#' @examples
#' # A flood in weeks 4 and 5, and no trapping in week 7
#' weeks <- data.frame(
#'   week = 1:9,
#'   marked = c(0, 100, 300, 400, 400, 300, 0, 100, 0),
#'   caught = c(15, 160, 720, 690, 540, 880, NA, 95, 12),
#'   recaptured = c(0, 11, 28, 13, 10, 26, 0, 12, 0)
#' )
#' fit <- fit_stratified_petersen(marked, caught, recaptured, week, weeks)
#' fit
#' total_abundance(fit)
#' plot(fit)
#'
#' # Some marks come back a week or two later
#' back <- rbind(
#'   c(8, 4, 1, 0, 0), c(0, 21, 9, 2, 0), c(0, 0, 17, 12, 1), c(0, 0, 0, 9, 3)
#' )
#' caught <- c(60, 420, 910, 380, 40)
#' fit_stratified_petersen(c(100, 300, 300, 100), caught, back)
#' @export
fit_stratified_petersen <- function(marked, caught, recaptured, time = NULL,
                                    data = NULL, by = NULL, capture = ~1,
                                    fished = 1, level = 0.95) {
  columns <- list(
    marked = rlang::enquo(marked), caught = rlang::enquo(caught),
    recaptured = rlang::enquo(recaptured), time = rlang::enquo(time),
    fished = rlang::enquo(fished)
  )
  input <- stratified_input(columns, data, rlang::enquo(by))
  mention_trap_input(input)
  if (missing(fished)) {
    mention_unused(data, "fished", "The trap is taken to have run all the time")
  }
  input$variables <- trap_variables(capture, data, input)
  fit <- new_stratified_fit(input, capture, check_level(level))
  used <- c(stratified_columns, unlist(lapply(columns, all.vars)))
  fit <- with_measures(fit, list(), data, input$group, used)
  finish_fit(fit, "fit_stratified_petersen", match.call())
}

stratified_methods <- method_table(list(), hierarchical = list(
  title = "Time-stratified Petersen estimate", interval = "posterior"
))

#' @rawNamespace S3method(family_of, saiho_stratified_petersen, trap_family)
trap_family <- function(fit) {
  new_family(
    stratified_methods, group_noun = "run", main_term = "N",
    outline = stratified_outline, table = format_runs,
    reading = stratified_reading, verdict = stratified_verdict,
    cautions = stratified_cautions,
    limits = function(fit, level, type) stratum_estimates(fit, level),
    details = stratified_details, working = stratified_working,
    pictures = stratified_pictures, coefficients = stratified_coefficients,
    members = function(fit, level, between) run_totals(fit, level),
    totals = function(fit, members, set, weight, level) {
      add_runs(fit, set, level)
    }
  )
}

#' @rdname predict.saiho_petersen
#' @export
predict.saiho_stratified_petersen <- predict.saiho_petersen

#' @rdname predict.saiho_petersen
#' @export
simulate.saiho_stratified_petersen <- function(object, nsim = 1, seed = NULL,
                                               ...) {
  check_no_dots(...)
  marked <- check_fit(object)$observations$marked
  simulate_counts(object, nsim, seed, seq_along(marked), marked)
}

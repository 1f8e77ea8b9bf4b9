#' Estimate abundance, survival and recruitment from a tagging study
#'
#' The Jolly-Seber method, for a population that fish join and leave. It assumes
#' that marked and unmarked fish are equally likely to be caught and to survive,
#' that marks are neither lost nor missed, that each occasion is brief, and that
#' fish which leave do not return. [summary()] tests what can be tested.
#'
#' @section Jolly's equations:
#' On occasion \eqn{i}, \eqn{n_i} fish are caught, of which \eqn{m_i} are
#' marked, and \eqn{s_i} are released. Of those, \eqn{R_i} are caught again, as
#' are \eqn{Z_i} of the marked fish that were missed. Both kinds should be
#' recaptured at one rate, which gives
#' \deqn{M_i = s_i Z_i / R_i + m_i}
#' \deqn{N_i = M_i n_i / m_i}
#' \deqn{\phi_i = M_{i+1} / (M_i - m_i + s_i)}
#' \deqn{B_i = N_{i+1} - \phi_i (N_i - n_i + s_i)}
#'
#' @section Terms:
#' [tidy()] has a row for each term on each `occasion`.
#'
#' * `marked_fraction`: the share of the catch that was marked.
#' * `M` and `N`: the marked fish, and all fish, alive just before the catch.
#' * `phi`: the chance of surviving, and staying, until the next occasion.
#' * `B`: the fish that join by the next occasion and are alive then.
#' * `p`: the chance of being caught.
#' * `phi_unit`: survival per unit of time, if the occasions are not one unit
#'   apart. With dates the unit is a day.
#'
#' With `recruitment = FALSE` there is no `marked_fraction`, `M` or `B`.
#'
#' @section Methods:
#' * `"jolly"` is those equations, as Kato (1987) gives them. They can put
#'   survival above 1 or recruitment below 0, and these are shown as computed.
#' * `"seber"` adds one to the counts in each ratio, which removes most of the
#'   bias in small samples. It gives the estimates of `FSA::mrOpen()`, except
#'   that `N` is never below the catch, and is `NA` where nothing was released
#'   or no marked fish was known to be alive.
#' * `"ml"` maximises the full likelihood, with survival from 0 to 1 and
#'   recruitment from 0 up. Survival and capture can be constant or follow
#'   covariates, as in [fit_cjs()], which can rescue sparse data. Recruits are
#'   Poisson; where no bound is met, the default model gives Jolly's estimates.
#'   `M` and `N` are the numbers expected given all the captures. Each group is
#'   fitted by itself.
#'
#' `recruitment = FALSE` uses Kato's equations 5 and 6, or fixes `B` at zero. It
#' is more precise, and gives `N` on the first occasion too. It also serves to
#' follow one batch of hatchery fish that share a mark: count only that batch,
#' and take its fish as unmarked until you catch and tag them. Or, to get the
#' survival from release too, enter the batch as a first occasion that is only a
#' release. A fish's first capture then counts as a recapture from occasion 1.
#'
#' @section Intervals and errors:
#' `"jolly"` and `"seber"` have intervals by minimum chi-square: they hold every
#' value that the binomial counts behind it would not reject. They are skewed,
#' and that of `N` never reaches below the fish known to be alive. Those of
#' `phi` and `B` can leave the possible range, as the estimates can. `"ml"`
#' gives profile intervals, which stay inside it and remain useful at a
#' boundary; for `M` and `N` they also allow for the fish whose fate no capture
#' reveals. `confint(type = "symmetric")` gives the estimate plus and minus its
#' standard errors, to compare with other software.
#'
#' The first two methods have Jolly's standard errors. That of `N` is the error
#' of estimation alone. Given `initial`, the column `total.error` adds the
#' population's own variability; it is `NA` from the first missing `N` on. They
#' give no covariances, so `vcov()` is `NA` off its diagonal.
#'
#' @section Notes and statuses:
#' The column `note` says why an estimate is `NA` or doubtful.
#'
#' * `"first_occasion"`, `"last_occasion"`: it needs an earlier or a later one.
#' * `"not_fished"`: its group was not fished then; see [recaptures].
#' * `"no_catch"`, `"no_release"`, `"no_marked"`, `"never_recaptured"`: on an
#'   occasion that it rests on, nothing was caught, nothing was released, no
#'   marked fish was caught, or no fish released was seen again. `M`, `N` and
#'   `phi` may still have limits, and `"seber"` a rough estimate.
#' * `"above_one"`, `"negative"`: an impossible survival or recruitment.
#' * `"boundary"`: at the end of its range. Go by the interval.
#' * `"confounded"`: the design cannot tell it from another parameter.
#' * `"undetermined"`: these data fit a whole range of values equally well.
#'
#' Each group's `status` in [glance()] is the first that applies of
#' `"no_recaptures"`; `"too_few"` occasions for any estimate; `"not_converged"`;
#' `"poor_fit"`, when TEST 2 and 3 together reject at 2.5%; `"out_of_range"`,
#' for an impossible estimate; `"sparse"`, when data are lacking for some;
#' `"boundary"`; and `"ok"`. `glance()` also has `c_hat`, the test statistic
#' over its degrees of freedom, and `npar`, the parameters that can be told
#' apart.
#'
#' @param x A study from one of the [recaptures] functions.
#' @param method The estimator; see Methods.
#' @param recruitment Whether fish can join the population.
#' @param initial For `"jolly"` and `"seber"`: a guess at `N` on the first
#'   occasion, for all groups or for each, by name or in order. It affects only
#'   `total.error`.
#' @param survival,capture For `"ml"`: formulas as in [fit_cjs()], but without
#'   groups. `~time` gives each occasion its own value, and `~1` a constant.
#' @inheritParams fit_cjs
#' @return A fit of class `saiho_jolly_seber` and `saiho_fit`. See
#'   [print.saiho_fit()], [plot.saiho_fit()], [tidy.saiho_fit()],
#'   [tagging_diagnosis] and [anova.saiho_fit()]. [total_abundance()] gives the
#'   size of the run.
#' @references
#' Jolly, G. M. (1965). Explicit estimates from capture-recapture data with both
#' death and immigration: stochastic model. *Biometrika* 52, 225--247.
#'
#' Kato, F. (1987). Points to note in multiple release and recapture surveys
#' with individual identification (in Japanese). *Saibai Giken* 16(1), 47--61.
#'
#' Seber, G. A. F. (1965). A note on the multiple-recapture census. *Biometrika*
#' 52, 249--259.
#' @examples
#' study <- recaptures_from_table(caught, released, data = saiho_data("jolly"))
#' fit_jolly_seber(study)
#'
#' fit <- fit_jolly_seber(study, method = "ml", survival = ~1)
#' plot(fit)
#' subset(tidy(fit), term == "N")
#' @export
fit_jolly_seber <- function(x, method = c("jolly", "seber", "ml"),
                            recruitment = TRUE, initial = NULL,
                            survival = ~time, capture = ~time,
                            covariates = NULL, dispersion = 1, level = 0.95,
                            known = NULL) {
  study <- check_recaptures(x)
  method <- check_choice(method, names(open_methods), "method")
  settings <- list(
    recruitment = check_flag(recruitment, "recruitment"),
    initial = check_initial(initial, study, method),
    dispersion = check_dispersion(dispersion)
  )
  if (open_methods[[method]]$likelihood) {
    formulas <- list(survival = survival, capture = capture)
    models <- rate_models(study, formulas, covariates, FALSE, known)
    settings <- c(settings, models)
  } else if (!missing(survival) || !missing(capture) ||
    length(c(covariates, known)) > 0) {
    abort_unsupported(
      "Formulas, `covariates` and `known` rates need `method = \"ml\"`.",
      "The other methods give every occasion its own values."
    )
  }
  fit <- new_open_fit(
    "jolly_seber", method, study, settings, check_level(level)
  )
  finish_fit(fit, "fit_jolly_seber", match.call())
}

#' @rawNamespace S3method(family_of, saiho_jolly_seber, jolly_seber_family)
jolly_seber_family <- function(fit) {
  open_family("N", "Jolly-Seber")
}

check_initial <- function(initial, study, method) {
  if (is.null(initial)) {
    return(NULL)
  }
  if (open_methods[[method]]$likelihood) {
    abort_unsupported("`initial` is for the methods \"jolly\" and \"seber\".")
  }
  groups <- nrow(study$groups)
  if (!is.numeric(initial) || !length(initial) %in% c(1, groups)) {
    abort_argument("initial", "a number, or one for each group", initial)
  }
  initial <- match_by_name(initial, "initial", study$groups, seq_len(groups))
  where <- function(i) in_groups(place("it", i), study$groups, i)
  initial <- check_amounts(rep_len(initial, groups), "initial", where)
  first_catch <- colSums(study$caught * !fished_before(study))
  check_elements(
    is.na(initial) | initial < pmax(1, first_catch), initial, "initial",
    "must be at least the first catch", where
  )
  initial
}

# Returns `rows`, the estimates by occasion, term and group, and the `expected`
# recaptures. `threshold` is that of the chi-square in each group.
estimate_by_formulas <- function(study, method, settings, threshold) {
  groups <- nrow(study$groups)
  n <- length(study$time)
  result <- .Call(C_jolly_seber_fit, study_for_c(study), list(
    adjusted = open_methods[[method]]$adjusted,
    recruitment = settings$recruitment,
    initial = settings$initial %||% rep(NA_real_, groups), threshold = threshold
  ))
  rows <- estimate_grid(seq_len(groups), result$terms, n)
  rows <- new_table(c(rows, result$estimates))
  if (!is.null(settings$initial)) {
    rows$own_variance <- NA_real_
    rows$own_variance[rows$term == "N"] <- result$own_variance
  }
  if (!settings$recruitment) {
    rows <- mark_release_only(rows, study)
  }
  list(rows = rows, expected = result$expected)
}

# A release is no sample, and is no less sure for being the whole population.
mark_release_only <- function(rows, study) {
  first <- rows$index == 1 & study$release_only[rows$group]
  p <- first & rows$term == "p"
  rows[p, c("value", "variance", "low", "high")] <- NA
  rows$note[p] <- "first_occasion"
  rows$note[first & rows$note == "boundary"] <- ""
  rows
}

jolly_rows <- function(study, term, threshold = numeric(nrow(study$groups))) {
  settings <- list(recruitment = TRUE)
  rows <- estimate_by_formulas(study, "jolly", settings, threshold)$rows
  filter_rows(rows, rows$term == term)
}

jolly_abundance <- function(study) {
  matrix(jolly_rows(study, "N")$value, length(study$time))
}

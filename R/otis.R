#' Estimate a closed population from capture histories
#'
#' Some fish are easier to catch than others. A method that ignores this, such
#' as Schnabel's, gives an `N` that is too low, with an interval that is too
#' short. `fit_closed()` fits the models of Otis and others (1978), and by
#' default allows for it.
#'
#' @section Models:
#' All assume that no fish join or die, and that no marks are lost.
#'
#' * `"heterogeneous"`: on the logit scale, each occasion has an effect, and
#'   each fish one from a normal distribution. This is the logit-normal Mth.
#' * `"chao"`: Chao's lower bound, which holds however fish differ. It rests on
#'   those caught once and twice, and is fitted as a log-linear model in which
#'   each occasion has an effect and the log chance of a history is convex in
#'   its captures. Its interval is for the bound, so the real `N` may lie above.
#' * `"time"`: all fish are alike, but occasions differ (Mt).
#' * `"constant"`: one chance for every fish and occasion (M0).
#' * `"behaviour"`: one chance of first capture, and another after it (Mb). `N`
#'   then rests on the decline in unmarked fish alone.
#' * `"penalised"`: `"heterogeneous"` with a weak prior on the standard
#'   deviation between fish, which is half-normal with a scale of 2. Use it when
#'   the default has no upper limit, as it often has none on three occasions.
#'   The prior is added to the likelihood that is profiled, but not to
#'   `logLik()`.
#'
#' **Data cannot choose among shapes of heterogeneity.** Two distributions can
#' fit the fish seen equally well, and differ greatly in those never seen. The
#' interval holds only if the normal is near the truth. A good fit test or AIC
#' does not show that, so report Chao's bound beside it.
#'
#' The models of fish that differ need histories and three occasions. Without
#' those, the default is `"time"`, with a message. Each model maximises the
#' multinomial likelihood of the histories, with `N` continuous, and has a
#' profile interval.
#' Fish kept on capture count towards `N`; `"chao"` cannot allow for them.
#' Groups are fitted separately, each on the occasions that it was fished.
#'
#' @section Fit test and weak data:
#' Pearson's test compares the fish caught once, twice and so on with those
#' expected. A study without histories has its marked and unmarked catches
#' compared instead. Cells are pooled until each expects two fish.
#'
#' * `"too_few"`: there are too few fish or occasions for the model.
#' * `"no_recaptures"`: the data give only a lower limit.
#' * `"not_converged"`: the search for the maximum did not settle.
#' * `"trap_response"`: marked fish seem to avoid the gear, or to seek it.
#' * `"poor_fit"`: the fit test rejects.
#' * `"boundary"`: the estimate is the number of fish seen.
#' * `"unbounded"`: `N` has no upper limit. If an infinite population fits as
#'   well as any other, the estimate is `Inf` too.
#'
#' @section Trap response:
#' Every model but `"behaviour"` assumes that being caught does not change a
#' fish. Trap-shy fish make `N` too high, and trap-happy fish too low, and the
#' fit test sees neither. So a second test asks whether fish were first caught
#' earlier or later than their numbers of captures imply. The status is
#' `"trap_response"` if it rejects at 2.5%, and if the response also accounts
#' for the differences between occasions. A study without histories has the
#' likelihoods of Mb, Mt and M0 compared instead.
#'
#' The test has limits. Catchability that falls steadily looks like trap-shy
#' fish, and one that rises like trap-happy fish, so use what you know of the
#' study. On three occasions the test misses about half of even a strong
#' response, and if occasions differ much it misses nearly all.
#'
#' @param x A study from one of the [recaptures] functions.
#' @param method The model; see Models.
#' @param level The confidence level.
#' @param area,weight As in [fit_depletion()]: one for all groups, or for each.
#' @return A fit of class `saiho_closed` and `saiho_fit`, with the term `N`.
#'   [anova()][anova.saiho_fit()] and [AIC()] compare such fits. The test of
#'   `"heterogeneous"` against `"time"` is cautious, as it lies on a boundary.
#' @references
#' Otis, D. L., Burnham, K. P., White, G. C. and Anderson, D. R. (1978).
#' Statistical inference from capture data on closed animal populations.
#' *Wildlife Monographs* 62.
#'
#' Rivest, L.-P. and Baillargeon, S. (2007). Applications and extensions of
#' Chao's moment estimator for the size of a closed population. *Biometrics* 63,
#' 999--1006.
#' @examples
#' # 300 made-up fish that differ, on six occasions
#' set.seed(1)
#' p <- plogis(rnorm(300, -1, 1))
#' seen <- matrix(rbinom(1800, 1, p), 300)
#' study <- recaptures_from_histories(seen[rowSums(seen) > 0, ])
#' fit <- fit_closed(study)
#' fit
#' plot(fit)
#' anova(suppressWarnings(fit_closed(study, "time")), fit)
#' fit_closed(study, "chao")
#' @export
fit_closed <- function(x,
                       method = c(
                         "heterogeneous", "chao", "time", "constant",
                         "behaviour", "penalised"
                       ),
                       level = 0.95, area = NULL, weight = NULL) {
  study <- check_recaptures(x)
  x <- otis_input(study)
  x$method <- choose_otis_model(method, study)
  x$level <- check_level(level)
  x$stocks$trap_response <- test_trap_response(x, study)
  fit <- new_closed_fit("closed", x, c("occasions", "classes"))
  measures <- rlang::enquos(area = area, weight = weight)
  fit <- with_measures(fit, measures, NULL, seq_len(group_count(fit)))
  finish_fit(fit, "fit_closed", match.call())
}

# The time that its quadrature takes grows as the cube of this.
most_heterogeneous_occasions <- 100

choose_otis_model <- function(method, study) {
  chosen <- check_choice(method, names(otis_methods), "method")
  lack <- if (is.null(study$histories)) {
    "this study came from a table, and has no histories"
  } else if (length(study$time) < 3) {
    "this study has only two occasions"
  }
  if (is.null(lack) || !otis_methods[[chosen]]$fish_differ) {
    return(check_otis_suits(chosen, study))
  }
  why <- sprintf("Method %s cannot be fitted: %s.", quoted(chosen), lack)
  if (length(method) == 1) {
    abort_unsupported(why, "Use \"time\", \"constant\" or \"behaviour\".")
  }
  inform_saiho(why, "Fitting \"time\", which takes all fish to be alike.")
  "time"
}

check_otis_suits <- function(method, study) {
  kept <- sum((study$caught - study$released)[!is.na(next_fished(study))])
  able <- otis_methods[[method]]
  long <- length(study$time) > most_heterogeneous_occasions
  why <- if (able$logit_normal && long) {
    sprintf("takes up to %d occasions", most_heterogeneous_occasions)
  } else if (!able$losses && kept > 0) {
    "cannot allow for fish kept before the last occasion"
  } else if (!able$by_occasion && any(study$release_only)) {
    "needs the first occasion to be a catch"
  }
  if (!is.null(why)) {
    abort_unsupported(sprintf("Method %s %s.", quoted(method), why))
  }
  method
}

# The fit keeps the counts of its `occasions`, and its `classes` of fish as the
# `otis_model` in C has them.
otis_input <- function(study) {
  fished <- which(study$fished)
  group <- col(study$fished)[fished]
  occasions <- new_table(list(
    group = group, occasion = study$occasion[row(study$fished)[fished]],
    caught = study$caught[fished],
    unmarked = (study$caught - occasion_counts(study)$marked)[fished],
    removed = (study$caught - study$released)[fished]
  ))
  classes <- if (!is.null(study$histories)) history_classes(study)
  groups <- seq_len(nrow(study$groups))
  list(
    groups = study$groups, settings = list(), occasions = occasions,
    classes = classes,
    observations = if (is.null(classes)) {
      catch_cells(occasions)
    } else {
      frequency_cells(classes, group)
    },
    stocks = new_table(list(
      group = groups, least = sum_by(occasions$unmarked, group, length(groups))
    ))
  )
}

history_classes <- function(study) {
  histories <- study$histories
  seen <- histories$seen != as.raw(0)
  last <- rep(nrow(seen), ncol(seen))
  kept <- histories$count < 0
  last[kept] <- max.col(t(seen[, kept, drop = FALSE]), "last")
  rows <- list(
    group = histories$group, captures = as.integer(colSums(seen)),
    exposure = apply(study$fished, 2, cumsum)[cbind(last, histories$group)]
  )
  kinds <- find_groups(rows, names(rows), ncol(seen))
  fish <- sum_by(abs(histories$count), kinds$index, nrow(kinds$keys))
  filter_rows(new_table(c(kinds$keys, list(fish = fish))), fish > 0)
}

# `group` has an element for each occasion fished.
frequency_cells <- function(classes, group) {
  cell <- match(classes$group, group) + classes$captures - 1
  new_table(list(
    group = group, captures = sequence(tabulate(group)),
    count = sum_by(classes$fish, cell, length(group))
  ))
}

catch_cells <- function(occasions) {
  later <- which(!starts_run(occasions$group))
  recaptured <- occasions$caught - occasions$unmarked
  rows <- c(seq_len(nrow(occasions)), later)
  cells <- c(take_rows(occasions[c("group", "occasion")], rows), list(
    marked = seq_along(rows) > nrow(occasions),
    count = c(occasions$unmarked, recaptured[later])
  ))
  take_rows(cells, order(cells$group))
}

# The scale of the half-normal prior on the standard deviation between fish. In
# simulations a smaller one cost coverage where that deviation was 1.4 or more.
spread_prior <- 2

otis_options <- function(x) {
  method <- otis_methods[[x$method]]
  list(
    kind = if (method$logit_normal) "heterogeneous" else x$method,
    by_occasion = method$by_occasion && !isTRUE(x$settings$format_2_model),
    penalty = method$prior / (2 * spread_prior^2)
  )
}

# In format 2, Chao's bound took all occasions to be alike.
upgrade_otis <- function(fit) {
  if (fit$format == 2 && fit$method == "chao") {
    fit$settings$format_2_model <- TRUE
  }
  fit
}

call_otis <- function(x, level, type) {
  by_group <- function(table) {
    group <- factor(table$group, seq_len(nrow(x$groups)))
    lapply(split(seq_along(group), group), take_rows, table = table)
  }
  none <- list(
    group = NULL, captures = integer(), exposure = integer(), fish = double()
  )
  models <- Map(function(occasions, classes) {
    c(occasions, classes, otis_options(x), list(level = level))
  }, by_group(x$occasions), by_group(x[["classes"]] %||% none))
  fits <- .Call(C_otis_fit, unname(models))
  rows <- bind_rows(lapply(fits, `[[`, "row"))
  cells <- tabulate(x$observations$group, length(fits))
  expected <- Map(utils::head, lapply(fits, `[[`, "expected"), cells)
  stocks <- rows[c("sd", "first_p", "later_p")]
  c(rows, list(stocks = stocks, expected = unlist(expected)))
}

#' @rawNamespace S3method(family_of, saiho_closed, otis_family)
otis_family <- function(fit) {
  closed_family(
    otis_methods, call = call_otis, status = otis_status,
    compare = function(cells, result) {
      list(expected = result$expected, variance = result$expected)
    },
    upgrade = upgrade_otis,
    title = otis_title, outline = otis_outline, reading = otis_reading,
    verdict = otis_verdict, cautions = otis_cautions,
    pictures = function(fit) list(frequencies = plot_frequencies),
    comparison = list(
      methods = names(otis_methods), name = function(fit) fit$method,
      data = function(fit) list(fit$occasions, fit$observations$count),
      nested = function(small, large) {
        small$method %in% method_of(large)$contains
      },
      dispersion = function(each) each[[1]]
    )
  )
}

otis_status <- function(x, result) {
  rows <- x$occasions
  again <- sum_by(rows$caught - rows$unmarked, rows$group, nrow(x$groups))
  none <- again == 0 & !otis_methods[[x$method]]$response
  first_status(
    too_few = is.na(result$logLik) | (is.na(result$value) & !none),
    no_recaptures = none, not_converged = !result$converged,
    trap_response = x$stocks$trap_response != 0,
    poor_fit = fit_is_poor(result$p.value),
    boundary = result$value <= x$stocks$least,
    unbounded = is.infinite(result$high)
  )
}

#' @rdname predict.saiho_petersen
#' @export
predict.saiho_closed <- function(object, ...) {
  predict.saiho_petersen(object, ...)
}

#' @rdname predict.saiho_petersen
#' @export
simulate.saiho_closed <- function(object, nsim = 1, seed = NULL, ...) {
  check_no_dots(...)
  cells <- check_fit(object)$observations
  rows <- object$occasions
  added <- rows$unmarked - rows$removed
  at_large <- stats::ave(added, rows$group, FUN = cumsum) - added
  # Each catch of marked fish is a draw of its own, from those at large.
  marked <- cells[["marked"]] %||% logical(nrow(cells))
  source <- ifelse(marked, group_count(object) + cumsum(marked), cells$group)
  total <- object$estimates$estimate
  object$observations$.fitted[!is.finite(total[cells$group])] <- NA
  total[!is.finite(total)] <- 0
  total <- c(total, at_large[duplicated(rows$group)])
  simulate_counts(object, nsim, seed, source, total)
}

#' Estimate abundance from one marking and one sample
#'
#' Mark some fish, let them mix, and take a sample. The share of it that is
#' marked gives `N`, the number of fish at the time of marking.
#'
#' @section The model:
#' With \eqn{M} marked and \eqn{n} caught, the recaptures \eqn{m} are
#' hypergeometric. This assumes that no fish join, that no marks are lost or
#' overlooked, and that marked and unmarked fish are equally easy to catch.
#'
#' * `"chapman"`: \eqn{(M + 1)(n + 1) / (m + 1) - 1}, which is nearly unbiased.
#' * `"petersen"`: \eqn{M n / m}, which runs high.
#' * `"bailey"`: \eqn{M (n + 1) / (m + 1)}. It and `"petersen"` have the
#'   standard errors of sampling with replacement.
#'
#' @section Intervals:
#' All three share their intervals, which [confint()] and [tidy()] choose by
#' `type`. Neither an estimate nor a limit lies below the number of distinct
#' fish seen, \eqn{M + n - m}.
#'
#' * `"exact"`, the default: every `N` that leaves \eqn{m} in neither tail. It
#'   covers at least as often as it says, and with few recaptures a good deal
#'   more often: see `vignette("validation")`.
#' * `"bayes"`: equal tails of the posterior. The prior is proportional to
#'   \eqn{1 / ((N + 1)(N + 2))}, which is close to uniform in the marked share;
#'   a prior uniform in `N` would fail below two recaptures. With none, the
#'   upper limit comes from the prior alone.
#' * `"symmetric"`: the normal interval, to compare with other software.
#'
#' @section Weak data:
#' * `"too_few"`: none were marked, or none caught. There is no estimate.
#' * `"no_recaptures"`: the data give only a lower limit.
#' * `"boundary"`: the estimate is the number of fish seen.
#'
#' @param marked The fish marked and released: one number, or one for each site.
#'   Or a study of two occasions from one of the [recaptures] functions, or a
#'   table of two runs from [tally_catches()] with `recaptured`. Either then
#'   stands alone. Every fish of the first run is taken to be marked, but one
#'   that was recaptured within that run counts only once.
#' @param caught The fish in the later sample, marked or not.
#' @param recaptured The marked fish among them.
#' @param method The estimator; see The model.
#' @inheritParams fit_extraction
#' @inheritParams fit_depletion
#' @return A fit of class `saiho_petersen` and `saiho_fit`, with the term `N`.
#'   See [print.saiho_fit()] and [tidy.saiho_fit()].
#' @references
#' Seber, G. A. F. (1982). *The Estimation of Animal Abundance and Related
#' Parameters*, 2nd edition. Griffin, London.
#' @seealso [fit_closed()] and [fit_schnabel()] for more than one sample, and
#'   [fit_stratified_petersen()] for a run past a trap.
#' @examples
#' fit <- fit_petersen(marked = 321, caught = 412, recaptured = 45)
#' fit
#' confint(fit, type = "bayes")
#'
#' ponds <- data.frame(
#'   pond = c("east", "west"), m = c(120, 20), n = c(150, 20), r = c(31, 1)
#' )
#' fit_petersen(m, n, r, data = ponds, by = "pond")
#' @export
fit_petersen <- function(marked, caught, recaptured, data = NULL, by = NULL,
                         method = c("chapman", "petersen", "bailey"),
                         level = 0.95, area = NULL, weight = NULL) {
  columns <- rlang::enquos(
    marked = marked, caught = caught, recaptured = recaptured,
    .ignore_empty = "none"
  )
  alone <- !missing(marked) && missing(caught) && missing(recaptured)
  study <- if (alone) find_column(columns$marked, data, "marked")
  rows <- if (inherits(study, "saiho_recaptures")) {
    check_own_groups(missing(by))
    petersen_samples(check_recaptures(study))
  } else if (is.data.frame(study)) {
    check_own_groups(missing(by))
    tallied_samples(study)
  } else {
    samples_input(find_each(columns, data), data, rlang::enquo(by))
  }
  samples <- check_recaptured(rows$samples, rows$where)
  seen <- samples$marked + samples$caught - samples$recaptured
  fit <- new_closed_fit("petersen", list(
    method = check_choice(method, names(petersen_methods), "method"),
    level = check_level(level), groups = rows$keys, settings = list(),
    observations = samples, input_rows = rows$input_rows,
    stocks = new_table(list(group = samples$group, least = seen))
  ))
  measures <- rlang::enquos(area = area, weight = weight)
  used <- c(closed_columns, unlist(lapply(columns, all.vars)))
  data <- rows$data %||% data
  fit <- with_measures(fit, measures, data, rows$input_rows, used)
  finish_fit(fit, "fit_petersen", match.call())
}

petersen_samples <- function(study) {
  if (length(study$time) != 2) {
    abort_usage(
      sprintf("This study has %d occasions, and not 2.", length(study$time)),
      "Use `fit_closed()` or `fit_schnabel()`."
    )
  }
  group <- seq_len(nrow(study$groups))
  list(
    samples = new_table(list(
      group = group, marked = study$released[1, ], caught = study$caught[2, ],
      recaptured = study$recaptured[1, 2, ]
    )),
    keys = study$groups, input_rows = group, where = in_row
  )
}

# A series is told apart by the columns that tally_catches() puts before `pass`.
tallied_samples <- function(tally) {
  check_has_columns(tally, c("pass", "catch", "recaptured"), "marked")
  by <- names(tally)[seq_len(match("pass", names(tally)) - 1)]
  groups <- find_groups(tally, by, nrow(tally))
  sorted <- order(groups$index, time_order(tally$pass, "pass")$time)
  runs <- tabulate(groups$index)
  check_elements(
    runs[groups$index] != 2, runs[groups$index], "marked",
    "must have two runs for each series", in_row_of(groups)
  )
  run <- function(name, i) {
    known_fish(tally[[name]], name)[sorted[seq(i, length(sorted), 2)]]
  }
  second <- sorted[c(FALSE, TRUE)]
  again <- run("recaptured", 1)
  refuse_excess(
    again, run("catch", 1), in_row_of(groups, sorted[c(TRUE, FALSE)]),
    "%s recaptured, but %s caught"
  )
  mention_early_recaptures(sum(again))
  list(
    samples = new_table(list(
      group = seq_along(runs), marked = run("catch", 1) - again,
      caught = run("catch", 2), recaptured = run("recaptured", 2)
    )),
    keys = groups$keys, input_rows = seq_along(runs),
    where = in_row_of(groups, second),
    data = take_rows(tally[names(tally) != "pass"], second)
  )
}

mention_early_recaptures <- function(count) {
  if (count > 0) {
    inform_saiho(
      sprintf(
        "The marking run has %s, which add no new marks.",
        count_of(count, "recapture")
      ),
      "If those marks are from an earlier survey, give the counts yourself."
    )
  }
}

petersen_methods <- method_table(
  list(),
  chapman = list(
    title = "Petersen estimate, with Chapman's adjustment", interval = "exact"
  ),
  petersen = list(title = "Petersen estimate", interval = "exact"),
  bailey = list(
    title = "Petersen estimate, with Bailey's adjustment", interval = "exact"
  )
)

#' @rawNamespace S3method(family_of, saiho_petersen, petersen_family)
petersen_family <- function(fit) {
  closed_family(
    petersen_methods,
    call = function(x, level, type) {
      .Call(C_petersen_fit, c(x$observations, list(
        groups = nrow(x$groups), method = x$method, kind = type, level = level
      )))
    },
    interval_types = function(fit) c("exact", "bayes", "symmetric"),
    status = function(x, result) {
      first_status(
        too_few = is.na(result$value),
        no_recaptures = x$observations$recaptured == 0,
        boundary = result$value <= x$stocks$least * (1 + 1e-12)
      )
    },
    compare = compare_recaptures,
    outline = petersen_outline, verdict = marking_verdict,
    reading = function(fit) "N is the stock at marking.",
    cautions = describe_few_recaptures, totals = marking_totals()
  )
}

petersen_outline <- function(fit) {
  total <- function(name) format_number(sum(fit$observations[[name]]))
  sprintf(
    "%s%s marked; then %s caught, %s of them marked.", groups_prefix(fit),
    total("marked"), total("caught"), total("recaptured")
  )
}

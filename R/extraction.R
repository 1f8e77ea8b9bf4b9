#' Estimate from a single catch
#'
#' One catch cannot tell the number of fish `N` from the share caught `p`. But
#' if other work has fixed one of them, it gives the other, and far more tightly
#' than a removal survey would. Akamine calls this the extraction method.
#'
#' @section The model:
#' Each of `N` fish is caught with the same chance `p`, independently, so the
#' catch is binomial. The value that you give is taken as exact: its own error
#' is not in the interval. The estimate is `catch / p` or `catch / N`, and the
#' method chooses the interval.
#'
#' * `"exact"`: every value that leaves the catch in neither tail of the
#'   binomial. It covers at least as often as it says.
#' * `"normal"`: the same with the normal approximation, which is a quadratic.
#'   This is the paper's everyday method.
#' * `"bayes"`: equal tails of the posterior under a uniform prior, which the
#'   paper advises for very small catches.
#'
#' An interval is stretched, if need be, to hold the estimate. [confint()] takes
#' any of the three as its `type`.
#'
#' @section Weak data:
#' The `status` is `"no_catch"` if nothing was caught, `"boundary"` if
#' everything was, and otherwise `"ok"`.
#'
#' @param catch The number of fish caught: one, or one for each site.
#' @param p The known chance of capture, to estimate `N`.
#' @param N The known number of fish, to estimate `p`.
#' @param method The kind of interval; see The model.
#' @param data A data frame in which the counts are looked up first.
#' @param by The columns of `data` that tell its rows apart.
#'   Without it, several rows get a column `site`, from their names or numbers.
#' @inheritParams fit_depletion
#' @return A fit of class `saiho_extraction` and `saiho_fit`, with the term `N`
#'   or `p`. See [print.saiho_fit()] and [tidy.saiho_fit()].
#' @references
#' Akamine, T. History and recent developments of the DeLury method (in
#' Japanese). Japan Sea National Fisheries Research Institute.
#' @examples
#' fit_extraction(50, p = 0.2)
#' fit_extraction(2, p = 0.2, method = "bayes")
#' tidy(fit_extraction(c(seine = 31, trap = 12), N = 100))
#' @export
fit_extraction <- function(catch, p = NULL, N = NULL,
                           method = c("exact", "normal", "bayes"), data = NULL,
                           by = NULL, level = 0.95) {
  columns <- find_each(
    rlang::enquos(catch = catch, p = p, N = N, .ignore_empty = "none"), data
  )
  if (is.null(columns$p) == is.null(columns$N)) {
    abort_usage(
      "Give one of `p` and `N`: a single catch can estimate only the other.",
      "To estimate both, fish again and use `fit_depletion()`."
    )
  }
  known <- if (is.null(columns$N)) "p" else "N"
  rows <- samples_input(
    columns[c("catch", known)], data, rlang::enquo(by), shares = "p"
  )
  samples <- check_extraction(rows$samples, known, rows$where)
  x <- list(
    method = check_choice(method, names(extraction_methods), "method"),
    level = check_level(level), groups = rows$keys,
    settings = list(known = known), observations = samples,
    stocks = new_table(list(
      group = samples$group, least = samples$catch * (known == "p")
    )),
    input_rows = rows$input_rows
  )
  fit <- new_closed_fit("extraction", x)
  finish_fit(fit, "fit_extraction", match.call())
}

check_extraction <- function(samples, known, where) {
  x <- samples[[known]]
  if (known == "p") {
    check_share(x, "p", where)
  } else {
    check_elements(x == 0, x, "N", "must be above zero", where)
    refuse_excess(samples$catch, x, where, "%s caught, but %s there")
  }
  samples
}

extraction_methods <- method_table(
  list(),
  exact = list(title = "an exact binomial interval", interval = "exact"),
  normal = list(title = "the normal quadratic's interval", interval = "score"),
  bayes = list(title = "a Bayesian interval", interval = "posterior")
)

#' @rawNamespace S3method(family_of, saiho_extraction, extraction_family)
extraction_family <- function(fit) {
  knows_p <- fit$settings$known == "p"
  closed_family(
    extraction_methods,
    call = function(x, level, type) {
      .Call(C_extraction_fit, list(
        groups = nrow(x$groups), catch = x$observations$catch,
        known = x$observations[[x$settings$known]], knows_p = knows_p,
        kind = type, level = level
      ))
    },
    main_term = if (knows_p) "N" else "p",
    interval_types = function(fit) {
      union(fit$method, names(extraction_methods))
    },
    status = function(x, result) {
      first_status(
        no_catch = x$observations$catch == 0, boundary = result$variance == 0
      )
    },
    # One catch and one unknown always fit exactly.
    compare = function(samples, result) {
      list(count = samples$catch, expected = samples$catch, variance = 0)
    },
    title = extraction_title, outline = extraction_outline,
    reading = extraction_reading, verdict = extraction_verdict
  )
}

extraction_title <- function(fit) {
  paste("Extraction estimate, with", method_of(fit)$title)
}

extraction_outline <- function(fit) {
  known <- unique(fit$observations[[fit$settings$known]])
  sprintf(
    "%s%s caught, with %s known%s.", groups_prefix(fit),
    format_number(sum(fit$observations$catch)), fit$settings$known,
    if (length(known) == 1) paste(" to be", format_number(known)) else ""
  )
}

extraction_reading <- function(fit) {
  paste(
    "N is the stock, and p the share caught. The interval takes",
    fit$settings$known, "as exact."
  )
}

extraction_verdict <- function(fit) {
  switch(fit$diagnostics$status,
    no_catch = "Nothing was caught, so the data give only an upper limit.",
    boundary = "Every fish was caught, so the estimate is on its boundary."
  )
}

# What extraction, Petersen, Schnabel and Otis fits share. Each has one term,
# and keeps in `stocks` the `least` that it can be and its variance's `df`.

# Columns of the results, which `by` must not shadow.
closed_columns <- c(
  "catch", "p", "N", "marked", "caught", "recaptured", "occasion"
)

# `call(x, level, type)` hands a fit, or the input for one, to C.
closed_family <- function(methods, call, status, compare, main_term = "N",
                          pictures = function(fit) list(),
                          totals = add_separate, ...) {
  new_family(
    methods, group_noun = "site", main_term = main_term, totals = totals,
    limits = function(fit, level, type) {
      new_estimates(call(fit, level, type), main_term, "")
    },
    error_df = function(fit) fit$stocks$df,
    least = function(fit) fit$stocks$least,
    pictures = function(fit) with_estimates_picture(pictures(fit), fit),
    own = list(call = call, status = status, compare = compare), ...
  )
}

# `x` has the `method`, `level`, `groups`, `settings`, `observations`, `stocks`
# and `input_rows`. The family's `status(x, result)` gives each group's, and its
# `compare(observations, result)` the `count`, `expected` and `variance`. The
# tables of `x` that are `kept` join the fit, as do the result's `stocks`.
new_closed_fit <- function(name, x, kept = NULL) {
  family <- family_named(name, x)
  result <- family$call(x, x$level, family$interval_types(x)[1])
  groups <- nrow(x$groups)
  x$stocks$df <- result$variance_df %||% rep(Inf, groups)
  rows <- x$observations
  fit <- new_fit(
    name, x$method, x$level, x$groups, x$settings,
    estimates = new_estimates(result, family$main_term, ""),
    covariance = result$variance,
    diagnostics = new_diagnostics(
      x$method, family$status(x, result), tabulate(rows$group, groups), result,
      dispersion = 1, result$logLik, result$npar
    ),
    observations = do.call(with_residuals, c(
      list(rows), family$compare(rows, result)
    )),
    input_rows = x$input_rows, stocks = new_table(c(x$stocks, result$stocks))
  )
  replace(fit, kept, x[kept])
}

# For a fit with one sample at each site. `columns` are the user's, of which any
# may be a single value for all. Returns them checked and in the order of the
# groups, with the `keys`, `input_rows` and `where` of those.
samples_input <- function(columns, data, by, shares = character()) {
  by <- check_by(by, data, c(fit_columns, closed_columns))
  longest <- names(which.max(lengths(columns)))
  rows <- length(columns[[longest]])
  groups <- if (rows == 1 && length(by) == 0) {
    find_groups(NULL, by, 1)
  } else {
    single_row_groups(rows, names(columns[[longest]]), data, by, longest)
  }
  sorted <- order(groups$index)
  where <- in_row_of(groups, sorted)
  counts <- check_each(stats::setNames(nm = names(columns)), function(name) {
    x <- check_vector(columns[[name]], name)
    # Counts cut from a table often carry names that are not those of sites.
    if (any_alike(names(x), group_labels(groups$keys)) &&
      !identical(names(x), rownames(data))) {
      x <- match_by_name(x, name, groups$keys, groups$index, data)
    }
    check <- if (name %in% shares) known_amounts else known_fish
    check(check_length(x, name, rows, longest, TRUE)[sorted], name, where)
  })
  list(
    samples = new_table(c(list(group = seq_len(rows)), counts)),
    keys = groups$keys, input_rows = groups$index, where = where
  )
}

# Samples of a marked population -----------------------------------------------

# Each of `...` says that an argument was left out.
check_own_groups <- function(...) {
  if (!all(...)) {
    abort_usage("A study or a tally has all the counts, and its own groups.")
  }
}

check_recaptured <- function(samples, where, ...) {
  refuse <- function(whole, template, ...) {
    refuse_excess(samples$recaptured, whole, where, template, ...)
  }
  check_all(
    refuse(samples$caught, "%s recaptured, but %s caught"),
    refuse(samples$marked, "%s recaptured, but %s marked fish at large", ...)
  )
  samples
}

compare_recaptures <- function(samples, result) {
  abundance <- result$value[samples$group]
  share <- samples$marked / abundance
  spared <- ifelse(share > 0, (abundance - samples$caught) / (abundance - 1), 1)
  list(
    count = samples$recaptured, expected = samples$caught * share,
    variance = samples$caught * share * (1 - share) * spared
  )
}

marking_verdict <- function(fit) {
  switch(fit$diagnostics$status,
    too_few = if (is.na(fit$estimates$estimate)) {
      "There is no estimate until some fish are marked and a sample is taken."
    } else {
      "The regression needs two samples after marking to put limits on N."
    },
    no_recaptures = paste0(
      "No marked fish was caught again, so the data give only a lower limit.",
      if (is.finite(fit$estimates$estimate)) {
        " The formula still gives a number, but do not report it."
      }
    ),
    poor_fit = paste(
      "The marked share of the catch does not follow the marks at large. Fish",
      "may have joined, died or failed to mix: see `plot(fit)`.",
      if (isTRUE(method_of(fit)[["regression"]])) {
        "`fit_jolly_seber()` allows for an open population."
      } else {
        "The interval may be too narrow; `method = \"schumacher\"` widens it."
      }
    ),
    boundary = paste(
      "The estimate is on its boundary, the number of fish seen. Go by the",
      "interval, not the standard error."
    ),
    no_scatter = paste(
      "The samples lie exactly on the line, which leaves no scatter to",
      "measure. The limits are those of the default method."
    ),
    unbounded = paste(
      "The samples scatter too widely for the regression to put an upper limit",
      "on N."
    )
  )
}

# Chapman's estimate is nearly unbiased, so another's bias is its excess over
# that. `chapman_bias(fit, result)` is what remains.
marking_totals <- function(chapman_bias = function(fit, result) 0) {
  function(fit, members, set, weight, level) {
    chapman <- replace(fit, "method", "chapman")
    result <- family_of(fit)$call(chapman, level, "exact")
    bias <- members$estimate - result$value + chapman_bias(fit, result)
    bias[is.infinite(bias)] <- 0
    add_separate(fit, members, set, weight, level, bias)
  }
}

# Below about seven recaptures, even the adjusted estimates can run low.
few_recaptures <- 7

describe_few_recaptures <- function(fit) {
  rows <- fit$observations
  back <- fill_blanks(rows$recaptured, TRUE)
  total <- sum_by(back, rows$group, group_count(fit))
  few <- sum(total > 0 & total < few_recaptures)
  if (few > 0) {
    sprintf(
      "With under %d recaptures%s, the estimate is rough: go by the interval.",
      few_recaptures,
      at_groups(fit, few)
    )
  }
}

# The parent class, `saiho_fit`: how a fit is stored, and what a family adds.

# A fit is plain data, so that saveRDS() keeps it whole. Every table has a first
# column `group`, the row of `groups` that it belongs to, and is sorted by it.
#
# groups        The `by` columns, a row for each group; no columns if ungrouped.
# settings      The family's own arguments, as checked.
# estimates     A row for each term: any index, such as a time, and then
#               `term`, `estimate`, `std.error`, `conf.low`, `conf.high`.
# covariance    Each group's covariance matrix of those rows, end to end. NULL
#               if only the variances are known.
# diagnostics   A row for each group, as glance() shows it.
# observations  A row for each datum fitted, as augment() shows it, ending in
#               `.fitted`, `.resid` and `.pearson`.
# input_rows    For each value that the user gave, its row in `observations` or
#               NA, in the user's shape. NULL if they do not match one to one.
# ...           Further tables of the family's own.
#
# span_groups() adds `joint`, and finish_fit() the attribute "call", which
# format 1 lacks.
new_fit <- function(family, method, level, groups, settings, estimates,
                    covariance, diagnostics, observations, input_rows, ...) {
  fit <- list(
    format = fit_format, family = family, method = method, level = level,
    groups = groups, settings = settings, estimates = estimates,
    covariance = covariance, diagnostics = diagnostics,
    observations = observations, input_rows = input_rows, ...
  )
  class(fit) <- c(paste0("saiho_", family), "saiho_fit")
  fit
}

# A row for each group. Any argument but `nobs` may be one value for all. `test`
# has the `statistic`, `df` and `p.value`, and `...` are the family's own
# columns.
new_diagnostics <- function(method, status, nobs, test = NULL,
                            dispersion = NA_real_, log_lik = NULL, npar = NULL,
                            ...) {
  each <- function(x) rep_len(if (is.null(x)) NA_real_ else x, length(nobs))
  log_lik <- each(log_lik)
  npar <- replace(as.integer(each(npar)), is.na(log_lik), NA)
  new_table(list(
    group = seq_along(nobs), method = each(method), status = each(status),
    nobs = nobs, statistic = each(test[["statistic"]]), df = each(test[["df"]]),
    p.value = each(test[["p.value"]]), dispersion = each(dispersion),
    logLik = log_lik, AIC = 2 * npar - 2 * log_lik, npar = npar, ...
  ))
}

# For groups that all have the same `terms`. C's `result` has a value, variance,
# low and high for each, in columns whose names begin with its `prefix`.
new_estimates <- function(result, terms, prefixes) {
  field <- function(name) {
    values <- unlist(result[paste0(prefixes, name)], use.names = FALSE)
    c(matrix(values, length(terms), byrow = TRUE))
  }
  estimate <- field("value")
  groups <- length(estimate) / length(terms)
  new_table(list(
    group = rep(seq_len(groups), each = length(terms)),
    term = rep(terms, groups), estimate = estimate,
    std.error = sqrt(field("variance")),
    conf.low = field("low"), conf.high = field("high")
  ))
}

# Makes a fit one whose groups share parameters. Each row of its diagnostics
# then repeats the likelihood of the whole, and `covariance` is that of all its
# estimates.
span_groups <- function(fit, covariance) {
  whole <- lapply(fit$diagnostics[c("logLik", "npar")], `[`, 1)
  fit$joint <- c(whole, list(covariance = covariance))
  fit
}

is_joint <- function(fit) {
  !is.null(fit[["joint"]])
}

# The `logLik` and `npar` of each part that was fitted by itself.
likelihood_parts <- function(fit) {
  fit[["joint"]] %||% fit$diagnostics
}

with_residuals <- function(observations, expected, variance,
                           count = observations$count) {
  residual <- count - expected
  exact <- residual == 0 | variance <= 0
  pearson <- ifelse(exact, 0, residual / sqrt(abs(variance)))
  new_table(c(observations, list(
    .fitted = expected, .resid = residual, .pearson = as.double(pearson)
  )))
}

# `used` is the user's row behind each observation, of `rows` in all.
match_input_rows <- function(used, rows, shape = NULL) {
  input_rows <- rep(NA_integer_, rows)
  input_rows[used] <- seq_along(used)
  attributes(input_rows) <- shape
  input_rows
}

# Columns of every family's results, which `by` must not shadow.
fit_columns <- c(
  "term", "estimate", "std.error", "conf.low", "conf.high", "method", "status",
  "nobs", "statistic", "df", "p.value", "dispersion", "logLik", "AIC", "npar",
  "conf.method", ".fitted", ".resid", ".pearson"
)

# Alternates the values of several terms, group by group.
by_term <- function(...) {
  c(rbind(..., deparse.level = 0))
}

group_count <- function(fit) {
  nrow(fit$groups)
}

is_grouped <- function(fit) {
  length(fit$groups) > 0
}

count_groups <- function(fit, n = group_count(fit)) {
  count_of(n, family_of(fit)$group_noun)
}

# " at 3 sites", or nothing.
at_groups <- function(fit, n) {
  if (is_grouped(fit)) paste(" at", count_groups(fit, n)) else ""
}

# "12 sites, " or nothing.
groups_prefix <- function(fit) {
  if (is_grouped(fit)) paste0(count_groups(fit), ", ") else ""
}

terms_per_group <- function(fit) {
  tabulate(fit$estimates$group, group_count(fit))
}

# The fit of some groups alone, which keep their order.
keep_groups <- function(fit, groups) {
  kept <- replace(logical(group_count(fit)), groups, TRUE)
  renumbered <- cumsum(kept)
  if (!is.null(fit$covariance)) {
    fit$covariance <- fit$covariance[rep(kept, terms_per_group(fit)^2)]
  }
  fit$groups <- filter_rows(fit$groups, kept)
  fit["input_rows"] <- list(NULL)
  tables <- setdiff(names(Filter(is.data.frame, unclass(fit))), "groups")
  for (name in tables) {
    table <- filter_rows(fit[[name]], kept[fit[[name]]$group])
    table$group <- renumbered[table$group]
    fit[[name]] <- table
  }
  fit
}

first_groups <- function(fit, n) {
  keep_groups(fit, seq_len(min(n, group_count(fit))))
}

# One of the fit's tables, with the user's `by` columns in place of `group`.
with_keys <- function(fit, table) {
  columns <- unclass(table)
  new_table(c(lapply(unclass(fit$groups), `[`, columns$group), columns[-1]))
}

estimates_of <- function(fit, term) {
  filter_rows(fit$estimates, fit$estimates$term == term)
}

limit_columns <- c("conf.low", "conf.high")

# The estimates with their limits at another level or of another type.
estimates_at <- function(fit, level, type) {
  fit <- check_fit(fit)
  family <- family_of(fit)
  types <- family$interval_types(fit)
  # Whatever a family's own interval is, "profile" asks for it.
  own <- is.null(type) || identical(type, "profile")
  type <- check_choice(if (own) types else type, types, "type")
  estimates <- fit$estimates
  if (level == fit$level && type == types[1]) {
    return(estimates)
  }
  limits <- if (type == "symmetric") {
    symmetric_limits(estimates, level, family$error_df(fit), family$least(fit))
  } else {
    family$limits(fit, level, type)
  }
  replace(estimates, limit_columns, limits[limit_columns])
}

# `df` has the degrees of freedom of each group's dispersion.
symmetric_limits <- function(estimates, level, df, least = -Inf) {
  t <- stats::qt((1 + level) / 2, ifelse(df > 0, df, NA))[estimates$group]
  list(
    conf.low = pmax(least, estimates$estimate - t * estimates$std.error),
    conf.high = estimates$estimate + t * estimates$std.error
  )
}

# Takes conditions named by their status, the gravest first.
first_status <- function(...) {
  holds <- cbind(..., ok = TRUE)
  colnames(holds)[max.col(holds & !is.na(holds), "first")]
}

# A line for each kind of weak status, explained by its first example.
describe_statuses <- function(fit) {
  status <- fit$diagnostics$status
  verdict <- family_of(fit)$verdict
  if (!is_grouped(fit)) {
    return(verdict(fit))
  }
  weak <- which(status != "ok")
  examples <- keep_groups(fit, weak[!duplicated(status[weak])])
  vapply(seq_len(group_count(examples)), function(i) {
    example <- keep_groups(examples, i)
    kind <- example$diagnostics$status
    count <- sum(status[weak] == kind)
    sprintf(
      "%s at %s (%s%s): %s",
      quoted(kind), count_groups(fit, count),
      if (count > 1) "first at " else "",
      group_labels(example$groups, in_full = TRUE), verdict(example)
    )
  }, "")
}

# The last step of every `fit_*()` function, which gives its `name` and `call`.
finish_fit <- function(fit, name, call, doubt = NULL) {
  attr(fit, "call") <- plain_call(call, name)
  warn_of_weak_data(fit, doubt)
}

# The one warning that a fit may raise. It leads with any `doubt` of the input.
warn_of_weak_data <- function(fit, doubt = NULL) {
  status <- fit$diagnostics$status
  weak <- sum(status != "ok")
  lines <- c(doubt, if (weak > 0 && is_grouped(fit)) {
    c(
      sprintf(
        "Weak data at %s of %s. `glance()` gives each one's status.",
        format_number(weak), count_groups(fit)
      ),
      describe_statuses(fit)
    )
  } else if (weak > 0) {
    sprintf("Status %s: %s", quoted(status), describe_statuses(fit))
  })
  if (length(lines) > 0) {
    warn_saiho(lines[1], lines[-1])
  }
  fit
}

# The group of each row of `newdata`.
match_groups <- function(fit, newdata, name = "newdata") {
  if (!is_grouped(fit)) {
    return(rep(1L, nrow(newdata)))
  }
  labels <- function(table) group_labels(table[names(fit$groups)], TRUE)
  group <- match(labels(newdata), labels(fit$groups))
  check_elements(
    is.na(group), labels(newdata), name, "must name fitted groups", in_row
  )
  group
}

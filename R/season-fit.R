# Handing seasons to C, and building the fit. Its settings keep the `models` as
# C takes them. Beyond what every fit has, it keeps:
#
# steps    As in R/season-input.R, with the `expected` fish per effort.
# seasons  A row for each group: its number as fitted, `source`; its `model`,
#          or NA if it has none, and its `place` there from 0; its `first` and
#          `last` time and the length of a `step`; the `df` of its errors'
#          variance; the `pattern_time` of any jump, outlier or late start;
#          and the `leverage_time` of the step with the most leverage.

# The time that a model takes grows as about the cube of this.
most_season_parameters <- 100

# With a larger share of zero catches, the fit rests on what stands for them.
most_zero_share <- 0.1

# With a higher leverage, one step all but decides an estimate.
most_leverage <- 0.9

# Gives each season the length of its `step`: its usual gap, which closed days
# must not lengthen. A season of one step takes the others'.
with_steps <- function(seasons) {
  gaps <- lapply(seasons, function(season) diff(season$time))
  Map(function(season, own) {
    own <- sort(if (length(own) > 0) own else unlist(gaps))
    c(season, step = c(own[ceiling(length(own) / 4)], 1)[1])
  }, seasons, gaps)
}

# NULL unless it has an index before, between and after all its pulses.
season_for_c <- function(steps, pulse_time) {
  known <- findInterval(steps$time[!is.na(steps$index)], pulse_time)
  if (length(unique(known)) > length(pulse_time)) {
    list(
      time = steps$time - steps$time[1], caught = steps$fish,
      effort = steps$effort, index = steps$index,
      pulse_time = pulse_time - steps$time[1]
    )
  }
}

# `terms` is the model matrix of log q, or NULL to fit the seasons apart.
season_models <- function(steps, pulses, groups, settings, terms) {
  by_group <- function(x, group) {
    unname(split(x, factor(group, seq_len(groups))))
  }
  seasons <- Map(
    function(rows, pulse_time) season_for_c(take_rows(steps, rows), pulse_time),
    by_group(seq_len(nrow(steps)), steps$group),
    by_group(pulses$time, pulses$group)
  )
  fitted <- which(lengths(seasons) > 0)
  sets <- if (is.null(terms)) as.list(fitted) else list(fitted)
  lapply(Filter(length, sets), function(set) {
    design <- if (length(set) > 1) {
      orthogonal_design(terms[set, , drop = FALSE])
    } else {
      matrix(1)
    }
    check_season_size(seasons[set], ncol(design))
    list(
      groups = set, seasons = with_steps(seasons[set]), design = design,
      columns = ncol(design), mortality = settings$mortality %||% NA_real_,
      correlation = settings$correlation %||% NA_real_
    )
  })
}

check_season_size <- function(seasons, columns) {
  size <- columns + sum(1 + lengths(lapply(seasons, `[[`, "pulse_time")))
  if (size > most_season_parameters) {
    abort_limit(
      sprintf(
        "One model can have %d parameters, but this one would have %s.",
        most_season_parameters, format_number(size)
      ),
      "Give fewer pulses of recruits, or share q among fewer seasons."
    )
  }
}

call_seasons <- function(models, level) {
  .Call(C_season_fit, lapply(models, c, level = level))
}

# Estimates --------------------------------------------------------------------

# The rows of the estimates, in C's order, before anything is known.
season_terms <- function(pulses, groups, settings) {
  always <- c("N", "q", "remaining", "exploitation")
  loss <- if (is.null(settings$mortality)) seq_len(groups)
  group <- c(rep(seq_len(groups), each = 4), pulses$group, loss)
  term <- c(
    rep(always, groups), rep(c("recruits", "M"), c(nrow(pulses), length(loss)))
  )
  time <- replace(rep(NA_real_, length(term)), term == "recruits", pulses$time)
  unknown <- rep(NA_real_, length(term))
  rows <- list(
    group = group, time = as_time(time, settings$dated), term = term,
    estimate = unknown, std.error = unknown, conf.low = numeric(length(term)),
    conf.high = ifelse(term == "exploitation", 1, Inf)
  )
  take_rows(rows, order(group))
}

# `fitted` are the groups of the `results`, which ascend.
with_season_results <- function(rows, results, fitted) {
  if (length(results) > 0) {
    found <- bind_rows(lapply(results, `[[`, "estimates"))
    found$variance <- sqrt(found$variance)
    rows[rows$group %in% fitted, c("estimate", "std.error", limit_columns)] <-
      found[c("value", "variance", "low", "high")]
  }
  rows
}

season_limits <- function(fit, level, type) {
  model <- fit$seasons$model
  models <- fit$settings$models[unique(model[!is.na(model)])]
  results <- Map(function(result, model) {
    terms <- lengths(lapply(model$seasons, `[[`, "pulse_time")) + 4 +
      is.na(model$mortality)
    kept <- rep(model$groups %in% fit$seasons$source, terms)
    list(estimates = filter_rows(result$estimates, kept))
  }, call_seasons(models, level), models)
  with_season_results(fit$estimates, results, which(!is.na(model)))
}

# Of the estimates of a `set` of groups, which have no more than one `model`.
covariance_block <- function(rows, results, model, set) {
  own <- rows$group %in% set
  fitted <- !is.na(model[rows$group[own]])
  block <- matrix(NA_real_, sum(own), sum(own))
  if (any(fitted)) {
    block[fitted, fitted] <- results[[max(model[set], na.rm = TRUE)]]$covariance
  }
  unknown <- is.na(rows$std.error[own])
  c(replace(block, outer(unknown, unknown, `|`), NA))
}

# The fit ----------------------------------------------------------------------

new_season_fit <- function(input, pulses, terms, settings, level) {
  steps <- input$steps
  groups <- seq_len(nrow(input$keys))
  models <- season_models(steps, pulses, length(groups), settings, terms)
  results <- call_seasons(models, level)
  seasons <- season_table(steps, groups, models, results)
  fitted <- !is.na(seasons$model)
  rows <- with_season_results(
    season_terms(pulses, length(groups), settings), results, which(fitted)
  )
  steps$expected <- replace(
    rep(NA_real_, nrow(steps)), fitted[steps$group],
    as.double(unlist(lapply(results, `[[`, "expected")))
  )
  steps$expected[is.na(rows$estimate[rows$term == "N"])[steps$group]] <- NA
  covariance <- function(set) {
    covariance_block(rows, results, seasons$model, set)
  }
  fit <- new_fit(
    "depletion_season", "gls", level, input$keys,
    c(settings, list(models = models, terms = terms)), estimates = rows,
    covariance = if (is.null(terms)) unlist(lapply(groups, covariance)),
    diagnostics = season_diagnostics(seasons, steps, rows, settings),
    observations = season_observations(steps, settings),
    input_rows = if (!anyNA(steps$row)) {
      match_input_rows(steps$row, length(input$group))
    },
    steps = steps, seasons = seasons[season_record]
  )
  if (is.null(terms)) fit else span_seasons(fit, covariance(groups), fitted)
}

# The likelihood of the whole is that of any season that was fitted.
span_seasons <- function(fit, covariance, fitted) {
  whole <- c("logLik", "AIC", "npar")
  fit$diagnostics[whole] <- fit$diagnostics[which.max(fitted), whole]
  span_groups(fit, covariance)
}

season_record <- c(
  "group", "source", "model", "place", "first", "last", "step", "df",
  "pattern_time", "leverage_time"
)

# A row for each group, with all that C says of it and of its model.
season_table <- function(steps, groups, models, results) {
  sets <- lapply(models, `[[`, "groups")
  at <- match(groups, unlist(sets))
  model <- rep(seq_along(sets), lengths(sets))[at]
  gather <- function(parts, name, rows) {
    c(unlist(lapply(parts, `[[`, name)), NA)[rows]
  }
  checks <- lapply(results, `[[`, "checks")
  wholes <- lapply(results, `[[`, "whole")
  fields <- function(parts, names, rows) {
    lapply(stats::setNames(nm = names), gather, parts = parts, rows = rows)
  }
  time_of <- function(name) {
    steps$time[match(groups, steps$group) + gather(checks, name, at)]
  }
  new_table(c(
    list(
      group = groups, source = groups, model = model,
      place = sequence(lengths(sets))[at] - 1L,
      step = gather(do.call(c, lapply(models, `[[`, "seasons")), "step", at),
      pattern_time = time_of("step"), leverage_time = time_of("leverage_step"),
      test_df = gather(checks, "df", at)
    ),
    season_spans(steps, length(groups)),
    fields(checks, c("pattern", "statistic", "p.value", "leverage"), at),
    fields(wholes, c("df", "exact", "converged", "logLik", "npar"), model),
    fields(results, c("variance", "correlation"), model)
  ))
}

season_diagnostics <- function(seasons, steps, rows, settings) {
  count <- function(which) tabulate(steps$group[which], nrow(seasons))
  of <- function(term) filter_rows(rows, rows$term == term)
  indexed <- count(!is.na(steps$index))
  open <- is.infinite(of("N")$conf.high)
  shows <- function(pattern) {
    seasons$pattern == pattern & fit_is_poor(seasons$p.value)
  }
  status <- first_status(
    no_catch = count(steps$fish > 0) == 0,
    too_few = is.na(seasons$model) | (seasons$df == 0 & !seasons$exact),
    many_zeros = count(steps$fish == 0 & !is.na(steps$index)) >
      most_zero_share * indexed,
    jump = shows("jump"), late_start = shows("late_start"),
    outlier = shows("outlier"), trend = shows("trend"), own_q = shows("own_q"),
    own_scatter = shows("own_scatter"),
    confounded = open & seasons$df > 0 & is.null(settings$mortality),
    no_decline = of("N")$estimate == Inf,
    no_scatter = seasons$exact, unbounded = open,
    not_converged = !seasons$converged,
    boundary = of("remaining")$estimate == 0,
    one_step = seasons$leverage > most_leverage
  )
  measured <- function(x) replace(as.double(x), seasons$df %in% 0, NA)
  test <- list(
    statistic = seasons$statistic, df = seasons$test_df,
    p.value = seasons$p.value
  )
  new_diagnostics(
    "gls", status, indexed, lapply(test, as.double), measured(seasons$variance),
    as.double(seasons$logLik), seasons$npar,
    correlation = measured(seasons$correlation)
  )
}

# The errors are normal on the log scale, so those are the Pearson residuals.
season_observations <- function(steps, settings) {
  used <- function(x) replace(x, is.na(steps$index), NA)
  fitted <- used(steps$expected * steps$effort * steps$weight)
  new_table(c(
    list(
      group = steps$group, time = as_time(steps$time, settings$dated)
    ),
    steps[c("catch", "effort", if (settings$weighed) "weight")],
    list(
      .fitted = fitted, .resid = steps$catch - fitted,
      .pearson = steps$index - log(steps$expected)
    )
  ))
}

# The effects on log q, which the seasons' own values of q determine.
season_coefficients <- function(fit, level) {
  terms <- fit$settings[["terms"]]
  fitted <- !is.na(fit$seasons$model)
  if (is.null(terms) || !any(fitted)) {
    return(NULL)
  }
  rows <- which(fit$estimates$term == "q")[fitted]
  q <- fit$estimates$estimate[rows]
  weights <- qr.coef(qr(terms[fitted, , drop = FALSE]), diag(length(q)))
  covariance <- covariance_matrix(fit)[rows, rows] / tcrossprod(q)
  estimate <- drop(weights %*% log(q))
  effects <- new_table(list(
    group = rep(1L, ncol(terms)), term = colnames(terms),
    estimate = unname(replace(estimate, !is.finite(estimate), NA)),
    std.error = unname(sqrt(rowSums((weights %*% covariance) * weights)))
  ))
  limits <- symmetric_limits(effects, level, fit$seasons$df[fitted][1])
  new_table(c(effects[-1], limits))
}

# What every plan does: cross the designs, simulate each and choose.

# Each design is simulated in full, so a larger grid is probably a slip.
most_designs <- 1000

# A design's results are held together, at about 100 bytes each.
most_results <- 1e7

# `design` has the values that the user can choose, and `truth` those that they
# can only guess. A `scenario` is one combination of the latter.
cross_designs <- function(design, truth) {
  values <- lapply(c(design, truth), function(x) sort(unique(x)))
  count <- prod(lengths(values))
  if (count > most_designs) {
    abort_limit(sprintf(
      "A plan can try up to %s combinations, but these make %s.",
      format_number(most_designs), format_number(count)
    ))
  }
  table <- expand.grid(values, KEEP.OUT.ATTRS = FALSE)
  per_scenario <- prod(lengths(values[names(design)]))
  list(
    table = table[c(names(truth), names(design))],
    scenario = (seq_len(count) - 1L) %/% per_scenario + 1L,
    design = names(design), truth = names(truth)
  )
}

plan_goal <- function(term, terms, target, replicates, level) {
  if (!is_number(target) || target <= 0 || target > 10) {
    abort_argument("target", "a fraction, such as 0.25 for 25%", target)
  }
  list(
    term = check_choice(term, terms, "term"), terms = terms,
    target = as.double(target), level = check_level(level),
    replicates = check_count(replicates, "replicates", most_results)
  )
}

# `simulate(design)` returns the estimates of src/glue/plan.c: for each
# replicate and, in that, each of the goal's terms, `each` results.
#
# The plan's `results` have a row for each term of each `row` of its `designs`.
new_plan <- function(family, method, designs, goal, each, simulate) {
  count <- nrow(designs$table)
  each <- rep_len(each, count)
  most <- most_results %/% (max(each) * length(goal$terms))
  check_count(goal$replicates, "replicates", most)
  bar <- cli::cli_progress_bar("Simulating", total = count * goal$replicates)
  results <- bind_rows(lapply(seq_len(count), function(row) {
    design <- lapply(designs$table, `[`, row)
    estimates <- simulate_design(
      design, goal$replicates, each[row], simulate, bar
    )
    judge_design(row, estimates, goal$terms, each[row])
  }))
  plan <- list(format = plan_format, family = family, method = method)
  structure(
    c(plan, goal, list(
      designs = designs, results = choose_designs(results, designs, goal)
    )),
    class = "saiho_plan"
  )
}

# In batches, so that progress can be shown. Their size does not affect the
# draws.
simulate_design <- function(design, replicates, each, simulate, bar) {
  size <- ceiling(2500 / each)
  batches <- diff(unique(c(seq(0, replicates, size), replicates)))
  bind_rows(lapply(as.integer(batches), function(batch) {
    estimates <- simulate(c(design, replicates = batch))
    cli::cli_progress_update(batch, id = bar)
    estimates
  }))
}

judge_design <- function(row, estimates, terms, each) {
  term <- rep_len(rep(terms, each = each), nrow(estimates))
  bind_rows(lapply(terms, function(name) {
    c(
      list(row = row, term = name),
      judge_replicates(filter_rows(estimates, term == name), each)
    )
  }))
}

judge_replicates <- function(estimates, each) {
  width <- estimates$high - estimates$low
  useless <- !is.finite(estimates$estimate + width)
  covers <- estimates$low <= estimates$truth & estimates$truth <= estimates$high
  covers[is.na(covers + estimates$estimate)] <- FALSE
  cv <- sqrt(estimates$variance) / estimates$estimate
  measures <- list(
    precision = simulated_median(
      replace(width / 2 / estimates$truth, useless, Inf), each
    ),
    cv = simulated_median(
      replace(cv, !is.finite(estimates$estimate), Inf), each
    ),
    bias = simulated_median(estimates$estimate / estimates$truth - 1, each),
    coverage = simulated_share(covers, each),
    useless = simulated_share(useless, each)
  )
  names <- by_term(names(measures), paste0(names(measures), ".mcse"))
  stats::setNames(as.list(unlist(measures)), names)
}

# Each of these returns a value and its Monte Carlo error. The `each` results of
# one replicate are not independent, so the error comes from replicates alone.
simulated_share <- function(holds, each) {
  shares <- .colMeans(holds, each, length(holds) / each, na.rm = TRUE)
  shares <- shares[!is.na(shares)]
  c(mean(shares), stats::sd(shares) / sqrt(length(shares)))
}

# The error of a median is that of the share below it, read off the quantiles.
simulated_median <- function(x, each) {
  known <- if (anyNA(x)) x[!is.na(x)] else x
  if (length(known) == 0) {
    return(c(NA_real_, NA_real_))
  }
  quantiles <- function(shares) {
    at <- pmax(1, pmin(length(known), ceiling(shares * length(known))))
    sort.int(known, partial = at)[at]
  }
  middle <- quantiles(0.5)
  clustered <- if (each > 1) simulated_share(x <= middle, each)[2]
  half_width <- 2 * max(clustered, 0.5 / sqrt(length(known)))
  error <- if (!is.na(half_width)) {
    diff(quantiles(0.5 + c(-half_width, half_width))) / 4
  }
  c(middle, if (length(x) > each && isTRUE(error >= 0)) error else NA_real_)
}

# A biased estimate can have a short interval, which must not win it the choice.
is_misleading <- function(results, level) {
  short <- level - results$coverage - 2 * results$coverage.mcse
  (short > 0.05 & is.finite(results$precision)) %in% TRUE
}

choose_designs <- function(results, designs, goal) {
  judged <- results[results$term == goal$term, ]
  meets <- (judged$precision <= goal$target) %in% TRUE &
    !is_misleading(judged, goal$level)
  table <- designs$table
  size <- do.call(order, unname(c(table["effort"], table[designs$design])))
  candidates <- size[meets[size]]
  chosen <- candidates[!duplicated(designs$scenario[candidates])]
  results$meets_target <- meets[results$row]
  results$chosen <- results$row %in% chosen
  results
}

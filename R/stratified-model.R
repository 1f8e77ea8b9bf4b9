# The `stratified_model` that C samples, for the run of one group.

# The scales of the priors on the terms of each mixed model, as term_priors()
# takes them.
efficiency_priors <- c(intercept = 2.5, slope = 1, factor = 1)
passage_priors <- c(intercept = 10, slope = 1, factor = 1)

# Those on the change in the logit from an empty river to the peak of the run,
# and on each term of the run's bell-shaped curve.
run_size_prior <- 0.75
run_shape_prior <- 3

# Those on the terms of the delays: their own effects, a trend through the
# season, a shift of each release, and scatter between cells.
travel_priors <- c(delay = 2, trend = 0.5, release = 0.5, cell = 0.5)

# Such a model takes about a minute.
most_travel_cells <- 20000

# One group's part of the `input`, with strata and releases counted within it.
# Only the releases whose recaptures are known are kept, with their `row`.
run_of_group <- function(input, group) {
  own <- which(input$strata$group == group)
  releases <- input$releases
  row <- which(
    releases$group == group & releases$marked > 0 & !is.na(releases$recaptured)
  )
  row <- row[order(releases$stratum[row])]
  cells <- filter_rows(input$cells, input$cells$release %in% row)
  run <- list(
    strata = take_rows(input$strata, own),
    variables = take_rows(input$variables, own),
    releases = new_table(list(
      row = row, stratum = match(releases$stratum[row], own),
      marked = releases$marked[row]
    )),
    cells = new_table(list(
      release = match(cells$release, row), stratum = match(cells$stratum, own),
      count = cells$count
    ))
  )
  c(run, list(travel = travel_cells(run)))
}

# Every release has a cell for each delay at which any mark came back. Marks are
# released while the trap runs, so those that arrive at once all meet it. Those
# that arrive outside the strata never do: their `side` is 0 or 2, and not 1.
travel_cells <- function(run) {
  home <- run$releases$stratum
  seen <- run$cells$stratum - home[run$cells$release]
  delays <- if (length(seen) > 0) sort(unique(seen)) else 0L
  check_travel_size(length(home) * length(delays))
  release <- rep(seq_along(home), each = length(delays))
  delay <- rep(delays, length(home))
  stratum <- match(home[release] + delay, seq_len(nrow(run$strata)))
  running <- replace(run$strata$running[stratum], is.na(stratum), 0)
  cell <- (run$cells$release - 1) * length(delays) + match(seen, delays)
  new_table(list(
    release = release, delay = delay,
    side = findInterval(home[release] + delay, c(1, nrow(run$strata) + 1)),
    stratum = replace(stratum, is.na(stratum), 1L),
    exposure = ifelse(delay == 0, ceiling(running), running),
    count = sum_by(run$cells$count, cell, length(release))
  ))
}

check_travel_size <- function(cells) {
  if (cells > most_travel_cells) {
    abort_limit(
      "`recaptured` has too many releases and delays to fit.",
      "Use longer strata, such as weeks in place of days."
    )
  }
}

# `design` is from efficiency_design().
stratified_model <- function(run, design) {
  strata <- run$strata
  cells <- run$travel
  with_terms <- function(priors, more, prior, information) {
    priors <- c(term_priors(design$terms, priors), rep(prior, length(more)))
    mixed_model(c(design$terms, more), priors, information)
  }
  list(
    unmarked = strata$unmarked, fished = strata$fished,
    duration = signif(strata$duration / mean(strata$duration), 9),
    marked = run$releases$marked, delays = length(unique(cells$delay)),
    side = cells$side, arrival = cells$stratum - 1L,
    exposure = as.double(cells$exposure), recaptured = cells$count,
    capture = with_terms(
      efficiency_priors, list(new_term(rep(1, nrow(strata)), design$size)),
      run_size_prior, 1 / (0.1 + 1 / strata$recaptured)
    ),
    abundance = with_terms(
      passage_priors, run_shape_terms(strata$time), run_shape_prior, 0.5
    ),
    travel = travel_model(cells, run$releases$stratum)
  )
}

# A parabola in the log is a bell-shaped run.
run_shape_terms <- function(time) {
  degree <- min(2, length(time) - 1)
  if (degree > 0) {
    lapply(asplit(stats::poly(time, degree), 2), slope_term)
  }
}

# A delay is scored by the share of all recaptures that came sooner, so that a
# few stragglers have little leverage. With one delay there is nothing to model.
travel_model <- function(cells, home) {
  by_delay <- new_term(cells$delay)
  counts <- sum_by(cells$count, by_delay$level, length(by_delay$labels))
  sooner <- (cumsum(counts) - counts / 2) / max(1, sum(counts))
  score <- round(sqrt(12) * (sooner[by_delay$level] - 0.5), 9)
  trend <- score * standardised(home - mean(home))[cells$release]
  terms <- list(
    delay = by_delay, trend = new_term(rep(1, nrow(cells)), trend),
    release = new_term(cells$release, score),
    cell = new_term(seq_len(nrow(cells)))
  )
  terms <- terms[if (length(counts) > 1) TRUE else "delay"]
  mixed_model(terms, travel_priors[names(terms)], cells$count)
}

# The `terms` of `capture` and the `size` of the run, for every stratum. Their
# model `matrix` has the strata whose variables are `known`. The others are
# taken as average.
efficiency_design <- function(run, formula) {
  known <- !lacks_value(run$variables)
  variables <- usable_variables(filter_rows(run$variables, known))
  frame <- recipe_frame(list(terms = formula), "capture", variables)
  terms <- lapply(fixed_terms(frame, "capture", logical(sum(known))), \(term) {
    average <- rep(as.double(is_intercept(term)), length(known))
    term$level <- replace(rep(1L, length(known)), known, term$level)
    replace(term, "value", list(replace(average, known, term$value)))
  })
  size <- run_size(run$strata)
  matrix <- cbind(
    apply_recipe(list(terms = formula), "capture", variables),
    "(run size)" = size[known]
  )
  list(terms = terms, size = size, matrix = matrix, known = known)
}

# The smoothed rate of catch as a share of its peak, less its mean. The total
# rests on the strata where this is high. Without a term for it, their
# efficiency would be drawn towards that of the many strata with few fish. It is
# smoothed over about a sixth of the season, because one stratum's catch is high
# partly when its own efficiency is.
run_size <- function(strata) {
  fished <- which(strata$fished > 0)
  rate <- (strata$unmarked / (strata$fished * strata$duration))[fished]
  place <- seq_len(nrow(strata))
  smooth <- stats::ksmooth(
    place, interpolate(fished, rate, place), "normal", 0.15 * length(place),
    x.points = place
  )$y
  round((smooth - mean(smooth)) / max(smooth, 1e-300), 9)
}

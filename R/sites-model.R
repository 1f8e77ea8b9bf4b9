# The `sites_model` that C samples. It has only the series that were fished.

# The scales of the normal priors on an intercept and on a standardised slope,
# and of the half-normal prior on the standard deviation of a factor's effects.
capture_priors <- c(intercept = 1.25, slope = 1, factor = 1)
abundance_priors <- c(intercept = 10, slope = 2, factor = 2)

# `x` is a survey with its marks, and `design` is from capture_design().
sites_model <- function(x, design, p_ratio) {
  rows <- x$observations
  first <- which(starts_run(rows$group))
  series <- cumsum(starts_run(rows$group))
  add <- function(x) sum_by(x, series, length(first))
  model <- list(
    passes = tabulate(series), marked = x$sites$marked[rows$group[first]],
    unmarked = round(rows$catch) - x$recaptured, recaptured = x$recaptured,
    effort = signif(rows$effort / mean(rows$effort), 9),
    p_ratio = ratio_range(p_ratio)
  )
  caught <- unmarked_totals(model)
  capture <- c(design$terms, design$random)
  abundance <- abundance_terms(
    term_rows(capture, first), take_rows(x$groups, rows$group[first]),
    list(
      log(add(model$effort) / model$passes), model$marked > 0,
      model$passes == 1 & !stopped_at_small_catches(model)
    )
  )
  # Guesses at how well a series measures its logit, and its log abundance.
  binomial <- caught * (model$passes > 1) / 10 + model$marked / 4
  of_capture <- 1 / (0.25 + 1 / binomial)
  of_abundance <- 1 / (1 + 1 / (caught + 0.5))
  c(model, list(
    capture = mixed_model(
      capture, term_priors(capture, capture_priors),
      (of_capture / model$passes)[series]
    ),
    abundance = mixed_model(
      abundance, term_priors(abundance, abundance_priors), of_abundance
    )
  ))
}

# Whether the series of one pass are just those whose first catch was small. The
# crew then chose by the catch, and such series need not differ in abundance: to
# give them a mean of their own would miss the ones with a low chance of
# capture.
stopped_at_small_catches <- function(model) {
  first <- model$unmarked[first_rows(model$passes)]
  once <- model$passes == 1
  any(once) && !all(once) && max(first[once]) <= min(first[!once])
}

# The row of each series' first pass, given how many `passes` each has.
first_rows <- function(passes) {
  cumsum(passes) - passes + 1
}

# Whatever may change capture may change abundance too. If it were left out,
# many fish at deep sites would pass for easy capture there. The same goes for
# the `keys`, such as the site and the species, and for the `design`: the
# effort, whether some of the fish were marked, and whether there was only one
# pass.
abundance_terms <- function(capture, keys, design) {
  series <- length(design[[1]])
  centred <- lapply(design, function(x) x - mean(x))
  slopes <- lapply(Filter(function(x) any(abs(x) > 1e-6), centred), slope_term)
  by_key <- lapply(keys, function(key) new_term(group_labels(list(key))))
  terms <- c(list(new_term(rep(1, series))), capture, slopes, by_key)
  # A factor with a level for each series only repeats their own effects.
  sizes <- term_sizes(terms)
  plain <- vapply(terms, function(term) all(term$value == 1), TRUE)
  kept <- !duplicated(lapply(terms, `[`, c("level", "value"))) &
    !(plain & sizes == series & sizes > 1)
  unname(terms[kept])
}

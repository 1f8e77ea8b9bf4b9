# For each family, one survey of a random design, simulated in plain R from the
# model that is fitted. Each function returns the design's `features`, and
# `rows` that set every reported quantity beside its truth. It needs
# helper-surveys.R.

pick <- function(...) sample(list(...), 1)[[1]]

log_uniform <- function(n, low, high) exp(stats::runif(n, log(low), log(high)))

# The value of `code`, and whether it raised a warning.
watch <- function(code) {
  warned <- FALSE
  value <- withCallingHandlers(
    suppressMessages(code),
    saiho_warning = function(cause) {
      warned <<- TRUE
      invokeRestart("muffleWarning")
    }
  )
  list(value = value, warned = warned)
}

judged <- function(quantity, rows, truth, warned) {
  data.frame(
    quantity, estimate = rows$estimate, low = rows$conf.low,
    high = rows$conf.high, truth, warned
  )
}

# `truths` has the true values of each term, in the order of tidy(). A quantity
# that the fit leaves without limits is not reported, and so is not judged.
judge_fit <- function(fit, truths) {
  rows <- tidy(fit)
  weak <- glance(fit)$status != "ok"
  do.call(rbind, lapply(intersect(names(truths), rows$term), function(term) {
    own <- rows[rows$term == term, ]
    warned <- rep(weak, each = nrow(own) / length(weak))
    found <- judged(term, own, truths[[term]], warned)
    found[!is.na(found$low + found$truth), ]
  }))
}

# With `members`, the sum of the upper limits of the total's members.
judge_totals <- function(fit, data, by = NULL, sites = names(fit$groups)) {
  total <- watch(do.call(total_abundance, list(fit, by = by, sites = sites)))
  set <- if (is.null(by)) rep(1, nrow(data)) else data[[by]]
  add <- function(x) as.vector(tapply(x, set, sum))
  once <- !duplicated(cbind(set, data[sites]))
  truths <- list(
    N = add(data$N), biomass = add(data$N * data$grams),
    density = add(data$N) / add(data$area * once)
  )
  upper <- add(confint(fit, "N")[, 2])
  doubt <- total$warned || any(glance(fit)$status %in% "not_converged")
  do.call(rbind, lapply(names(truths), function(term) {
    name <- paste(if (is.null(by)) "total" else "subtotal", term)
    own <- total$value[total$value$term == term, ]
    rows <- judged(name, own, truths[[term]], doubt)
    cbind(rows, members = if (term == "N") upper else NA)
  }))
}

outcome <- function(features, ...) {
  parts <- lapply(Filter(NROW, list(...)), function(rows) {
    if (is.null(rows$members)) cbind(rows, members = NA) else rows
  })
  list(features = features, rows = do.call(rbind, parts))
}

new_sites <- function(count, fish) {
  data.frame(
    site = seq_len(count), area = round(stats::runif(count, 50, 200)),
    grams = round(stats::runif(count, 5, 50)),
    N = round(fish * log_uniform(count, 0.5, 2))
  )
}

with_measures <- function(data, ...) {
  list(
    N = data$N, density = data$N / data$area, biomass = data$N * data$grams, ...
  )
}

# `chance` has a row for each site, with NA for a pass that is not fished.
remove_fish <- function(fish, chance) {
  catch <- chance
  for (i in seq_len(ncol(chance))) {
    fished <- !is.na(chance[, i])
    catch[fished, i] <- stats::rbinom(
      sum(fished), fish[fished], chance[fished, i]
    )
    fish[fished] <- fish[fished] - catch[fished, i]
  }
  catch
}

# Removals ---------------------------------------------------------------------

design_depletion <- function() {
  f <- list(
    sites = pick(1, 8, 60), fish = pick(30, 200, 2000), passes = pick(2, 3, 6),
    method = pick("chisq", "chisq", "ml", "declining"),
    unequal_effort = pick(FALSE, TRUE), missing_passes = pick(FALSE, TRUE)
  )
  data <- new_sites(f$sites, f$fish)
  effort <- matrix(1, f$sites, f$passes)
  effort[, -1] <- stats::runif(
    length(effort[, -1]), 1 - f$unequal_effort / 2, 1
  )
  p <- stats::runif(f$sites, 0.3, 0.7)
  chance <- p * effort
  if (f$method == "declining") {
    ratio <- stats::rlnorm(1, -0.39, 0.22)
    fall <- cumsum(c(0, stats::runif(1)^(seq_len(f$passes - 1) - 1)))
    chance <- 1 - (1 - pmin(outer(p, ratio^fall), 1))^effort
  }
  short <- f$missing_passes & stats::runif(f$sites) < 0.3
  chance[short, -(1:2)] <- NA
  fit <- watch(fit_depletion(
    remove_fish(data$N, chance), effort, data, "site", method = f$method,
    area = "area", weight = "grams"
  ))$value
  truths <- with_measures(
    data, p = p, p_ratio = if (f$method == "declining") ratio
  )
  outcome(f, judge_fit(fit, truths), judge_totals(fit, data))
}

# Series of a common species and, with `rare_level`, a few of a rare one.
new_series <- function(f) {
  data <- new_sites(f$sites, 1)
  data$depth <- stats::rnorm(f$sites)
  data$crew <- sample(letters[1:6], f$sites, replace = TRUE)
  data$species <- "trout"
  if (f$rare_level) {
    data <- rbind(transform(data[1:2, ], species = "eel"), data)
    data <- data[order(data$site, data$species), ]
  }
  eel <- data$species == "eel"
  crews <- stats::setNames(stats::rnorm(6, 0, 0.4 * f$crews), letters[1:6])
  own <- stats::rnorm(nrow(data), 0, f$sd)
  beta <- c(stats::runif(1, -0.6, 0.9), stats::runif(1, -0.5, 0.5))
  data$logit <- beta[1] + beta[2] * data$depth + crews[data$crew] + own +
    eel * stats::rnorm(1, 0, 0.7)
  log_mean <- log(f$fish) + 0.3 * data$depth - eel
  data$N <- stats::rpois(nrow(data), stats::rlnorm(nrow(data), log_mean, 0.8))
  data$N[stats::runif(nrow(data)) < f$empty_sites] <- 0
  structure(data, beta = beta, crews = crews)
}

design_sites <- function() {
  f <- list(
    sites = pick(8, 30, 30, 150), fish = pick(2, 20, 200), passes = pick(2, 3),
    single_passes = pick(0, 0, 0.3, 0.8), unequal_effort = pick(FALSE, TRUE),
    rare_level = pick(FALSE, TRUE), marks = pick(FALSE, FALSE, TRUE),
    ratio_known = pick(FALSE, TRUE), overdispersed = pick(FALSE, FALSE, TRUE),
    crews = pick(FALSE, FALSE, TRUE), sd = pick(0.2, 0.6),
    empty_sites = pick(0, 0, 0.25)
  )
  data <- new_series(f)
  n <- nrow(data)
  ratio <- if (f$ratio_known) 1 else stats::rlnorm(1, -0.39, 0.22)
  effort <- matrix(log_uniform(n * f$passes, 1 - f$unequal_effort / 2, 1), n)
  effort[stats::runif(n) < f$single_passes, -1] <- NA
  chance_at <- function(logit) {
    full <- 1 - stats::plogis(-logit)^(effort / mean(effort, na.rm = TRUE))
    pmin(full * ratio^c(0, 1, 1.5)[col(effort)], 1)
  }
  noise <- stats::rnorm(length(effort), 0, 0.5 * f$overdispersed)
  chance <- chance_at(data$logit + noise)
  marked <- f$marks * 30 * (seq_len(n) %% 4 == 1)
  recaptured <- remove_fish(marked, chance)
  catch <- remove_fish(data$N, chance) + recaptured
  data$N <- data$N + marked
  terms <- c("depth", "species", if (f$crews) "(1 | crew)")
  fit <- watch(fit_depletion_sites(
    catch, effort, data, c("site", "species"),
    capture = stats::reformulate(terms),
    p_ratio = if (f$ratio_known) 1, marked = marked, recaptured = recaptured,
    area = "area", weight = "grams"
  ))$value
  truths <- with_measures(data, p = chance[, 1])
  outcome(
    f, judge_fit(fit, truths), judge_totals(fit, data, sites = "site"),
    judge_totals(fit, data, "species", "site"),
    judge_shared(fit, data, f, ratio)
  )
}

judge_shared <- function(fit, data, f, ratio) {
  beta <- attr(data, "beta")
  warned <- glance(fit)$status[1] %in% c("too_few", "not_converged")
  truths <- c(
    depth = beta[2], "log(p_ratio)" = if (!f$ratio_known) log(ratio),
    "sd(series)" = f$sd, "sd(passes)" = if (f$overdispersed) 0.5,
    "sd(crew)" = if (f$crews) 0.4
  )
  rows <- tidy(fit, component = "coefficients")
  rows <- rows[rows$term %in% names(truths), ]
  site <- data.frame(depth = stats::rnorm(1), species = "trout", crew = "new")
  typical <- beta[1] + beta[2] * site$depth
  any_one <- typical + stats::rnorm(1, 0, sqrt(f$sd^2 + f$crews * 0.4^2))
  predicted <- function(interval, logit) {
    found <- as.data.frame(predict(fit, site, interval))
    names(found) <- c("estimate", "conf.low", "conf.high")
    judged(paste("new site,", interval), found, stats::plogis(logit), warned)
  }
  rbind(
    judged(rows$term, rows, truths[rows$term], warned),
    predicted("confidence", typical), predicted("prediction", any_one)
  )
}

# Marks in a closed population -------------------------------------------------

design_extraction <- function() {
  f <- list(sites = pick(1, 8, 60), fish = pick(10, 200), p = pick(0.1, 0.5))
  data <- new_sites(f$sites, f$fish)
  data$catch <- stats::rbinom(f$sites, data$N, f$p)
  fit <- watch(fit_extraction("catch", f$p, data = data, by = "site"))$value
  total <- watch(total_abundance(fit))
  outcome(
    f, judge_fit(fit, data["N"]),
    judged("total N", total$value, sum(data$N), total$warned)
  )
}

design_marking <- function(samples) {
  f <- list(
    sites = pick(1, 4, 24), fish = pick(200, 5000), recaptures = pick(3, 7, 30),
    adjusted = pick(TRUE, TRUE, FALSE), unequal_samples = pick(FALSE, TRUE)
  )
  data <- new_sites(f$sites, f$fish)
  long <- do.call(rbind, lapply(data$site, function(i) {
    even <- sqrt(f$recaptures * data$N[i] / choose(samples, 2))
    size <- ceiling(even * log_uniform(samples, 1 - 0.4 * f$unequal_samples, 1))
    found <- numeric(samples)
    for (j in seq_len(samples)) {
      marks <- sum((size - found)[seq_len(j - 1)])
      found[j] <- stats::rhyper(1, marks, data$N[i] - marks, size[j])
    }
    data.frame(data[i, ], size, found, first = size[1], row.names = NULL)
  }))
  fit <- watch(if (samples == 2) {
    fit_petersen(
      "first", "size", "found", long[c(FALSE, TRUE), ], "site",
      if (f$adjusted) "chapman" else "petersen", area = "area", weight = "grams"
    )
  } else {
    fit_schnabel(
      "size", "found", data = long, by = "site", area = "area",
      weight = "grams", method = if (f$adjusted) "chapman" else "schnabel"
    )
  })$value
  outcome(f, judge_fit(fit, with_measures(data)), judge_totals(fit, data))
}

design_closed <- function() {
  f <- list(
    sites = pick(1, 6), fish = pick(60, 400), occasions = pick(3, 5, 8),
    method = pick("heterogeneous", "penalised", "time"),
    unequal_occasions = pick(FALSE, TRUE)
  )
  data <- new_sites(f$sites, f$fish)
  site <- rep(data$site, data$N)
  own <- stats::rnorm(
    length(site), 0, stats::runif(1, 0, 1.2) * (f$method != "time")
  )
  logit <- stats::rnorm(f$occasions, -0.7, 0.5 * f$unequal_occasions)
  seen <- stats::rlogis(length(own) * f$occasions) < outer(own, logit, "+")
  ever <- rowSums(seen) > 0
  study <- watch(recaptures_from_histories(
    seen[ever, ], data = data.frame(site = site[ever]), by = "site"
  ))$value
  fit <- watch(
    fit_closed(study, f$method, area = data$area, weight = data$grams)
  )$value
  outcome(f, judge_fit(fit, with_measures(data)), judge_totals(fit, data))
}

# Marks in an open population --------------------------------------------------

# Follows each fish, of which `joining` come just before each occasion.
follow_fish <- function(joining, phi, p) {
  entry <- rep(seq_along(joining), joining)
  alive <- seen <- matrix(FALSE, length(entry), length(joining))
  for (i in seq_along(joining)) {
    stays <- stats::runif(length(entry)) < c(0, phi)[i]
    alive[, i] <- entry == i | (stays & alive[, max(1, i - 1)])
    seen[, i] <- alive[, i] & stats::runif(length(entry)) < p[i]
  }
  before <- t(apply(seen, 1, cumsum)) - seen > 0
  list(
    seen = seen[rowSums(seen) > 0, ], N = colSums(alive),
    M = colSums(alive & before)
  )
}

design_open <- function(family) {
  f <- list(
    fish = pick(150, 1500), occasions = pick(4, 8), p = pick(0.2, 0.5),
    unequal_occasions = pick(FALSE, TRUE), constant = pick(FALSE, TRUE)
  )
  n <- f$occasions
  gaps <- if (f$unequal_occasions) sample(1:3, n - 1, TRUE) else rep(1, n - 1)
  varied <- function(x) {
    stats::plogis(stats::rnorm(n, stats::qlogis(x), 0.3 * !f$constant))
  }
  unit <- c(varied(0.8)[-n], NA)
  phi <- unit^c(gaps, 1)
  p <- varied(f$p)
  expected <- f$fish * c(1, 1 - phi[-n])
  joining <- stats::rpois(n, expected)
  fish <- follow_fish(joining, phi, p)
  study <- watch(
    recaptures_from_histories(fish$seen, time = cumsum(c(1, gaps)))
  )$value
  rate <- if (f$constant) ~1 else ~time
  truths <- list(
    N = fish$N, M = fish$M, phi = phi, phi_unit = unit, p = p,
    B = c(expected[-1], NA)
  )
  if (family == "cjs") {
    fit <- watch(fit_cjs(study, rate, rate))
    curve <- cumulative_survival(fit$value)
    whole <- judged("cumulative survival", curve, cumprod(phi[-n]), fit$warned)
  } else {
    fit <- watch(if (f$constant) {
      fit_jolly_seber(study, "ml", survival = rate, capture = rate)
    } else {
      fit_jolly_seber(study)
    })
    run <- watch(total_abundance(fit$value))
    whole <- judged("run size", run$value, sum(joining), run$warned)
  }
  outcome(f, judge_fit(fit$value, truths), whole[!is.na(whole$low), ])
}

# Mortality --------------------------------------------------------------------

design_mortality <- function() {
  f <- list(
    released = pick(100, 3000), intervals = pick(4, 12),
    unequal_intervals = pick(FALSE, TRUE), exact_times = pick(FALSE, TRUE),
    reporting = pick(1, 0.6)
  )
  rates <- list(F = log_uniform(1, 0.03, 0.2), M = log_uniform(1, 0.05, 0.3))
  rates$Z <- rates$F + rates$M
  to <- cumsum(log_uniform(f$intervals, 1 - 0.7 * f$unequal_intervals, 1.001))
  caught <- stats::rbinom(1, f$released, f$reporting * rates$F / rates$Z)
  time <- stats::rexp(caught, rates$Z)
  time <- time[time < max(to)]
  fit <- watch(if (f$exact_times) {
    fit_mortality_times(time, 1, max(to), f$released, reporting = f$reporting)
  } else {
    count <- tabulate(findInterval(time, to) + 1, f$intervals)
    fit_mortality(
      count, to = to, released = f$released, reporting = f$reporting
    )
  })$value
  outcome(f, judge_fit(fit, c(rates, s = exp(-rates$Z))))
}

design_tag_returns <- function() {
  f <- list(
    released = pick(150, 2000), releases = pick(3, 6), later_years = pick(0, 2),
    method = pick("brownie", "hoenig")
  )
  years <- f$releases + f$later_years
  fishing <- log_uniform(years, 0.05, 0.4)
  survival <- exp(-fishing - 0.3)
  recovery <- fishing / (fishing + 0.3) * (1 - survival)
  released <- round(f$released * log_uniform(f$releases, 0.5, 2))
  returns <- t(vapply(seq_len(f$releases), function(i) {
    own <- i:years
    cells <- recovery[own] * cumprod(c(1, survival[own]))[seq_along(own)]
    drawn <- stats::rmultinom(1, released[i], c(cells, 1 - sum(cells)))
    c(numeric(i - 1), drawn[seq_along(own)])
  }, fishing))
  fit <- watch(fit_tag_returns(returns, released, f$method))$value
  truths <- list(S = survival[-years], f = recovery, F = fishing, M = 0.3)
  outcome(f, judge_fit(fit, truths))
}

design_sightings <- function() {
  f <- list(
    released = pick(60, 1000), surveys = pick(4, 15), dispersion = pick(1, 3),
    unequal_occasions = pick(FALSE, TRUE)
  )
  day <- seq(1, 30, length.out = f$surveys)
  day <- if (f$unequal_occasions) day^2 / 30 else day
  rates <- list(
    M = log_uniform(1, 0.01, 0.08), alpha = stats::runif(1, 0.2, 0.8)
  )
  chance <- function(time) rates$alpha * exp(-rates$M * time)
  count <- draw_catches(f$released, chance(day), f$dispersion)
  fit <- watch(fit_sightings(count, day, f$released))
  later <- predict(fit$value, 35)
  later$estimate <- later$sighted
  outcome(
    f, judge_fit(fit$value, c(rates, S = exp(-rates$M))),
    judged("later count", later, f$released * chance(35), fit$warned)
  )
}

design_returns <- function() {
  f <- list(
    years = pick(10, 25),
    history = sample(names(histories), 1),
    ages = pick("chum", "late_chum", "sockeye", "coho"),
    missing_year = pick(FALSE, TRUE)
  )
  shares <- get(f$ages)
  river <- simulate_river(histories[[f$history]], shares, 20, f$years)
  counted <- river$returns[seq_len(f$years)]
  counted[5 * f$missing_year] <- NA
  fit <- watch(fit_returns(counted, seq_len(f$years), shares))
  rows <- tidy(fit$value)
  truth <- river$truth[match(rows$brood, river$brood)]
  outcome(
    f, judged("returned", rows, truth, fit$warned),
    judged(
      "forecast", predict(fit$value), river$returns[f$years + 1], fit$warned
    )
  )
}

# The first river has no ages, and starts late. It may be the odd one out.
design_region <- function() {
  f <- list(
    rivers = pick(2, 4), years = pick(12, 20), synchrony = pick(0, 0.5, 0.9),
    odd_river = pick(FALSE, FALSE, TRUE), aged = pick(40, 300),
    years_aged = pick("all", "half"), noise = pick(0, 0.3),
    history = pick("steady", "trend", "alternating", "failures")
  )
  synchrony <- replace(rep(f$synchrony, f$rivers), 1 * f$odd_river, 0)
  region <- simulate_region(
    synchrony, histories[[f$history]], chum, f$years, f$aged, f$noise
  )
  data <- region$years[region$years$river > 1 | region$years$year > 2, ]
  unaged <- data$river == 1 |
    (f$years_aged == "half" & data$year <= f$years / 2)
  ages <- data[-(1:3)]
  ages[unaged, ] <- NA
  fit <- watch(fit_returns(
    "returns", "year", ages = ages, data = data, by = "river", region = TRUE
  ))
  broods <- merge(tidy(fit$value), region$truth)
  later <- merge(predict(fit$value, ahead = 3), region$later)
  kind <- ifelse(broods$river == 1, "without ages", "with ages")
  outcome(
    f, judged(paste("returned,", kind), broods, broods$fish, fit$warned),
    judged("forecast", later, later$returns, fit$warned)
  )
}

# A season ---------------------------------------------------------------------

# With `ahead` more days than are fitted, on all of which the boats go out.
new_season <- function(f, q, ahead) {
  days <- f$days + ahead
  effort <- round(20 * log_uniform(days, 0.5, 2))
  closed <- setdiff(which(stats::runif(f$days) < 0.25), c(1, f$days))
  effort[closed[f$closed_days]] <- 0
  fish <- round(1e5 * log_uniform(1, 0.5, 2))
  recruits <- (seq_len(days) == f$days / 2) * f$pulse * fish / 2
  season <- simulate_season(
    fish, q, effort, f$loss / f$days, f$sd, f$correlation, recruits
  )
  cbind(season, fish, recruits, kg = 0.2 * (1 + season$time / days))
}

design_season <- function(ahead = 5) {
  f <- list(
    days = pick(20, 50, 120), correlation = pick(0, 0.3, 0.6),
    sd = pick(0.1, 0.3), fishing = pick(0.7, 1.5, 2.5), loss = pick(0, 0.5),
    pulse = pick(FALSE, FALSE, TRUE), closed_days = pick(FALSE, TRUE),
    seasons = pick("one", "one", "four apart", "four shared"),
    M = pick("known", "known", "known", "estimated")
  )
  q <- f$fishing / (20 * f$days)
  all <- do.call(rbind, lapply(seq_len(1 + 3 * (f$seasons != "one")), \(id) {
    cbind(id, new_season(f, q, ahead))
  }))
  all$landed <- all$catch * all$kg
  past <- all[all$time <= f$days, ]
  fit <- watch(fit_depletion_season(
    "landed", "effort", "time", past, "id",
    if (f$M == "known") f$loss / f$days, if (f$pulse) f$days / 2, "kg",
    if (f$seasons == "four shared") ~1
  ))$value
  end <- all[all$time == f$days, ]
  recruits <- f$pulse * end$fish / 2
  truths <- list(
    N = end$fish, q = q, remaining = end$left, recruits = recruits,
    exploitation = c(tapply(past$catch, past$id, sum)) / (end$fish + recruits),
    M = f$loss / f$days
  )
  total <- watch(total_abundance(fit))$value
  weak <- any(glance(fit)$status != "ok")
  outcome(
    f, judge_fit(fit, truths), judge_forecasts(fit, all[all$time > f$days, ]),
    judged("total N", total, sum(end$fish), weak)
  )
}

judge_forecasts <- function(fit, future) {
  newdata <- cbind(future[c("id", "time", "effort")], weight = future$kg)
  rows <- watch(predict(fit, newdata))$value
  weak <- (glance(fit)$status != "ok")[future$id]
  limits <- function(term) {
    columns <- rows[paste0(term, c("", ".low", ".high"))]
    stats::setNames(columns, c("estimate", "conf.low", "conf.high"))
  }
  rbind(
    judged("future catch", limits("catch"), future$landed, weak),
    judged("future stock", limits("remaining"), future$left, weak)
  )
}

# A run past a trap ------------------------------------------------------------

# The relative size of each stratum, at the `place` from 0 to 1 in the season.
run_shape <- function(shape, place) {
  bell <- function(peak, sd) exp(-((place - peak) / sd)^2 / 2)
  peak <- stats::runif(1, 0.35, 0.6)
  switch(shape,
    bell = bell(peak, 0.14),
    two_peaks = bell(0.25, 0.08) + log_uniform(1, 0.3, 3) * bell(0.7, 0.1),
    hatchery = bell(peak, 0.16) + 20 * (place > 0.55) *
      exp(-12 * (place - 0.55)),
    cut_off = bell(0.2, 0.25)
  )
}

# Each stratum's `fish` and `logit`, and the `flow` that may explain the logit.
new_trap_run <- function(f) {
  n <- f$strata
  place <- (seq_len(n) - 0.5) / n
  flow <- red_noise(n, 0.6)
  flood <- stats::runif(n) < 0.12
  size <- run_shape(f$shape, place) * exp(f$noise * stats::rnorm(n)) *
    switch(f$efficiency, floods = 1 + 2 * flood, flow = exp(0.4 * flow), 1)
  logit <- stats::qlogis(f$p) + switch(f$efficiency,
    constant = 0 * place,
    scattered = 0.5 * stats::rnorm(n),
    drifting = 0.6 * red_noise(n, 0.1^(4 / n)),
    falls_at_peak = -1.3 * size / max(size),
    floods = 0.2 * stats::rnorm(n) - 1.5 * flood,
    flow = 0.2 * stats::rnorm(n) - 0.5 * flow
  )
  data.frame(fish = round(f$catch / f$p * proportions(size)), logit, flow)
}

new_trap <- function(f) {
  run <- new_trap_run(f)
  n <- f$strata
  p <- stats::plogis(run$logit)
  outage <- sample(n - 2, 1) + seq_len(ceiling(n / 10))
  fished <- switch(f$gaps,
    none = rep(1, n), outage = replace(rep(1, n), outage[outage < n], 0),
    part_time = sample(c(2, 5, 7), n, TRUE) / 7
  )
  effort <- (fished > 0) * switch(f$releases,
    even = 1, as_caught = pmin(run$fish * p, max(run$fish * p) / 3),
    some = seq_len(n) %in% sample(n, ceiling(n / 2)),
    early = seq_len(n) <= n / 2
  )
  marked <- round(f$recaptures * effort / sum(effort * p))
  delays <- if (f$delayed) c(0.4, 0.35, 0.2, 0.05) else 1
  cbind(simulate_trap(run$fish, p, marked, fished, delays), run["flow"])
}

design_trap <- function() {
  f <- list(
    strata = pick(8, 16, 16, 30, 30, 80), p = pick(0.02, 0.15),
    catch = pick(300, 20000), recaptures = pick(20, 100, 1000),
    shape = pick("bell", "two_peaks", "hatchery", "cut_off"),
    noise = pick(0, 0.5), efficiency = pick(
      "constant", "scattered", "drifting", "falls_at_peak", "floods", "flow"
    ),
    releases = pick("even", "as_caught", "some", "early"),
    gaps = pick("none", "outage", "part_time"),
    delayed = pick(FALSE, FALSE, TRUE)
  )
  trap <- new_trap(f)
  fit <- watch(fit_stratified_petersen(
    "marked", "caught", "recaptured", "time", trap, fished = "fished",
    capture = if (f$efficiency == "flow") ~flow else ~1
  ))$value
  # A run that was cut off still has a true number within its strata.
  weak <- !glance(fit)$status %in% c("ok", "truncated")
  rows <- tidy(fit)
  fish <- rows[rows$term == "N", ]
  unfished <- ifelse(trap$fished == 0, ", not fished", "")
  passed <- c(0, cumsum(trap$fish)) / sum(trap$fish)
  times <- stats::approx(
    passed, seq_along(passed), c(0.1, 0.5, 0.9), ties = mean
  )
  outcome(
    f, judged(paste0("N", unfished), fish, trap$fish, weak),
    judged("p", rows[rows$term == "p", ], trap$p, weak),
    judged("total N", watch(total_abundance(fit))$value, sum(trap$fish), weak),
    judged("timing", run_timing(fit), times$y, weak)
  )
}

designs <- list(
  depletion = design_depletion, sites = design_sites,
  extraction = design_extraction, petersen = function() design_marking(2),
  schnabel = function() design_marking(5), closed = design_closed,
  jolly_seber = function() design_open("jolly_seber"),
  cjs = function() design_open("cjs"), mortality = design_mortality,
  tag_returns = design_tag_returns, sightings = design_sightings,
  returns = design_returns, season = design_season, region = design_region,
  trap = design_trap
)

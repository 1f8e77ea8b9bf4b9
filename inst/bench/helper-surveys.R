# Surveys invented in plain R, apart from the package's own simulators. Most
# give a row for each of many replicates.

# Beta-binomial, with `dispersion` times the binomial variance, or as near to
# that as so few fish allow.
draw_catches <- function(fish, chance, dispersion) {
  if (dispersion > 1) {
    size <- pmax(0.1, (fish - 1) / (dispersion - 1) - 1)
    n <- max(length(fish), length(chance))
    chance <- stats::rbeta(n, size * chance, size * (1 - chance))
  }
  stats::rbinom(max(length(fish), length(chance)), fish, chance)
}

# `abundance` and `p` can differ between them.
simulate_removals <- function(replicates, abundance, p, passes,
                              dispersion = 1) {
  left <- rep_len(abundance, replicates)
  catches <- matrix(0, replicates, passes)
  for (pass in seq_len(passes)) {
    catches[, pass] <- draw_catches(left, p, dispersion)
    left <- left - catches[, pass]
  }
  catches
}

# Recruits hold the population steady. `recaptured` is replicates by occasion by
# the occasion of last capture.
simulate_tagging <- function(replicates, abundance, p, survival, occasions) {
  thin <- function(x, chance) {
    replace(x, TRUE, stats::rbinom(length(x), x, chance))
  }
  tagged <- alive <- caught <- matrix(0, replicates, occasions)
  recaptured <- array(0, c(replicates, occasions, occasions))
  unmarked <- rep(abundance, replicates)
  for (i in seq_len(occasions)) {
    alive[, i] <- unmarked + rowSums(tagged)
    recaptured[, i, ] <- thin(tagged, p)
    new <- thin(unmarked, p)
    caught[, i] <- new + rowSums(recaptured[, i, ])
    tagged <- tagged - recaptured[, i, ]
    tagged[, i] <- caught[, i]
    tagged <- thin(tagged, survival)
    unmarked <- thin(unmarked - new, survival) +
      stats::rpois(replicates, abundance * (1 - survival))
  }
  list(alive = alive, caught = caught, recaptured = recaptured)
}

simulate_marking <- function(replicates, abundance, sample, occasions) {
  marked <- numeric(replicates)
  recaptured <- matrix(0, replicates, occasions)
  for (i in seq_len(occasions)) {
    recaptured[, i] <- stats::rhyper(
      replicates, marked, abundance - marked, sample
    )
    marked <- marked + sample - recaptured[, i]
  }
  recaptured
}

simulate_recoveries <- function(replicates, released, fishing, natural,
                                intervals) {
  loss <- fishing + natural
  cells <- -diff(exp(-loss * 0:intervals)) * fishing / loss
  counts <- stats::rmultinom(replicates, released, c(cells, 1 - sum(cells)))
  t(counts[seq_len(intervals), ])
}

simulate_sightings <- function(replicates, released, chances, dispersion) {
  chance <- rep(chances, each = replicates)
  matrix(draw_catches(released, chance, dispersion), replicates)
}

# Salmon -----------------------------------------------------------------------

chum <- c("2" = 0.05, "3" = 0.35, "4" = 0.52, "5" = 0.08)
late_chum <- c("3" = 0.05, "4" = 0.58, "5" = 0.37)
coho <- c("2" = 0.1, "3" = 0.9)
sockeye <- c("3" = 0.03, "4" = 0.8, "5" = 0.17)

# Each gives the log size of so many broods.
steady <- function(n, sd = 0.6, ar = 0.4) {
  c(stats::arima.sim(list(ar = ar), n, sd = sd * sqrt(1 - ar^2)))
}

# From a random place in the cycle.
in_turn <- function(sizes, n) {
  log(sizes / mean(sizes))[(sample(n, 1) + seq_len(n)) %% length(sizes) + 1]
}

histories <- list(
  steady = steady,
  smooth = function(n) steady(n, 0.5, 0.9),
  erratic = function(n) stats::rnorm(n, sd = 1),
  trend = function(n) steady(n, 0.4) + seq(-1.5, 1.5, length.out = n),
  cycle = function(n) steady(n, 0.3) + rep_len(c(1.5, 0, -1, -0.5), n),
  bumper = function(n) steady(n, 0.4) + log(10) * (seq_len(n) == sample(n, 1)),
  alternating = function(n) steady(n, 0.3) + in_turn(c(180, 20), n),
  three_year = function(n) steady(n, 0.3) + in_turn(c(20000, 3000, 300), n),
  failures = function(n) steady(n, 0.5) + log(0.03) * (stats::runif(n) < 0.08)
)

# A higher `steadiness` makes the shares vary less between broods.
simulate_river <- function(history, shares, steadiness, years = 25) {
  ages <- as.integer(names(shares))
  brood <- seq(1 - max(ages), years + 1 - min(ages))
  size <- 10000 * exp(history(length(brood)))
  split <- matrix(
    stats::rgamma(length(brood) * length(ages), steadiness * shares),
    length(ages)
  )
  fish <- round(prop.table(split, 2) * rep(size, each = length(ages)))
  returns <- tapply(fish, outer(ages, brood, "+"), sum)
  list(
    returns = returns[paste(seq_len(years + 1))], brood = brood,
    truth = colSums(fish)
  )
}

# A river for each `synchrony`, which is the share of the variance in its broods
# and in their ages that is the region's. `noise` is the standard deviation of
# each river's own year effects. Returns a row for each river and year, with a
# sample of `aged` fish, and the `truth` of each river and brood.
simulate_region <- function(synchrony, history = steady, shares = chum,
                            years = 25, aged = 150, noise = 0.1, ahead = 3) {
  ages <- as.integer(names(shares))
  year <- seq_len(years + ahead)
  brood <- seq(1 - max(ages), max(year) - min(ages))
  of_year <- outer(ages, brood, "+")
  at_age <- function() 0 * of_year + stats::rnorm(length(of_year), 0, 0.5)
  common <- list(size = history(length(brood)), ages = at_age())
  rivers <- lapply(seq_along(synchrony), function(river) {
    mix <- function(shared, own) {
      sqrt(synchrony[river]) * shared + sqrt(1 - synchrony[river]) * own
    }
    usual <- shares * exp(stats::rnorm(length(ages), 0, 0.2))
    split <- prop.table(usual * exp(mix(common$ages, at_age())), 2)
    size <- exp(stats::rnorm(1, 9) + mix(common$size, history(length(brood))))
    effect <- stats::rnorm(diff(range(of_year)) + 1, 0, noise)
    fish <- round(
      split * rep(size, each = length(ages)) *
        exp(effect[of_year - min(of_year) + 1])
    )
    run <- tapply(fish, list(of_year, row(fish)), sum)[paste(year), ]
    samples <- t(apply(run, 1, function(x) {
      tabulate(sample(rep(seq_along(x), x), min(aged, sum(x))), length(x))
    }))
    colnames(samples) <- paste0("age_", ages)
    list(
      years = data.frame(river, year, returns = rowSums(run), samples),
      truth = data.frame(river, brood, fish = colSums(fish))
    )
  })
  all <- do.call(rbind, lapply(rivers, `[[`, "years"))
  list(
    years = all[all$year <= years, ], later = all[all$year > years, 1:3],
    truth = do.call(rbind, lapply(rivers, `[[`, "truth"))
  )
}

# A season of daily fishing from the model of fit_depletion_season(). `effort`
# is 0 on a closed day, and `recruits` arrive at the start of theirs. Returns
# each day's `catch` in fish, and the stock `left` at its end.
simulate_season <- function(N, q, effort, mortality = 0, sd = 0.2,
                            correlation = 0, recruits = 0, whole = FALSE) {
  days <- length(effort)
  recruits <- rep_len(recruits, days)
  error <- stats::rnorm(1, 0, sd)
  catch <- left <- numeric(days)
  for (day in seq_len(days)) {
    error <- stats::rnorm(1, correlation * error, sd * sqrt(1 - correlation^2))
    N <- (N + recruits[day]) * exp(-mortality / 2)
    dose <- rep_len(q, days)[day] * effort[day] * exp(error)
    catch[day] <- N * min(1, dose / (1 + dose / 2))
    if (whole) catch[day] <- min(floor(N), stats::rpois(1, catch[day]))
    N <- left[day] <- (N - catch[day]) * exp(-mortality / 2)
  }
  data.frame(time = seq_len(days), effort, catch, left)
}

# A run past a trap ------------------------------------------------------------

# A first-order autoregression with a standard deviation of 1.
red_noise <- function(n, correlation) {
  noise <- stats::rnorm(n) * c(1, rep(sqrt(1 - correlation^2), n - 1))
  as.vector(stats::filter(noise, correlation, "recursive"))
}

# `fish` pass in each stratum, with the efficiency `p`. The marks of a release
# divide among `delays` of 0, 1 and so on, in shares that vary from release to
# release. Where the trap ran for a share `fished` of the stratum, the share of
# the fish that met it varies too.
simulate_trap <- function(fish, p, marked, fished = 1, delays = 1) {
  n <- length(fish)
  fished <- rep_len(fished, n)
  met <- stats::rbeta(n, 10 * fished, 10 * (1 - fished))
  unmarked <- stats::rbinom(n, fish, met * p)
  recaptured <- t(vapply(seq_len(n), function(i) {
    shares <- proportions(stats::rgamma(length(delays), 20 * delays))
    arriving <- c(numeric(i - 1), shares, numeric(n))[seq_len(n)]
    chance <- arriving * p * replace(fished, i, fished[i] > 0)
    stats::rmultinom(1, marked[i], c(chance, 1 - sum(chance)))[seq_len(n)]
  }, numeric(n)))
  caught <- replace(unmarked + colSums(recaptured), fished == 0, NA)
  trap <- data.frame(time = seq_len(n), fish, p, marked, caught, fished)
  trap$recaptured <- if (length(delays) > 1) recaptured else diag(recaptured)
  trap
}

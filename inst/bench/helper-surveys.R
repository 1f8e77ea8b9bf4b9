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

# Salmon, one river at a time --------------------------------------------------

chum <- c("2" = 0.05, "3" = 0.35, "4" = 0.52, "5" = 0.08)
sockeye <- c("3" = 0.03, "4" = 0.8, "5" = 0.17)

# Each gives the log size of so many broods.
steady <- function(n, sd = 0.6, ar = 0.4) {
  c(stats::arima.sim(list(ar = ar), n, sd = sd * sqrt(1 - ar^2)))
}
histories <- list(
  steady = steady,
  smooth = function(n) steady(n, 0.5, 0.9),
  erratic = function(n) stats::rnorm(n, sd = 1),
  trend = function(n) steady(n, 0.4) + seq(-1.5, 1.5, length.out = n),
  cycle = function(n) steady(n, 0.3) + rep_len(c(1.5, 0, -1, -0.5), n),
  bumper = function(n) steady(n, 0.4) + log(10) * (seq_len(n) == sample(n, 1))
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

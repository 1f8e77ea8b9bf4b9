# Checks the draws of fit_depletion_sites() against JAGS, an independent
# sampler, on the model as vignette("methods") writes it. It needs JAGS and
# rjags.

library(saiho)
source(system.file("bench", "helper-figures.R", package = "saiho"))
source(system.file("bench", "helper-surveys.R", package = "saiho"))
source(system.file("bench", "helper-designs.R", package = "saiho"))

model <- "model {
  for (s in 1:series) {
    own[s] ~ dnorm(0, 1)
    later[s] ~ dnorm(0, 1)
    left[s, 1] <- 1
    for (i in 1:passes[s]) {
      noise[s, i] ~ dnorm(0, 1)
      logit(p[s, i]) <- capture[s] + sd_series * own[s] +
        sd_passes * noise[s, i]
      usual[s, i] <- min(1 - 1e-9, (1 - (1 - p[s, i])^effort[s, i]) * fall[i])
      logit(chance[s, i]) <- logit(usual[s, i]) + (i > 1) * sd_later * later[s]
      left[s, i + 1] <- left[s, i] * (1 - chance[s, i])
      unmarked[s, i] ~ dpois(fish[s] * left[s, i] * chance[s, i])
      recaptured[s, i] ~ dbin(chance[s, i], at_large[s, i])
    }
    capture[s] <- beta0 + beta * depth[s] + b[species[s]] - inprod(b, by_pass)
    expected[s] <- gamma0 + inprod(gamma, slopes[s, ]) + g[species[s]] -
      inprod(g, by_series) + slope * sd_series * own[s]
    outlier[s] ~ dbern(ilogit(outlying))
    occupied[s] ~ dbern(ilogit(occupancy))
    variance[s] <- ifelse(outlier[s], 3^2, omega^2 + 0.05^2)
    log_fish[s] ~ dnorm(expected[s], 1 / variance[s])
    fish[s] <- occupied[s] * exp(log_fish[s])
    missed[s] ~ dpois(fish[s] * left[s, passes[s] + 1])
  }
  for (k in 1:4) {
    gamma[k] ~ dnorm(0, 1 / 2^2)
  }
  for (k in 1:3) {
    zb[k] ~ dnorm(0, 1)
    zg[k] ~ dnorm(0, 1)
    b[k] <- sd_b * zb[k]
    g[k] <- sd_g * zg[k]
  }
  beta0 ~ dnorm(0, 1 / 1.25^2)
  beta ~ dnorm(0, 1)
  gamma0 ~ dnorm(0, 1 / 10^2)
  slope ~ dnorm(0, 1)
  sd_series ~ dnorm(0, 1) T(0, )
  sd_b ~ dnorm(0, 1) T(0, )
  sd_g ~ dnorm(0, 1 / 2^2) T(0, )
  omega ~ dnorm(0, 1 / 2^2) T(0, )
  sd_passes ~ dnorm(0, 1 / 0.5^2) T(0, )
  kappa ~ dnorm(0, 1 / 0.25^2) T(0, )
  sd_later <- unknown * sqrt(kappa^2 + scatter^2)
  outlying ~ dnorm(0, 1 / 3^2)
  occupancy ~ dnorm(0, 1 / 3^2)
  score ~ dnorm(0, 1)
  third ~ dnorm(0, 1)
  log_ratio <- ratio_mean + ratio_sd * score
  fall[1] <- 1
  fall[2] <- exp(log_ratio)
  fall[3] <- exp(1.5 * log_ratio + scatter * third)
}"

draw_survey <- function(marks) {
  n <- 30
  x <- data.frame(site = seq_len(n), depth = stats::rnorm(n))
  x$species <- rep(c("a", "b", "c"), c(20, 8, 2))
  x$effort <- matrix(stats::runif(3 * n, 0.7, 1.3), n)
  x$effort[seq_len(n) %% 4 == 0, 2:3] <- NA
  p <- stats::plogis(0.3 + 0.4 * x$depth + stats::rnorm(n, 0, 0.4))
  chance <- (1 - (1 - p)^x$effort) * 0.7^c(0, 1, 1.5)[col(x$effort)]
  x$marked <- marks * (seq_len(n) %% 5 == 1)
  x$recaptured <- remove_fish(x$marked, chance)
  fish <- stats::rpois(n, stats::rlnorm(n, 3, 0.8)) * (seq_len(n) %% 9 > 0)
  x$unmarked <- remove_fish(fish, chance)
  x
}

standardise <- function(x, weight = 1 + 0 * x) {
  x <- x - stats::weighted.mean(x, weight)
  x / max(sqrt(stats::weighted.mean(x^2, weight)), abs(x) / 2, 1e-9)
}

# `range` is that of the ratio. `held` fixes its logarithm within that range.
by_jags <- function(x, range, iterations, held = NULL) {
  passes <- rowSums(!is.na(x$effort))
  effort <- x$effort / mean(x$effort, na.rm = TRUE)
  prior <- c(mean(log(range)), diff(log(range)) / 3.92)
  scatter <- 0.4 * sqrt(sum(prior^2))
  depth <- standardise(x$depth, passes)
  species <- as.integer(factor(x$species))
  data <- list(
    series = nrow(x), passes = passes, effort = effort, depth = depth,
    unmarked = x$unmarked, recaptured = x$recaptured, species = species,
    at_large = x$marked - t(apply(x$recaptured, 1, cumsum)) + x$recaptured,
    by_pass = c(prop.table(tapply(passes, species, sum))),
    by_series = c(prop.table(table(species))),
    slopes = cbind(
      depth, standardise(log(rowMeans(effort, na.rm = TRUE))),
      standardise(x$marked > 0), standardise(passes == 1)
    ),
    ratio_mean = c(held, prior[1])[1], ratio_sd = prior[2] * is.null(held),
    scatter = scatter, unknown = as.double(prior[2] > 0)
  )
  start <- list(
    .RNG.name = "base::Mersenne-Twister", .RNG.seed = 1, gamma0 = 3,
    occupied = rep(1, nrow(x))
  )
  chain <- rjags::jags.model(textConnection(model), data, start, quiet = TRUE)
  watched <- c("missed", "sd_series", "sd_passes", "log_ratio")
  stats::update(chain, 2000, progress.bar = "none")
  rjags::coda.samples(
    chain, watched, iterations, 10, progress.bar = "none"
  )[[1]]
}

compare <- function(title, marks, p_ratio = NULL) {
  x <- draw_survey(marks)
  fit <- suppressWarnings(fit_depletion_sites(
    x$unmarked + x$recaptured, x$effort, x[1:3], "site",
    capture = ~ depth + species, p_ratio = p_ratio, marked = x$marked,
    recaptured = x$recaptured, level = 0.9
  ))
  range <- range(if (is.null(p_ratio)) c(0.44, 1.04) else p_ratio)
  # Without marks the ratio is cut off from the model, so JAGS is run at each of
  # twenty of its quantiles.
  draws <- if (marks == 0 && is.null(p_ratio)) {
    held <- stats::quantile(fit$settings$draws$log_ratio, (1:20 - 0.5) / 20)
    do.call(
      rbind, lapply(unname(held), function(at) by_jags(x, range, 6000, at))
    )
  } else {
    by_jags(x, range, 6e4)
  }
  known <- rowSums(x$unmarked, na.rm = TRUE) + x$marked
  fish <- t(t(draws[, sprintf("missed[%d]", x$site)]) + known)
  limits <- function(x) t(apply(cbind(x), 2, stats::quantile, c(0.05, 0.95)))
  shared <- tidy(fit, component = "coefficients")
  shared <- shared[match(c("sd(series)", "sd(passes)"), shared$term), 4:5]
  table <- cbind(
    rbind(total_abundance(fit)[4:5], shared),
    rbind(limits(rowSums(fish)), limits(draws[, c("sd_series", "sd_passes")]))
  )
  dimnames(table) <- list(
    c("total", "sd(series)", "sd(passes)"),
    c("low", "high", "JAGS low", "JAGS high")
  )
  save_figures(paste("JAGS,", title), table)
  # Beyond the one fish that rounding can make.
  gaps <- abs(confint(fit, "N") - limits(fish))
  gaps <- pmax(0, gaps - 1) / (limits(fish) + 1)
  cat(sprintf(
    "The series' limits differ by a median of %.1f%%, and at most %.1f%%.\n",
    100 * stats::median(gaps), 100 * max(gaps)
  ))
}

set.seed(1)
compare("known", 0, 0.7)
compare("measured by marks", 30)
compare("unknown", 0)

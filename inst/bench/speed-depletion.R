# Times the depletion family beside its peers, in one run on one core.

library(saiho)
source(system.file("bench", "helper-surveys.R", package = "saiho"))
source(system.file("bench", "helper-timing.R", package = "saiho"))

# Three passes at sites of 50 to 500 fish, with p from 0.3 to 0.6.
simulate_sites <- function(sites) {
  abundance <- sample(50:500, sites, replace = TRUE)
  simulate_removals(sites, abundance, stats::runif(sites, 0.3, 0.6), 3)
}

# Our time includes the table of estimates and intervals.
ours <- function(...) {
  function() tidy(suppressWarnings(fit_depletion(...)))
}

each_site <- function(catches, fit_one) {
  function() {
    suppressWarnings(for (i in seq_len(nrow(catches))) fit_one(catches[i, ]))
  }
}

many_sites <- function(catches) {
  table <- data.frame(
    site = sprintf("S%05d", row(catches)), pass = c(col(catches)),
    catch = c(catches)
  )[sample(length(catches)), ]
  wide <- ours(catches)
  long <- ours("catch", data = table, by = "site", pass = "pass")
  ml <- ours(catches, method = "ml")
  removal <- each_site(catches, FSA::removal)
  limits <- each_site(catches, function(x) confint(FSA::removal(x)))
  moran <- each_site(catches[1:5, ], function(x) {
    FSA::removal(x, method = "Moran")
  })
  share <- 5 / nrow(catches)
  rbind(
    race("10,000 sites as a matrix / `FSA::removal()`", wide, removal, 20),
    race("10,000 sites as a matrix / with `confint()`", wide, limits, 20),
    race("10,000 sites as a matrix / by `\"Moran\"`", wide, moran, 5000, share),
    race("The same in shuffled rows / `FSA::removal()`", long, removal, 20),
    race("The same in shuffled rows / with `confint()`", long, limits, 20),
    race("The matrix by `\"ml\"` / FSA's `\"Moran\"`", ml, moran, NA, share)
  )
}

one_fit <- function(catch, effort) {
  fit <- ours(catch, effort)
  fsa <- function() FSA::depletion(catch, effort)
  deplet <- function() fishmethods::deplet(catch, effort, method = "l")
  rbind(
    race(
      "One fit of three passes / `confint(FSA::removal())`",
      function() fit_depletion(c(90, 55, 42)),
      function() confint(FSA::removal(c(90, 55, 42))), 1 / 3
    ),
    race("One fit of the bass / `FSA::depletion()`", fit, fsa, 1),
    race("One fit of the bass / `fishmethods::deplet()`", fit, deplet)
  )
}

# The same grid, window and linear interpolation on both sides.
one_grid <- function(name, catch, effort = rep(1, length(catch))) {
  fit <- suppressWarnings(fit_depletion(catch, effort, dispersion = 1))
  region <- confidence_region(fit)
  window <- lapply(region[c("N", "p")], grDevices::extendrange, f = 0.02)
  level <- glance(fit)$statistic + stats::qchisq(0.95, 2)
  in_r <- function() {
    abundance <- seq(window$N[1], window$N[2], length.out = 151)
    p <- seq(window$p[1], window$p[2], length.out = 101)
    before <- cumsum(catch) - catch
    y <- 0
    for (i in seq_along(catch)) {
      expected <- outer(abundance - before[i], p * effort[i])
      spared <- rep(1 - p * effort[i], each = length(abundance))
      y <- y + (catch[i] - expected)^2 / (expected * spared)
    }
    grDevices::contourLines(abundance, p, y, levels = level)
  }
  in_c <- function() confidence_region(fit, grid = c(150, 100), window = window)
  task <- sprintf("A 150 by 100 grid, %s / R and `contourLines()`", name)
  race(task, in_c, in_r, 10)
}

sites <- function(count) ours(simulate_sites(count))

calibrated <- function(count) {
  fit <- suppressWarnings(fit_depletion(simulate_sites(count)))
  function() suppressMessages(confint(fit, "N", type = "calibrated"))
}

declining <- function(count) {
  catch <- simulate_sites(count)
  function() suppressWarnings(fit_depletion(catch, method = "declining"))
}

set.seed(1)
catches <- simulate_sites(1e4)
bass <- saiho_data("bass")
save_versions("depletion", "FSA", "fishmethods")
# Scaling comes first, before the peers' namespaces swell the heap.
save_figures("scaling depletion", rbind(
  scaling("10,000 three-pass sites", sites, 1e4),
  scaling("Calibrated intervals at 10 sites", calibrated, 10),
  scaling("Declining catchability at 100 sites", declining, 100)
))
save_figures("speed depletion", rbind(
  many_sites(catches),
  one_fit(bass$catch, bass$effort),
  one_grid("3 passes", c(90, 60, 40)),
  one_grid("7 passes", saiho_data("darter")$catch),
  one_grid("5 unequal passes", c(700, 465, 884, 636, 293), c(7, 5, 10, 8, 4))
))

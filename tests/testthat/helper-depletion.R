darter <- saiho_data("darter")
bass <- saiho_data("bass")
crab <- saiho_data("blue-crab")
unequal <- data.frame(
  catch = c(700, 465, 884, 636, 293), effort = c(7, 5, 10, 8, 4)
)

# A site of every status that the default method gives.
mixed_sites <- rbind(
  sound = c(90, 55, 42), empty = c(0, 0, 0), level = c(5, 5, 5),
  fished_out = c(4, 2, 0), single = c(7, NA, NA), shallow = c(20, 17, 15),
  erratic = c(300, 60, 110), unfished = c(NA, NA, NA)
)

fit_quietly <- function(...) {
  suppressWarnings(fit_depletion(...), classes = "saiho_warning")
}

status_of <- function(...) {
  glance(fit_quietly(...))$status
}

# The estimate and limits of one term, with a row for each site.
term_of <- function(fit, term = "N", ...) {
  estimates <- tidy(fit, ...)
  estimates[estimates$term == term, c("estimate", "conf.low", "conf.high")]
}

# Binomial removals drawn in R, with a row for each of `sites`.
draw_removals <- function(sites, abundance, p, effort) {
  left <- rep_len(abundance, sites)
  catches <- matrix(0, sites, length(effort))
  for (i in seq_along(effort)) {
    catches[, i] <- stats::rbinom(sites, left, p * effort[i])
    left <- left - catches[, i]
  }
  catches
}

# A survey of random size, length and effort, with a clear decline.
draw_survey <- function() {
  effort <- stats::runif(sample(3:7, 1), 1, 2)
  if (stats::runif(1) < 0.5) {
    effort[] <- effort[1]
  }
  abundance <- round(10^stats::runif(1, 2.7, 5))
  catch <- draw_removals(1, abundance, stats::runif(1, 0.15, 0.3), effort)
  data.frame(catch = drop(catch), effort = effort)
}

coverage <- function(limits, truth) {
  mean(limits$conf.low <= truth & truth <= limits$conf.high)
}

# Every series of three catches up to 5, then random ones of all sizes.
ragged_sites <- function() {
  small <- cbind(as.matrix(expand.grid(0:5, 0:5, 0:5)), NA, NA)
  abundance <- round(10^runif(300, 0.5, 9))
  large <- draw_removals(300, abundance, runif(300, 0.01, 0.95), rep(1, 5))
  large[1:100, ] <- round(large[1:100, ] * rexp(500))
  large[101:150, ] <- large[101:150, ] * 0.37
  large[col(large) > sample(2:5, 300, replace = TRUE)] <- NA
  unname(rbind(small, large))
}

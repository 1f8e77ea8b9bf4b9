# The coverage of fit_depletion_sites(), on surveys that obey its model.

library(saiho)
set.seed(1)

draw <- function(sites, passes, ratio) {
  data <- data.frame(site = seq_len(sites), x = stats::rnorm(sites))
  data$fish <- stats::rnbinom(sites, size = 2, mu = 20)
  p <- stats::plogis(0.4 * data$x + stats::rnorm(sites, 0, 0.4))
  data$catch <- matrix(0, sites, passes)
  for (i in seq_len(passes)) {
    chance <- pmin(1, p * ratio^(if (i > 1) i / 2 else 0))
    left <- data$fish - rowSums(data$catch)
    data$catch[, i] <- stats::rbinom(sites, left, chance)
  }
  data
}

judge <- function(sites, passes, known) {
  ratio <- if (known) 1 else stats::rlnorm(1, -0.39, 0.22)
  data <- draw(sites, passes, ratio)
  fit <- suppressWarnings(fit_depletion_sites(
    data$catch, data = data, by = "site", capture = ~x, p_ratio = if (known) 1
  ))
  holds <- function(low, high, truth) mean(low <= truth & truth <= high)
  width <- function(limits) stats::median(limits[, 2] - limits[, 1])
  limits <- confint(fit, "N")
  total <- total_abundance(fit)
  alone <- confint(suppressWarnings(fit_depletion(data$catch)), "N")
  c(
    series = holds(limits[, 1], limits[, 2], data$fish),
    total = holds(total$conf.low, total$conf.high, sum(data$fish)),
    width = width(limits), alone = width(alone)
  )
}

grid <- expand.grid(
  sites = c(10, 40, 500), passes = 2:3, known = c(TRUE, FALSE)
)
grid$surveys <- ifelse(grid$sites > 100, 100, 400)
for (row in split(grid, seq_len(nrow(grid)))) {
  runs <- replicate(row$surveys, judge(row$sites, row$passes, row$known))
  cat(sprintf(
    "%3d sites, %d passes, ratio %-7s series %.1f, total %.1f, width %g (%g)\n",
    row$sites, row$passes, if (row$known) "1" else "unknown",
    100 * mean(runs[1, ]), 100 * mean(runs[2, ]), stats::median(runs[3, ]),
    stats::median(runs[4, ])
  ))
}

# Judges the hierarchical model of returns on simulated rivers, most of which
# break its assumptions, against the lag rule. Their shares are Dirichlet, which
# the model's are not. It then judges a river without ages in simulated regions.
# Errors are relative to the lag rule's.

library(saiho)
source(system.file("bench", "helper-figures.R", package = "saiho"))
source(system.file("bench", "helper-surveys.R", package = "saiho"))
source(system.file("bench", "helper-runs.R", package = "saiho"))

holds <- function(rows, x) mean(rows$conf.low <= x & x <= rows$conf.high)

score_river <- function(history, ages) {
  shares <- get(ages)
  river <- simulate_river(histories[[history]], shares, sample(c(10, 50), 1))
  past <- utils::head(river$returns, -1)
  fit <- function(method) {
    suppressWarnings(
      fit_returns(past, seq_along(past), shares, method = method)
    )
  }
  model <- fit("hierarchical")
  ours <- tidy(model)
  lag <- tidy(fit("lag"))
  truth <- function(rows) river$truth[match(rows$brood, river$brood)]
  error <- function(rows) sqrt(mean((rows$estimate - truth(rows))^2))
  weak <- ours[truth(ours) < mean(river$truth) / 5, ]
  c(
    error = error(ours[ours$brood %in% lag$brood, ]), lag = error(lag),
    coverage = holds(ours, truth(ours)), weak = holds(weak, truth(weak)),
    forecast = holds(predict(model), utils::tail(river$returns, 1)),
    converged = glance(model)$status == "ok"
  )
}

# The first river has no ages. Alone, it is given the region's usual shares.
score_region <- function(first, others, neighbours) {
  region <- simulate_region(c(first, rep(others, neighbours)))
  data <- region$years
  data[data$river == 1, -(1:3)] <- NA
  fit <- suppressWarnings(fit_returns(
    "returns", "year", ages = data[-(1:3)], data = data, by = "river",
    region = TRUE
  ))
  own <- data[data$river == 1, ]
  rows <- merge(tidy(fit), region$truth)
  rows <- rows[rows$river == 1 & rows$note == "", ]
  error <- function(fish) sqrt(mean((fish - rows$fish)^2))
  error_alone <- function(method) {
    alone <- fit_returns(own$returns, own$year, chum, method = method)
    error(coef(alone)[sprintf("returned[%d]", rows$brood)])
  }
  c(
    error = error(rows$estimate), lag = error_alone("lag"),
    alone = suppressWarnings(error_alone("hierarchical")),
    coverage = holds(rows, rows$fish), synchrony = glance(fit)$age_synchrony[1]
  )
}

rivers <- as.integer(c(commandArgs(trailingOnly = TRUE), 30)[1])

# The means of `score` over so many runs, for each row of `cells`.
mean_scores <- function(cells, runs, score) {
  means <- rows_in_parallel(nrow(cells), function(i) {
    set.seed(i)
    each <- replicate(runs, do.call(score, cells[i, ]))
    as.data.frame(t(rowMeans(each, na.rm = TRUE)))
  }, mc.preschedule = FALSE)
  errors <- names(means) %in% c("error", "alone")
  means[errors] <- means[errors] / means$lag
  structure(means[names(means) != "lag"], row.names = do.call(paste, cells))
}

cells <- rbind(
  expand.grid(
    history = names(histories), ages = c("chum", "sockeye"),
    stringsAsFactors = FALSE
  ),
  c("alternating", "late_chum"), c("three_year", "coho")
)
save_figures("simulated rivers", mean_scores(cells, rivers, score_river))

cells <- data.frame(
  first = c(0.9, 0.5, 0, 0, 0.9), others = c(0.9, 0.5, 0, 0.9, 0.9),
  neighbours = c(4, 4, 4, 4, 1)
)
save_figures("simulated regions", mean_scores(cells, rivers / 2, score_region))

# Judges the hierarchical model of returns on simulated rivers, most of which
# break its assumptions, against the lag rule. The rivers' shares are Dirichlet,
# which the model's are not.

library(saiho)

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

judge <- function(river, shares) {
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
  holds <- function(rows, x) mean(rows$conf.low <= x & x <= rows$conf.high)
  c(
    error = error(ours[ours$brood %in% lag$brood, ]), lag = error(lag),
    coverage = holds(ours, truth(ours)),
    forecast = holds(predict(model), utils::tail(river$returns, 1)),
    converged = glance(model)$status == "ok"
  )
}

rivers <- as.integer(c(commandArgs(trailingOnly = TRUE), 40)[1])
set.seed(2)
cells <- expand.grid(
  steadiness = c(10, 50), ages = c("chum", "sockeye"),
  history = names(histories), stringsAsFactors = FALSE
)
results <- t(vapply(split(cells, seq_len(nrow(cells))), function(cell) {
  shares <- get(cell$ages)
  history <- histories[[cell$history]]
  each <- replicate(rivers, {
    judge(simulate_river(history, shares, cell$steadiness), shares)
  })
  means <- rowMeans(each)
  c(
    against_lag = means[["error"]] / means[["lag"]],
    means[c("coverage", "forecast", "converged")]
  )
}, numeric(4)))
print(cbind(cells[3:1], round(results, 3)), row.names = FALSE)
print(round(colMeans(results), 3))

long <- simulate_river(steady, chum, 20, years = 49)$returns
seconds <- system.time(fit_returns(long, seq_along(long), chum))[["elapsed"]]
cat(sprintf("50 years: %.2f s\n", seconds))

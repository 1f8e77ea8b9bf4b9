# Judges the hierarchical model of returns on simulated rivers, most of which
# break its assumptions, against the lag rule. The rivers' shares are Dirichlet,
# which the model's are not.

library(saiho)
source(system.file("bench", "helper-figures.R", package = "saiho"))
source(system.file("bench", "helper-surveys.R", package = "saiho"))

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
rownames(results) <- do.call(paste, cells[3:1])
save_figures("simulated rivers", results)

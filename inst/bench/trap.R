# The total of fit_stratified_petersen() beside the pooled estimate, on runs of
# 20 weeks and 200,000 fish in which the efficiency is least kind to them.

library(saiho)
source(system.file("bench", "helper-figures.R", package = "saiho"))
source(system.file("bench", "helper-surveys.R", package = "saiho"))
source(system.file("bench", "helper-runs.R", package = "saiho"))

bell <- exp(-((1:20 - 10) / 3)^2 / 2)
flood <- 1:20 %in% 10:11

# The relative `size` of each week, and the `logit` of its efficiency.
rivers <- list(
  constant = list(size = bell, logit = -2.3 + 0 * bell),
  "falls as the run peaks" = list(size = bell, logit = -2 - 1.5 * bell),
  "falls in a flood" = list(
    size = bell * (1 + 2 * flood), logit = -2.3 - 1.5 * flood
  )
)
rivers[["the same, fitted with the flow"]] <- c(rivers[[3]], capture = ~flow)

score <- function(river, marks) {
  runs <- rows_in_parallel(1000, function(i) {
    set.seed(i)
    fish <- round(2e5 * proportions(river$size * stats::rlnorm(20, 0, 0.3)))
    trap <- simulate_trap(fish, stats::plogis(river$logit), rep(marks, 20))
    trap$flow <- 2 * flood + stats::rnorm(20, 0, 0.3)
    found <- summary(suppressWarnings(fit_stratified_petersen(
      "marked", "caught", "recaptured", data = trap,
      capture = if (is.null(river$capture)) ~1 else river$capture
    )))
    covers <- function(x) x$conf.low <= sum(fish) & sum(fish) <= x$conf.high
    data.frame(
      covered = covers(found$total), pooled = covers(found$pooled),
      safe = found$pooled$safe, bias = found$total$estimate / sum(fish) - 1,
      factor = found$total$conf.high / found$total$conf.low
    )
  })
  c(colMeans(runs[1:3]), sapply(runs[4:5], stats::median))
}

cases <- expand.grid(marks = c(50, 300), river = names(rivers))
scores <- t(mapply(score, rivers[cases$river], cases$marks))
rownames(scores) <- paste(cases$river, cases$marks)
save_figures("traps", cbind(marks = cases$marks, scores))

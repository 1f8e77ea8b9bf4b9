# The coverage of fit_tag_returns(), for 6 releases over 7 years.

library(saiho)
source(system.file("bench", "helper-figures.R", package = "saiho"))
set.seed(1)
surveys <- 1000

draw <- function(fish, fishing, natural = 0.3, releases = 6) {
  total <- fishing + natural
  t(vapply(seq_len(releases), function(i) {
    years <- i:length(total)
    alive <- exp(total[years] - cumsum(total[years]))
    cells <- alive * (fishing / total * -expm1(-total))[years]
    counts <- stats::rmultinom(1, fish, c(cells, 1 - sum(cells)))
    c(numeric(i - 1), utils::head(counts, -1))
  }, total))
}

covers <- function(fish, fishing) {
  counts <- draw(fish, fishing)
  limits <- function(method, terms) {
    fit <- suppressWarnings(fit_tag_returns(counts, rep(fish, 6), method))
    confint(fit, terms)
  }
  both <- rbind(
    limits("brownie", c("S[3]", "f[3]")), limits("hoenig", c("F[3]", "M"))
  )
  total <- fishing[3] + 0.3
  truth <- c(exp(-total), fishing[3] / total * -expm1(-total), fishing[3], 0.3)
  stats::setNames(
    (both[, 1] <= truth & truth <= both[, 2]) %in% TRUE, rownames(both)
  )
}

grid <- expand.grid(fish = c(100, 500, 5000), fishing = c(0.05, 0.3))
held <- Map(function(fish, fishing) {
  fishing <- fishing * c(1, 0.7, 1, 1.3, 0.8, 1.2, 1)
  rowMeans(replicate(surveys, covers(fish, fishing)))
}, grid$fish, grid$fishing)
names(held) <- paste(grid$fish, "fish, F", grid$fishing)
save_figures("tag returns", do.call(rbind, held))

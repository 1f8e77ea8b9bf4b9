# fit_stratified_petersen() on real traps, beside BTSPAS, which needs JAGS and
# takes ten minutes.
#
#   Rscript trap-field.R folder
#
# The folder has junction-city.csv and harrison.csv, which hold the examples of
# the packages BTSPAS and SPAS.

library(saiho)
source(system.file("bench", "helper-timing.R", package = "saiho"))
source(system.file("bench", "helper-runs.R", package = "saiho"))

folder <- commandArgs(trailingOnly = TRUE)[1]
junction <- utils::read.csv(file.path(folder, "junction-city.csv"))
harrison <- utils::read.csv(file.path(folder, "harrison.csv"))
junction$caught <- junction$unmarked + junction$recaptured
back <- as.matrix(harrison[startsWith(names(harrison), "recaptured")])
limits <- c("estimate", "conf.low", "conf.high")

quiet_fit <- function(...) {
  suppressMessages(suppressWarnings(fit_stratified_petersen(...)))
}

fit_junction <- function(weeks = junction) {
  quiet_fit("marked", "caught", "recaptured", "week", weeks)
}

# A `share` of the marks is kept. Half of those stand for the unmarked run,
# whose size is then known.
split_marks <- function(share) {
  pick <- function(from, share) {
    marked <- stats::rbinom(nrow(from), from$marked, share)
    recaptured <- stats::rhyper(
      nrow(from), from$recaptured, from$marked - from$recaptured, marked
    )
    data.frame(week = from$week, marked, recaptured)
  }
  kept <- pick(junction, share)
  weeks <- cbind(pick(kept, 0.5), caught = kept$recaptured)
  total <- total_abundance(fit_junction(weeks))
  truth <- sum(kept$marked - weeks$marked)
  data.frame(
    covered = total$conf.low <= truth & truth <= total$conf.high,
    bias = total$estimate / truth - 1, factor = total$conf.high / total$conf.low
  )
}

save_figures("half the marks", t(sapply(c(all = 1, tenth = 0.1), \(share) {
  splits <- rows_in_parallel(200, function(i) {
    set.seed(i)
    split_marks(share)
  })
  c(covered = mean(splits$covered), sapply(splits[-1], stats::median))
})))

# It is told of the two hatchery releases, and reports as it goes.
fit_peer <- function() {
  previous <- setwd(tempdir())
  on.exit(setwd(previous))
  utils::capture.output(fit <- BTSPAS::TimeStratPetersenDiagError_fit(
    time = junction$week, n1 = junction$marked, m2 = junction$recaptured,
    u2 = junction$unmarked, jump.after = c(22, 39), InitialSeed = 1,
    save.output.to.files = FALSE
  ))
  fit$sims.list
}

peer_seconds <- system.time(peer <- fit_peer())[["elapsed"]]
ours <- fit_junction()
own_seconds <- seconds(fit_junction)
save_figures("speed trap", figure_row(
  "A trap's 38 weeks / `BTSPAS::TimeStratPetersenDiagError_fit()`",
  c(
    saiho_ms = 1e3 * own_seconds, peer_ms = 1e3 * peer_seconds,
    ratio = peer_seconds / own_seconds, target = 200
  )
))

# Week 41 had no marks.
unmarked_week <- junction$week == 41
strata <- tidy(ours)
of_peer <- function(x) stats::quantile(x, c(0.5, 0.025, 0.975))
of_week <- function(term) {
  unlist(strata[strata$term == term, ][unmarked_week, limits])
}
fraser <- quiet_fit(harrison$marked, harrison$unmarked + colSums(back), back)
save_figures("real traps", rbind(
  saiho = unlist(total_abundance(ours)[limits]),
  BTSPAS = of_peer(peer$Utot), pooled = unlist(summary(ours)$pooled[limits]),
  "saiho, week 41" = of_week("N"),
  "BTSPAS, week 41" = of_peer(peer$U[, unmarked_week]),
  "saiho, p" = of_week("p"),
  "BTSPAS, p" = of_peer(stats::plogis(peer$logitP[, unmarked_week])),
  Harrison = unlist(total_abundance(fraser)[limits]) + sum(harrison$marked)
))
save_versions("trap", "BTSPAS")

# Times a season of fishing beside CatDyn, on that package's squid.

library(saiho)
source(system.file("bench", "helper-surveys.R", package = "saiho"))
source(system.file("bench", "helper-timing.R", package = "saiho"))
suppressMessages(library(CatDyn))
lolgahi <- get(utils::data("lolgahi"))

ours <- function(...) {
  function() {
    suppressMessages(suppressWarnings(
      fit_depletion_season(
        "obscat", "obseff", NULL, lolgahi, weight = "obsmbm", ...
      )
    ))
  }
}

# CatDyn counts days from the new year, and starts from its manual's values.
squid <- as.CatDynData(
  lolgahi, "day", "Fk", coleff = 2, colcat = 1, colmbw = 3, unitseff = "nboats",
  unitscat = "kg", unitsmbw = "kg", nmult = "bill",
  season.dates = as.Date(c("1990-01-31", "1990-05-30"))
)
days <- range(squid$Data$Fk$time.step)
peer <- function() {
  utils::capture.output(suppressWarnings(CatDyn::CatDynFit(
    squid, p = 1, par = log(c(0.011, 3.8, 1.3, 5e-5, 1.7, 0.6)),
    dates = c(days[1], 70, days[2]), distr = "aplnormal", method = "spg",
    itnmax = 1000
  )))
}

seasons <- function(count) {
  data <- do.call(rbind, lapply(seq_len(count), function(id) {
    cbind(id, simulate_season(1e5, 0.025, rep(1, 60), correlation = 0.3))
  }))
  function() {
    suppressWarnings(fit_depletion_season("catch", data = data, by = "id"))
  }
}

set.seed(1)
save_figures("speed season", rbind(
  race(
    "A season of 120 days / `CatDyn::CatDynFit()`, with a pulse", ours(), peer
  ),
  race(
    "The same with a pulse and M / `CatDyn::CatDynFit()`",
    ours(mortality = NULL, recruitment = 70 - days[1] + 1), peer
  )
))
save_figures("scaling season", scaling("30 seasons of 60 days", seasons, 30))
save_versions("season", "CatDyn")

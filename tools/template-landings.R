# Invents inst/extdata/template-landings.csv: a season of dives for abalone, of
# 40,000 at the start. Run it from the top of the checkout.
source("inst/bench/helper-surveys.R")
set.seed(1)

date <- as.Date("2024-06-03") + 0:55
open <- format(date, "%u") != "7" & stats::runif(56) > 0.15
boats <- open * stats::rbinom(56, 24, 0.7)
season <- simulate_season(40000, 0.0016, boats, 0.15 / 365, 0.15, 0.4)
mean_kg <- round(0.28 + 0.0004 * season$time + stats::rnorm(56, 0, 0.003), 3)

utils::write.csv(
  data.frame(
    date, boats, kg = round(season$catch * mean_kg, 1), mean_kg
  )[open, ],
  "inst/extdata/template-landings.csv", row.names = FALSE, quote = FALSE
)

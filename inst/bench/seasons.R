# fit_depletion_season(): its coverage and its tests on simulated seasons, and
# its forecasts of real ones.

library(saiho)
for (helper in c("helper-surveys.R", "helper-figures.R", "helper-runs.R")) {
  source(system.file("bench", helper, package = "saiho"))
}
quietly <- function(code) suppressMessages(suppressWarnings(code))
patterns <- c("jump", "late_start", "outlier", "trend")
covers <- function(limits, truth) {
  isTRUE(limits[1] <= truth & truth <= limits[2])
}

# The boats then go on at a steady effort, until the stock has surely passed the
# target.
judge_season <- function(days, sd, fishing, correlation) {
  effort <- c(round(20 * exp(stats::runif(days, -0.5, 0.5))), rep(20, 3 * days))
  all <- simulate_season(1e5, fishing / (20 * days), effort, 0, sd, correlation)
  past <- all[seq_len(days), ]
  fit <- quietly(fit_depletion_season("catch", "effort", data = past))
  plain <- quietly(fit_depletion("catch", "effort", past))
  target <- past$left[days] * 2 / 3
  closing <- unlist(quietly(closing_time(fit, target, 20)))
  c(
    N = covers(confint(fit, "N"), 1e5),
    remaining = covers(confint(fit, "remaining"), past$left[days]),
    closing = covers(closing[2:3], match(TRUE, all$left <= target)),
    unbounded = is.infinite(confint(fit, "N")[2]),
    alarm = glance(fit)$status %in% patterns,
    plain = covers(confint(plain, "N"), 1e5)
  )
}

grid <- expand.grid(
  days = c(20, 50, 120), sd = c(0.15, 0.35), fishing = c(0.7, 1.6),
  correlation = c(0, 0.6)
)
cells <- rows_in_parallel(nrow(grid), function(i) {
  set.seed(i)
  found <- rowMeans(replicate(500, do.call(judge_season, grid[i, ])))
  data.frame(correlation = grid$correlation[i], as.list(found))
})
rownames(cells) <- do.call(paste, grid)
save_figures("seasons", cells)

# Each gives the status that names it, and what it changes.
day <- 1:50
faults <- list(
  "Recruits, half of N, on day 25" = list("jump", recruits = 5e4 * (day == 25)),
  "Availability rises from 30% over 10 days" =
    list("late_start", q = pmin(1, 0.3 + 0.07 * (day - 1)) * 0.0015),
  "Catchability rises by half" = list("trend", q = 1.5^(day / 50) * 0.0012),
  "Small counts, from 300 fish" = list("many_zeros", N = 300, whole = TRUE)
)

judge_fault <- function(fault) {
  effort <- round(20 * exp(stats::runif(50, -0.5, 0.5)))
  usual <- list(N = 1e5, q = 0.0015, effort = effort, correlation = 0.3)
  season <- do.call(simulate_season, utils::modifyList(usual, fault[-1]))
  fit <- quietly(fit_depletion_season("catch", "effort", data = season))
  c(
    warned = glance(fit)$status != "ok",
    named = glance(fit)$status == fault[[1]],
    remaining = covers(confint(fit, "remaining"), season$left[50]),
    bias = coef(fit)[["remaining"]] / season$left[50] - 1
  )
}

set.seed(1)
save_figures("season faults", t(vapply(faults, function(fault) {
  found <- replicate(500, judge_fault(fault))
  c(rowMeans(found[1:3, ]), bias = stats::median(found["bias", ]))
}, numeric(4))))

# Real seasons -----------------------------------------------------------------

from <- function(package, name) {
  get(utils::data(list = name, package = package, envir = environment()))
}
squid <- from("CatDyn", "lolgahi")
real <- list(
  "Lobster, Prince Edward Island" = from("FSAdata", "LobsterPEI"),
  "Slipper lobster, Hawaii" = transform(
    from("FSAdata", "LobsterHI"), catch = legal
  ),
  "Jobfish" = from("FSAdata", "JobfishSIO"),
  "Blue crab" = saiho_data("blue-crab"),
  "Squid, Falkland Islands" = with(
    squid, data.frame(catch = obscat, effort = obseff, weight = obsmbm)
  )
)

forecast_last_third <- function(season) {
  season$time <- seq_len(nrow(season))
  early <- season$time <= round(nrow(season) * 2 / 3)
  future <- season[!early & season$effort > 0, ]
  forecast <- function(...) {
    quietly(predict(fit_depletion_season(
      "catch", "effort", "time", season[early, ],
      weight = season[["weight"]][early], ...
    ), future))
  }
  held <- function(rows) {
    sum(rows$catch.low <= future$catch & future$catch <= rows$catch.high)
  }
  rows <- forecast()
  c(
    steps = nrow(future), held = held(rows),
    factor = stats::median(rows$catch.high / rows$catch.low),
    error = stats::median(rows$catch / future$catch) - 1,
    held_independent = held(forecast(correlation = 0))
  )
}

save_figures("real seasons", t(vapply(real, forecast_last_third, numeric(5))))

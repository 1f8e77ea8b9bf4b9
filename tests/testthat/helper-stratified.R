# A small run, with a stratum that was partly fished and one that was not.
trap_weeks <- data.frame(
  week = 11:17, marked = c(0, 200, 400, 500, 0, 300, 100),
  caught = c(9, 250, 1100, 700, NA, 300, 25),
  recaptured = c(0, 22, 35, 28, 0, 31, 12), fished = c(1, 1, 1, 0.5, 1, 1, 1),
  flow = c(5, 6, 8, 12, 9, 6, 5)
)

fit_trap <- function(weeks = trap_weeks, ...) {
  fit_stratified_petersen(
    "marked", "caught", "recaptured", "week", weeks, fished = "fished", ...
  )
}

trap_fit <- function(...) quietly(fit_stratified_petersen(...))

total_of <- function(fit, ...) {
  unlist(total_abundance(fit, ...)[c("estimate", "conf.low", "conf.high")])
}

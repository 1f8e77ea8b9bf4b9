# Invents inst/extdata/smolts.csv: a smolt trap's daily log, with a flood that
# brings the fish and lowers the efficiency. Run it from the top of the
# checkout.
set.seed(1)

day <- 1:91
flood <- exp(-((day - 42) / 6)^2 / 2)
drift <- stats::filter(stats::rnorm(91, 0, 0.06), 0.8, "recursive")
flow <- round(12 * exp(1.4 * flood + as.vector(drift)), 1)
size <- exp(-((day - 44) / 15)^2 / 2 + stats::rnorm(91, 0, 0.3)) * sqrt(flow)
passed <- round(6e4 * proportions(size))
week <- (day - 1) %/% 7 + 1
p <- stats::plogis(-1.8 - 1.1 * log(flow / 12) + stats::rnorm(13, 0, 0.2)[week])
running <- !day %in% c(46:47, 64:70)

# Marks go out on Mondays and Thursdays, and come back within two days.
marked <- (day %% 7 %in% c(1, 4) & week %in% c(2:9, 11:12) & running) *
  pmin(200, round(0.6 * passed * p) + 20)
arriving <- c(0, stats::rbinom(90, marked, 0.8))
arriving <- arriving + c(0, 0, marked[1:89] - arriving[2:90])
recaptured <- stats::rbinom(91, arriving, p * running)
caught <- ifelse(running, stats::rbinom(91, passed, p) + recaptured, NA)

log <- data.frame(
  date = as.Date("2024-03-31") + day, flow, marked, caught, recaptured, passed
)
utils::write.csv(
  log, "inst/extdata/smolts.csv", row.names = FALSE, quote = FALSE, na = ""
)

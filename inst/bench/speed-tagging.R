# Times the tagging family beside its peers, in one run on one core.

library(saiho)
source(system.file("bench", "helper-timing.R", package = "saiho"))

# Fish are first caught on any occasion, and then have p = 0.4.
simulate_histories <- function(fish, occasions, phi = 0.8) {
  first <- sample(occasions, fish, replace = TRUE)
  last <- first + stats::rgeom(fish, 1 - phi)
  lapply(seq_len(occasions), function(i) {
    as.integer(i == first | (i > first & i <= last & stats::runif(fish) < 0.4))
  })
}

as_strings <- function(columns) {
  do.call(paste0, lapply(columns, function(seen) c("0", "1")[seen + 1]))
}

tallying <- function(columns) {
  table <- as.data.frame(columns, col.names = seq_along(columns))
  strings <- as_strings(columns)
  task <- "Tally 100,000 histories of 15 occasions, as %s / `FSA::capHistSum()`"
  fsa <- function() FSA::capHistSum(table)
  from <- function(history) function() recaptures_from_histories(history)
  rbind(
    race(sprintf(task, "columns"), from(table), fsa, 50),
    race(sprintf(task, "strings"), from(strings), fsa, 50)
  )
}

# Both sides start from the histories, and end with standard errors. saiho also
# finds profile limits and runs TEST 2 and 3.
survival <- function(fish, occasions, groups = 1, target = 50) {
  data <- data.frame(
    ch = as_strings(simulate_histories(fish, occasions)),
    site = factor(sample(groups, fish, replace = TRUE))
  )
  by <- if (groups > 1) "site"
  formula <- stats::reformulate(c(by, "time"))
  ours <- function() {
    study <- recaptures_from_histories("ch", data = data, by = by)
    tidy(suppressWarnings(fit_cjs(study, formula, formula)))
  }
  model <- list(Phi = list(formula = formula), p = list(formula = formula))
  theirs <- function() {
    utils::capture.output(suppressMessages(suppressWarnings(
      marked::crm(data, model.parameters = model, groups = by, hessian = TRUE)
    )))
  }
  task <- sprintf(
    "CJS by %s, %s fish on %d occasions / `marked::crm()`",
    paste(c(by, "time"), collapse = " and "), rounded(fish), occasions
  )
  race(task, ours, theirs, target)
}

# Survival follows each fish's length.
sized_study <- function(fish, occasions = 10) {
  size <- stats::rnorm(fish)
  ch <- simulate_histories(fish, occasions, stats::plogis(1 + 0.5 * size))
  data.frame(ch = as_strings(ch), size)
}

by_size <- function(data) {
  function() {
    study <- recaptures_from_histories("ch", data = data, traits = "size")
    fit <- suppressWarnings(fit_cjs(study, ~size, ~time))
    tidy(fit, component = "coefficients")
    -2 * as.double(logLik(fit))
  }
}

traits <- function(data) {
  deviance <- by_size(data)()
  excess <- NA
  model <- list(Phi = list(formula = ~size), p = list(formula = ~time))
  theirs <- function() {
    utils::capture.output(fit <- suppressMessages(
      marked::crm(data, model.parameters = model, hessian = TRUE)
    ))
    excess <<- fit$results$neg2lnl - deviance
  }
  task <- sprintf(
    "Survival by length, %s fish on %d occasions / `marked::crm()`",
    rounded(nrow(data)), nchar(data$ch[1])
  )
  timed <- race(task, by_size(data), theirs, 50)
  save_figures(paste("marked", nrow(data)), rbind(deviance = c(by = excess)))
  timed
}

long_study <- function(fish) {
  ch <- as_strings(simulate_histories(fish, 50))
  function() suppressWarnings(fit_cjs(recaptures_from_histories(ch)))
}

set.seed(1)
save_versions("tagging", "FSA", "marked")
save_figures("scaling tagging", rbind(
  scaling("100,000 fish on 50 occasions, by time", long_study, 1e5),
  scaling("2,000 fish with a trait", function(n) by_size(sized_study(n)), 2000)
))
# crm() finds its helpers only if the package is attached.
suppressMessages(library(marked))
save_figures("speed tagging", rbind(
  tallying(simulate_histories(1e5, 15)), survival(300, 7), survival(2000, 13),
  survival(2000, 30, groups = 4, target = 150), traits(sized_study(2e4)),
  traits(sized_study(3000, 7))
))

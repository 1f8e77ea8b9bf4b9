# Learns the salmon model's priors from real age tables, and scores the model on
# each river with priors learnt from the others. The argument is the folder that
# holds the surveys; see vignette("validation").

library(saiho)
source(system.file("bench", "helper-figures.R", package = "saiho"))
folder <- commandArgs(trailingOnly = TRUE)[1]
years <- utils::read.csv(file.path(folder, "chum-columbia.csv"))
ages <- 3:5
counts <- as.matrix(years[paste0("aged", ages)])
cells <- data.frame(
  years[c("river", "year", "returns")], age = rep(ages, each = nrow(years)),
  count = c(counts), sample = rowSums(counts), row.names = NULL
)
cells <- cells[which(cells$sample >= 50 & cells$returns > 0), ]
cells$brood <- cells$year - cells$age
cells$fish <- cells$returns * cells$count / cells$sample
whole <- stats::ave(cells$fish, cells$river, cells$brood, FUN = length) == 3
broods <- lapply(split(cells[whole, ], cells$river[whole]), function(x) {
  stats::xtabs(fish ~ brood + age, x)
})
broods <- Filter(function(x) nrow(x) >= 5, broods)
shares <- lapply(broods, function(x) colMeans(prop.table(x, 1)))

# Minus twice the restricted log likelihood of one river's log fish.
misfit <- function(river, sd) {
  x <- cells[cells$river == river, ]
  share <- pmax(0.01, shares[[river]][x$age - 2])
  rarity <- ifelse(share == max(share), sd[3]^2, sqrt(max(share) / share))
  sampling <- pmax(0, 1 / (x$count + 0.5) - 1 / x$sample)
  variance <- sd[1]^2 * outer(x$brood, x$brood, "==") +
    diag(sd[2]^2 * rarity + sampling)
  root <- chol(variance)
  whiten <- function(y) backsolve(root, y, transpose = TRUE)
  means <- qr(whiten(outer(x$age, ages, "==") + 0))
  y <- whiten(log(x$returns * (x$count + 0.5) / (x$sample + 1.5)))
  2 * sum(log(abs(c(diag(root), diag(qr.R(means)))))) +
    sum(qr.resid(means, y)^2)
}

learn <- function(rivers) {
  total <- function(sd) sum(vapply(rivers, misfit, 0, sd = sd))
  sd <- stats::optim(
    rep(0.6, 3), total, method = "L-BFGS-B", lower = 0.01, upper = 3
  )$par
  list(scatter_sd = sd[2], main_scatter = sd[3]^2)
}

fit <- function(x, ...) {
  suppressMessages(suppressWarnings(fit_returns(x$returns, x$year, ...)))
}
error <- function(x, truth) sqrt(mean((x - truth)^2))

score_broods <- function(river) {
  x <- years[years$river == river, ]
  truth <- rowSums(broods[[river]])
  terms <- sprintf("returned[%s]", names(truth))
  held <- function(model) {
    limits <- confint(model, terms)
    sum(limits[, 1] <= truth & truth <= limits[, 2])
  }
  model <- fit(x, shares[[river]])
  guessed <- fit(x)
  lag <- error(coef(fit(x, shares[[river]], method = "lag"))[terms], truth)
  c(
    against_lag = error(coef(model)[terms], truth) / lag,
    guessed = error(coef(guessed)[terms], truth) / lag, broods = length(truth),
    held = held(model), held_guessed = held(guessed),
    r_hat = max(glance(model)$r_hat, glance(guessed)$r_hat)
  )
}

# Ages 4 and 5 by the log regression on their siblings of the year before, and
# age 3 by its mean.
by_siblings <- function(past) {
  aged <- as.matrix(past[paste0("aged", ages)])
  fish <- log1p(past$returns * aged / rowSums(aged))
  older <- vapply(2:3, function(k) {
    line <- stats::lm(fish[-1, k] ~ fish[-nrow(fish), k - 1])
    sum(stats::coef(line) * c(1, fish[nrow(fish), k - 1]))
  }, 0)
  sum(expm1(c(mean(fish[, 1], na.rm = TRUE), older)))
}

# Each of the last five years, from the years before it.
score_forecasts <- function(river) {
  x <- years[years$river == river & !is.na(years$returns), ]
  t(vapply(nrow(x) - 0:4, function(row) {
    past <- x[seq_len(row - 1), ]
    plain <- predict(fit(past, shares[[river]]))
    aged <- predict(fit(past, ages = past[paste0("aged", ages)]))
    truth <- x$returns[row]
    forecasts <- c(
      no_ages = plain$estimate, ages = aged$estimate,
      last_year = past$returns[row - 1], siblings = by_siblings(past)
    )
    held <- plain$conf.low <= truth && truth <= plain$conf.high
    c(abs(log(forecasts / truth)), held = held)
  }, numeric(5)))
}

rivers <- stats::setNames(nm = names(broods))
print(unlist(learn(rivers)), digits = 2)
priors <- utils::getFromNamespace("returns_priors", "saiho")
scores <- parallel::mclapply(rivers, function(river) {
  learnt <- utils::modifyList(priors, learn(setdiff(rivers, river)))
  utils::assignInNamespace("returns_priors", learnt, "saiho")
  list(broods = score_broods(river), forecasts = score_forecasts(river))
})
save_figures("real rivers", t(sapply(scores, `[[`, "broods")))
forecasts <- stats::na.omit(do.call(rbind, lapply(scores, `[[`, "forecasts")))
means <- c(colMeans(forecasts), forecasts = nrow(forecasts))
save_figures("forecasts", cbind(mean = means))

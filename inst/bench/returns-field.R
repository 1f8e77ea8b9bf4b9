# Learns the salmon model's priors from real age tables, and scores the model on
# each river with priors learnt from the others: alone, and with its ages hidden
# among its neighbours. The argument is the folder that holds the surveys; see
# vignette("validation").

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

# `rows` has the `brood`, `estimate` and limits of one river.
judge <- function(rows, river) {
  truth <- rowSums(broods[[river]])
  rows <- rows[match(names(truth), rows$brood), ]
  x <- years[years$river == river, ]
  lag <- x$returns[match(rows$brood + 4, x$year)]
  c(
    against_lag = error(rows$estimate, truth) / error(lag, truth),
    broods = length(truth),
    held = sum(rows$conf.low <= truth & truth <= rows$conf.high),
    span = stats::median(rows$conf.high / rows$conf.low)
  )
}

fit_region <- function(x) {
  fit(x, ages = x[paste0("aged", ages)], data = x, by = "river", region = TRUE)
}

# The plain rule: each year's mean age composition in the other rivers.
by_composition <- function(x, river) {
  others <- cells[cells$river %in% setdiff(x$river, river), ]
  share <- tapply(others$count / others$sample, others[c("year", "age")], mean)
  own <- x[x$river == river, ]
  fish <- own$returns * share[match(own$year, rownames(share)), ]
  sums <- tapply(fish, outer(own$year, ages, "-"), sum)
  data.frame(brood = as.double(names(sums)), estimate = as.vector(sums))
}

with_hidden_ages <- function(river, others) {
  x <- years[years$river %in% c(river, others), ]
  x[x$river == river, paste0("aged", ages)] <- NA
  x
}

score_borrowing <- function(river, others) {
  rows <- tidy(fit_region(with_hidden_ages(river, others)))
  judge(rows[rows$river == river, ], river)
}

score_broods <- function(river) {
  x <- years[years$river == river, ]
  pairs <- sapply(setdiff(names(broods), river), score_borrowing, river = river)
  rule <- cbind(by_composition(years, river), conf.low = NA, conf.high = NA)
  rbind(
    alone = judge(tidy(fit(x, shares[[river]])), river),
    guessed = judge(tidy(fit(x)), river), neighbour = rowMeans(pairs),
    region = score_borrowing(river, years$river),
    composition = judge(rule, river)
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
score_forecasts <- function(river, regional) {
  x <- years[years$river == river & !is.na(years$returns), ]
  t(vapply(nrow(x) - 0:4, function(row) {
    past <- x[seq_len(row - 1), ]
    region <- merge(regional, x[row, c("river", "year")])
    plain <- predict(fit(past, shares[[river]]))
    aged <- predict(fit(past, ages = past[paste0("aged", ages)]))
    truth <- x$returns[row]
    forecasts <- c(
      no_ages = plain$estimate, ages = aged$estimate, region = region$estimate,
      last_year = past$returns[row - 1], siblings = by_siblings(past)
    )
    held <- plain$conf.low <= truth && truth <= plain$conf.high
    c(abs(log(forecasts / truth)), held = held)
  }, numeric(6)))
}

rivers <- stats::setNames(nm = names(broods))
print(unlist(learn(rivers)), digits = 2)
priors <- utils::getFromNamespace("returns_priors", "saiho")
regional <- do.call(rbind, lapply(max(years$year) - 0:4, function(year) {
  forecasts <- predict(fit_region(years[years$year < year, ]))
  forecasts[forecasts$year == year, ]
}))
scores <- parallel::mclapply(rivers, function(river) {
  learnt <- utils::modifyList(priors, learn(setdiff(rivers, river)))
  utils::assignInNamespace("returns_priors", learnt, "saiho")
  list(
    broods = score_broods(river), forecasts = score_forecasts(river, regional)
  )
})
each <- sapply(scores, `[[`, "broods", simplify = "array")
errors <- each[, "against_lag", ]
save_figures("real rivers", cbind(
  against_lag = rowMeans(errors), least = apply(errors, 1, min),
  most = apply(errors, 1, max), broods = rowSums(each[, "broods", ]),
  held = rowSums(each[, "held", ]),
  span = apply(each[, "span", ], 1, stats::median)
))
forecasts <- stats::na.omit(do.call(rbind, lapply(scores, `[[`, "forecasts")))
means <- c(colMeans(forecasts), forecasts = nrow(forecasts))
save_figures("forecasts", cbind(mean = means))

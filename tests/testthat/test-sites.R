draw_sites <- function(sites, fish = 30, ratio = 1, sd = 0.4) {
  data <- data.frame(site = seq_len(sites), x = rnorm(sites))
  left <- data$fish <- rnbinom(sites, size = 3, mu = fish)
  p <- plogis(0.2 + 0.5 * data$x + rnorm(sites, 0, sd))
  for (i in 1:3) {
    data[[letters[i]]] <- rbinom(sites, left, p * ratio^c(0, 1, 1.5)[i])
    left <- left - data[[letters[i]]]
  }
  data
}

shared <- function(data, ...) {
  quietly(fit_depletion_sites(c("a", "b", "c"), data = data, by = "site", ...))
}

effects_of <- function(fit) {
  rows <- tidy(fit, component = "coefficients")
  setNames(rows$estimate, rows$term)
}

# Importance sampling from the prior, for three series of two passes whose first
# has marks. Returns draws of the fish missed and of the first series' p.
oracle_sites <- function(unmarked, recaptured, marked, effort) {
  n <- 4e5
  normals <- function(sd) matrix(rnorm(3 * n), n) * sd
  own <- normals(rnorm(n))
  logit <- rnorm(n, 0, 1.25) + own
  prior <- c(mean(log(c(0.44, 1.04))), log(1.04 / 0.44) / 3.92)
  sd_passes <- rnorm(n, 0, 0.5)
  chance <- function(effort) 1 - plogis(-logit - normals(sd_passes))^effort
  first <- chance(effort[1])
  second <- pmin(chance(effort[2]) * rlnorm(n, prior[1], prior[2]), 1 - 1e-9)
  sd_later <- sqrt(rnorm(n, 0, 0.25)^2 + 0.4^2 * sum(prior^2))
  second <- plogis(qlogis(second) + normals(sd_later))
  taken <- 1 - (1 - first) * (1 - second)
  # The catch proposes the abundance, and its prior becomes a weight.
  caught <- rep(rowSums(unmarked), each = n)
  fish <- matrix(rgamma(3 * n, caught), n) / taken
  residual <- log(fish) - rnorm(n) * own -
    outer(rnorm(n, 0, 2), c(2, -1, -1) / sqrt(2))
  outlier <- matrix(runif(3 * n) < plogis(rnorm(n, 0, 3)), n)
  precision <- 1 / ifelse(outlier, 9, rnorm(n, 0, 2)^2 + 0.05^2)
  # The intercept, with its prior variance of 100, is integrated out.
  total <- rowSums(precision) + 0.01
  squares <- rowSums(precision * residual^2) -
    rowSums(precision * residual)^2 / total
  split <- dbinom(rep(unmarked[, 1], each = n), caught, first / taken, TRUE)
  weight <- exp(rowSums(split + log(precision) / 2) - squares / 2) /
    sqrt(total) *
    dbinom(recaptured[1], marked, first[, 1]) *
    dbinom(recaptured[2], marked - recaptured[1], second[, 1])
  kept <- sample(n, 2e4, TRUE, replace(weight, is.na(weight), 0))
  list(
    missed = matrix(rpois(6e4, (fish * (1 - taken))[kept, ]), ncol = 3),
    p = first[kept, 1]
  )
}

test_that("the posterior agrees with importance sampling in R", {
  withr::local_seed(1)
  unmarked <- rbind(c(12, 5), c(30, 9), c(6, 4))
  recaptured <- rbind(c(11, 4), 0, 0)
  draws <- oracle_sites(unmarked, recaptured[1, ], 20, c(0.8, 1.2))
  fit <- quietly(fit_depletion_sites(
    unmarked + recaptured, c(2, 3), marked = c(20, 0, 0),
    recaptured = recaptured, level = 0.6
  ))
  fish <- t(t(draws$missed) + c(37, 39, 10))
  limits <- function(x) quantile(x, c(0.2, 0.8), names = FALSE)
  expect_lte(max(abs(confint(fit, "N") - t(apply(fish, 2, limits)))), 2)
  expect_close(total_abundance(fit)[4:5], limits(rowSums(fish)), 0.04)
  expect_close(confint(fit, "1:p"), limits(draws$p), 0.05)
  # A total of one series is checked against the oracle, and not against itself.
  alone <- total_abundance(fit, "site")[c("conf.low", "conf.high")]
  expect_lte(max(abs(alone - t(apply(fish, 2, limits)))), 2)
})

test_that("identical large series give the N of algebra, even from one pass", {
  catch <- matrix(c(5000, 2500, 1250), 40, 3, byrow = TRUE)
  catch[40, ] <- c(2000, NA, NA)
  fit <- fit_depletion_sites(catch, p_ratio = 1)
  expect_close(coef(fit)[c("1:N", "1:p", "40:p")], c(1e4, 0.5, 0.5), 3e-3)
  expect_close(coef(fit)[["40:N"]], 4000, 0.01)
  expect_identical(glance(fit)$own_share[40], 0)
  expect_close(fitted(fit)[1, ], catch[1, ], 5e-3)
})

test_that("single passes do not inflate the total", {
  withr::local_seed(2)
  p <- plogis(rnorm(400, -0.4, 0.7))
  marked <- rep(c(100, 0), c(80, 320))
  again <- rbinom(400, marked, p)
  catch <- rbinom(400, 100, p) + again
  total <- total_abundance(fit_depletion_sites(
    cbind(catch), marked = marked, recaptured = cbind(again), p_ratio = 1
  ))
  expect_close(total$estimate, 48000, 0.04)
  expect_identical(findInterval(48000, unlist(total[4:5])), 1L)
})

test_that("one rare level does not ruin the total", {
  catch <- rbind(matrix(c(36, 14, 6), 60, 3, byrow = TRUE), c(0, 1, 1))
  data <- data.frame(site = 1:61, species = rep(c("trout", "eel"), c(60, 1)))
  data$is_eel <- as.double(data$species == "eel")
  for (capture in c(~species, ~is_eel)) {
    fit <- fit_depletion_sites(catch, 1, data, "site", NULL, capture, 1)
    # Each trout series has 36 / (1 - 0.4) fish, or nearly.
    expect_between(unlist(total_abundance(fit)[4:5]), 3500, 3900)
  }
})

test_that("overdispersed passes are measured, and do not bias the total", {
  withr::local_seed(1)
  left <- fish <- rpois(200, 100)
  catch <- vapply(1:3, function(i) {
    caught <- rbinom(200, left, plogis(rnorm(200, 0, 0.6)))
    left <<- left - caught
    caught
  }, fish)
  fit <- quietly(fit_depletion_sites(catch, p_ratio = 1))
  expect_close(effects_of(fit)[["sd(passes)"]], 0.6, 0.15)
  expect_close(total_abundance(fit)$estimate, sum(fish), 0.03)
  expect_match(printed(fit), "overdispersed")
  expect_close(mean(glance(fit)$dispersion), 1 + 0.6^2 * 100 / 4, 0.35)
})

test_that("a species that is absent is not given the others' fish", {
  withr::local_seed(1)
  data <- rbind(draw_sites(30), transform(draw_sites(30), a = 0, b = 0, c = 0))
  data$species <- rep(c("trout", "eel"), each = 30)
  fit <- quietly(fit_depletion_sites(a:c, 1, data, c("site", "species")))
  eels <- total_abundance(fit, "species")[1, ]
  expect_lt(eels$estimate, 1)
  expect_identical(eels$conf.low, 0)
})

test_that("empty or poor sites do not pass for sites of low capture", {
  withr::local_seed(1)
  for (poor in c(0, 2)) {
    fish <- rpois(60, ifelse(1:60 <= 12, poor, 60 * rlnorm(60, 0, 0.4)))
    catch <- draw_removals(60, fish, plogis(rnorm(60, 0, 0.4)), c(1, 1))
    fit <- quietly(fit_depletion_sites(catch, p_ratio = 1))
    expect_close(total_abundance(fit)$estimate, sum(fish), 0.1)
    expect_lt(mean(term_of(fit)$estimate[1:12]), poor + 1.5)
  }
})

test_that("sites of one pass may be richer, or those of a small catch", {
  richer <- rbind(
    matrix(c(32, 16, 8), 40, 3, byrow = TRUE), cbind(rep(64, 40), NA, NA)
  )
  total <- total_abundance(fit_depletion_sites(richer, p_ratio = 1))
  expect_close(total$estimate, 40 * (64 + 128), 0.03)
  withr::local_seed(1)
  fish <- rpois(200, rlnorm(200, 3.5, 0.5))
  catch <- draw_removals(200, fish, plogis(rnorm(200, 0, 0.4)), rep(1, 3))
  catch[catch[, 1] < 15, -1] <- NA
  total <- total_abundance(quietly(fit_depletion_sites(catch, p_ratio = 1)))
  expect_identical(findInterval(sum(fish), unlist(total[4:5])), 1L)
})

test_that("a wide spread of capture, or too high a level, gets a warning", {
  withr::local_seed(1)
  catch <- draw_removals(40, 300, plogis(rnorm(40, 0, 2.5)), rep(1, 3))
  expect_warning(
    fit <- fit_depletion_sites(catch, p_ratio = 1), "differ greatly"
  )
  expect_warning(confint(fit, level = 0.9999), "cannot give a level of 99.99%")
})

test_that("no NEON stream's total explodes", {
  neon <- read_field("neon.csv")
  fit <- quietly(fit_depletion_sites(
    catch, data = neon[neon$stream == "ARIK", ],
    by = c("reach", "date", "species"), pass = pass
  ))
  # Release 0.2.0 gave 177 million, for a catch of 5,190.
  expect_lt(total_abundance(fit)$conf.high, 2e5)
})

test_that("coefficients are those of the model matrix, whatever its terms", {
  withr::local_seed(1)
  data <- data.frame(site = 1:90, x = runif(90, 10, 14), gear = letters[1:3])
  formula <- ~ gear * x + I(x^2)
  truth <- c(-8, 0.6, -2.4, 1.2, -0.04, 0, 0.15)
  p <- plogis(drop(model.matrix(formula, data) %*% truth))
  catch <- round(2000 * cbind(p, p * (1 - p), p * (1 - p)^2))
  fit <- fit_depletion_sites(unname(catch), 1, data, "site", NULL, formula, 1)
  found <- head(effects_of(fit), 7)
  expect_named(found, colnames(model.matrix(formula, data)))
  expect_close(predict(fit, data), p, 0.02)
  expect_lt(abs(found[["gearc:x"]] - 0.15), 0.03)
})

test_that("it recovers the effects, and its intervals and total hold", {
  withr::local_seed(2)
  data <- draw_sites(400)
  fit <- shared(data, capture = ~x, p_ratio = 1)
  found <- effects_of(fit)[c("(Intercept)", "x", "sd(series)")]
  expect_lt(max(abs(found - c(0.2, 0.5, 0.4))), 0.1)
  limits <- confint(fit, "N")
  held <- mean(limits[, 1] <= data$fish & data$fish <= limits[, 2])
  expect_true(held > 0.93 && held < 0.99)
  total <- total_abundance(fit)
  expect_close(total$estimate, sum(estimates_of(fit, "N")$estimate))
  expect_identical(findInterval(sum(data$fish), unlist(total[4:5])), 1L)
  expect_lt(anova(shared(data, p_ratio = 1), fit)$p.value[2], 1e-10)
  expect_close(predict(fit, data.frame(x = 1)), plogis(0.7), 0.05)
})

test_that("random intercepts are recovered, and predict a known level", {
  withr::local_seed(3)
  data <- draw_sites(300, 60, sd = 0.2)
  data$crew <- paste(round(4 * data$x))
  fit <- shared(data, capture = ~ (1 | crew), p_ratio = 1)
  expect_gt(effects_of(fit)[["sd(crew)"]], 0.5)
  new <- predict(fit, data.frame(crew = c("4", "-4", "new")), "prediction")
  expect_close(new[1:2, "fit"], plogis(c(0.7, -0.3)), 0.1)
  expect_gt(diff(new[3, -1]), 1.5 * diff(new[1, -1]))
  expect_message(
    fit_depletion_sites(c(a, b), 1, data, "site", capture = ~ (1 | site)) |>
      quietly_warning(),
    "own effect already"
  )
  expect_error(shared(data, capture = ~ (x | crew)), "slopes")
})

test_that("the ratio's doubt does not average away, but marks remove it", {
  withr::local_seed(4)
  data <- draw_sites(300, 60, ratio = 0.6)
  factor <- function(fit) with(total_abundance(fit), conf.high / conf.low)
  expect_gt(factor(shared(data, capture = ~x)), 1.4)
  known <- data$site <= 40
  fit <- shared(
    data, capture = ~x, marked = ifelse(known, fish, NA),
    recaptured = cbind(a, b, c) * known
  )
  expect_lt(factor(fit), 1.2)
  expect_close(exp(effects_of(fit)[["log(p_ratio)"]]), 0.6, 0.1)
  expect_close(total_abundance(fit)$estimate, sum(data$fish), 0.04)
  expect_match(printed(fit), "The marks put")
})

test_that("West Brook's early years calibrate its later ones", {
  brook <- read_field("westbrook.csv")
  brook <- brook[brook$rule == "inside" & brook$truth >= 20, ]
  passes <- unname(as.matrix(brook[c("pass1", "pass2")]))
  early <- brook$year <= 1999
  limits <- confint(quietly(fit_depletion_sites(
    passes, marked = ifelse(early, brook$truth, NA), recaptured = passes * early
  )), "N")
  held <- limits[, 1] <= brook$truth & brook$truth <= limits[, 2]
  expect_gte(mean(held[!early]), 0.88)
})

test_that("every series gets a finite interval, and odd ones a status", {
  withr::local_seed(5)
  data <- draw_sites(40, 80)
  data[1:4, c("a", "b", "c")] <- rbind(0, c(9, NA, NA), 1:3, c(5, 90, 200))
  state <- .Random.seed
  fit <- shared(data, p_ratio = 1)
  expect_identical(.Random.seed, state)
  expect_identical(tidy(fit), tidy(shared(data[40:1, ], p_ratio = 1)))
  expect_true(all(is.finite(confint(fit, level = 0.99))))
  expect_identical(
    glance(fit)$status[1:4], c("no_catch", "ok", "ok", "poor_fit")
  )
  expect_identical(unique(glance(shared(data[5:7, ]))$status), "too_few")
})

test_that("long data give what wide data do", {
  withr::local_seed(6)
  data <- draw_sites(12)
  long <- data.frame(
    data[c("site", "x")], run = rep(1:3, each = 12), n = unlist(data[4:6]),
    row.names = NULL
  )[sample(36), ]
  fit <- fit_depletion_sites(n, 1, long, site, run, capture = ~x)
  expect_identical(confint(fit), confint(shared(data, capture = ~x)))
  expect_identical(tidy(fit)$x, rep(data$x, each = 2))
  expect_close(mean(colSums(simulate(fit, 200, 1))), sum(long$n), 0.05)
  expect_match(printed(summary(fit)), "sd.series")
  for (type in c("estimates", "catchability", "shrinkage", "residuals")) {
    expect_draws(plot(fit, type))
  }
})

test_that("a missing covariate or an impossible mark names its row", {
  withr::local_seed(7)
  data <- draw_sites(12)
  data$x[c(3, 8)] <- NA
  expect_identical(expect_error(shared(data, capture = ~x))$rows, c(3L, 8L))
  kept <- shared(data, capture = ~x, missing_covariates = "keep")
  data$x[c(3, 8)] <- mean(data$x, na.rm = TRUE)
  expect_close(coef(kept), coef(shared(data, capture = ~x)))
  catch <- as.matrix(data[c("a", "b", "c")])
  expect_error(
    shared(data, marked = 1, recaptured = catch), "in all, but only 1"
  )
  expect_error(shared(data, marked = 999, recaptured = catch + 1), "caught")
  expect_error(shared(data, marked = 9), "both")
})

six <- data.frame(
  site = 1:6, crew = 1:3, a = c(80, 60, 55, 41, 52, 30),
  b = c(30, 25, 20, 18, 20, 13), c = NA
)

test_that("the limits of p span those at either end of the ratio's range", {
  at_ratio <- function(ratio) coef(shared(six, p_ratio = ratio))[[2]]
  limits <- confint(shared(six))[2, ]
  expect_lt(limits[[1]], at_ratio(0.5))
  expect_gt(limits[[2]], at_ratio(1))
})

test_that("a random intercept with no effect settles", {
  expect_identical(glance(shared(six, capture = ~ (1 | crew)))$status[1], "ok")
})

test_that("fits that differ in the ratio are not compared", {
  field <- shared(six)
  known <- shared(six, p_ratio = 1)
  expect_refusal(anova(field, known), "`p_ratio`")
  expect_warning(table <- AIC(field, known), "`p_ratio`")
  expect_identical(rownames(table), c("field", "known"))
  expect_no_warning(AIC(field, shared(six, capture = ~crew)))
})

test_that("a series that was not fished has no estimate, nor has its total", {
  fit <- shared(rbind(six, list(0, 1, NA, NA, NA)), p_ratio = 1)
  expect_identical(
    unlist(tidy(fit)[1, c(3, 5, 6)], FALSE, FALSE), c(NA, 0, Inf)
  )
  expect_identical(coef(fit)[-(1:2)], coef(shared(six, p_ratio = 1)))
  totals <- quietly(total_abundance(fit, "crew"))
  expect_identical(is.na(totals$estimate), c(TRUE, FALSE, FALSE))
  expect_identical(is.infinite(totals$conf.high), c(TRUE, FALSE, FALSE))
})

test_that("the ratio learns from pooled catches only, unless there are marks", {
  pooled <- quietly(fit_depletion(c(30, 12), method = "declining"))
  catch <- rbind(matrix(c(5, 2), 6, 2, byrow = TRUE), c(500, NA))
  rows <- tidy(fit_depletion_sites(catch), component = "coefficients")
  expect_close(exp(rows[2, c(2, 4, 5)]), term_of(pooled, "p_ratio"), 0.01)
})

test_that("a new site's covariate must be of the kind fitted", {
  fit <- shared(six, capture = ~crew)
  expect_refusal(predict(fit, data.frame(crew = "2")), "must be numbers")
})

test_that("a series fails its fit test at 5% over all the series", {
  withr::local_seed(3)
  rows <- glance(shared(draw_sites(100, 80), capture = ~x, p_ratio = 1))
  expect_gt(sum(rows$p.value < 0.05), 0)
  expect_false("poor_fit" %in% rows$status)
})

test_that("total biomass is in the unit of the weights", {
  biomass <- function(unit) {
    fit <- shared(six, p_ratio = 1, weight = unit * 1:6)
    unlist(total_abundance(fit)[2, -1])
  }
  expect_close(biomass(1000), 1000 * biomass(1))
})

test_that("a random intercept counts as one parameter", {
  count <- function(capture) glance(shared(six, capture = capture))$npar[1]
  expect_equal(c(count(~1), count(~crew), count(~ (1 | crew))), c(2, 3, 3))
})

test_that("no more marks can be recaptured over the passes than were there", {
  catch <- as.matrix(six[c("a", "b")])
  expect_refusal(
    fit_depletion_sites(catch, marked = 10, recaptured = 0 * catch + 6), "12"
  )
})

test_that("a model too large to hold is refused", {
  crews <- data.frame(site = seq_len(2 * most_shared_parameters), a = 5, b = 2)
  crews$crew <- crews$site %/% 2
  for (capture in c(~ (1 | crew), ~ factor(site))) {
    expect_error(
      shared(cbind(crews, c = 1), capture = capture),
      class = "saiho_error_limit"
    )
  }
})

test_that("fitted catches, residuals and the test's df follow the passes", {
  catch <- matrix(c(5000, 2500, 1250), 12, 3, byrow = TRUE)
  catch[1:3, ] <- rbind(c(5030, 2440, 1280), c(800, 400, NA), 0)
  marked <- rep(c(0, 800), c(11, 1))
  fit <- quietly(fit_depletion_sites(
    catch, marked = marked, recaptured = marked %o% 2^-(1:3), p_ratio = 1
  ))
  present <- coef(fit)[["1:N"]] - c(0, 5030, 7470)
  expect_close(fitted(fit)[1, ], present / 2, 5e-3)
  expect_close(fitted(fit)[2, 1:2], c(800, 400), 0.02)
  chance <- fitted(fit)[1, ] / present
  expect_close(
    residuals(fit, "pearson")[1, ],
    (catch[1, ] - fitted(fit)[1, ]) / sqrt(present * chance * (1 - chance))
  )
  expect_equal(glance(fit)$df[c(1:3, 12)], c(2, 1, 0, 3))
  expect_equal(glance(fit)$nobs[1:3], c(3, 2, 3))
})

test_that("a prediction interval holds a new site's p as often as it says", {
  withr::local_seed(8)
  fit <- shared(draw_sites(250, 300, sd = 0.6), capture = ~x, p_ratio = 1)
  effects <- tidy(fit, 0.8, component = "coefficients")
  limits <- function(kind) {
    qlogis(predict(fit, data.frame(x = 0), kind, level = 0.8)[-1])
  }
  expect_lt(max(abs(limits("confidence") - unlist(effects[1, 4:5]))), 0.005)
  spread <- sqrt(effects_of(fit)[["sd(series)"]]^2 + effects$std.error[1]^2)
  expect_close(diff(limits("prediction")), 2 * qnorm(0.9) * spread, 0.04)
  expect_close(spread, 0.6, 0.15)
})

test_that("the errors of series, effects and totals agree with their limits", {
  withr::local_seed(9)
  fit <- shared(draw_sites(40, 2000), capture = ~x, p_ratio = 1)
  effects <- tidy(fit, 0.9, component = "coefficients")[1:2, ]
  total <- total_abundance(fit, level = 0.9)
  for (rows in list(tidy(fit, 0.9), effects, total)) {
    ratio <- (rows$conf.high - rows$conf.low) / rows$std.error
    expect_close(median(ratio), 2 * qnorm(0.95), 0.08)
  }
})

test_that("the pooled catches have the efforts of their own passes", {
  pooled <- quietly(fit_depletion(c(30, 18), 1:2, method = "declining"))
  fit <- quietly(fit_depletion_sites(matrix(c(5, 3), 6, 2, byrow = TRUE), 1:2))
  rows <- tidy(fit, component = "coefficients")
  expect_close(exp(rows[2, c(2, 4, 5)]), term_of(pooled, "p_ratio"), 0.01)
})

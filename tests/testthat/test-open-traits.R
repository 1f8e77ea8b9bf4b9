draw_sized_fish <- function(fish) {
  data <- data.frame(size = rnorm(fish, 10, 2), site = sample(2, fish, TRUE))
  first <- sample(4, fish, TRUE)
  alive <- logical(fish)
  seen <- matrix(0, fish, 5)
  for (i in 1:5) {
    seen[, i] <- first == i | (alive & runif(fish) < c(0.4, 0.6)[data$site])
    alive <- (alive | first == i) & runif(fish) < plogis(0.3 * data$size - 2)
  }
  cbind(data, ch = do.call(paste0, as.data.frame(seen)), n = 1)
}

sized_fit <- function(data, ...) {
  study <- recaptures_from_histories("ch", "n", data, "site", traits = "size")
  quietly(fit_cjs(study, ...))
}

test_that("the effects agree with the likelihood, fish by fish, in R", {
  withr::local_seed(1)
  data <- draw_sized_fish(150)
  data$n[1:10] <- c(-1, 2)
  seen <- lapply(strsplit(data$ch, ""), function(x) which(x == "1"))
  log_lik <- function(x) {
    sum(mapply(function(seen, size, site, n) {
      cells <- oracle_cells(
        rep(plogis(x[1] + x[2] * size), 5), rep(plogis(x[3] + x[4] * site), 5)
      )
      steps <- cells[cbind(utils::head(seen, -1), seen[-1])]
      abs(n) * sum(log(steps), if (n > 0) log(1 - sum(cells[max(seen), ])))
    }, seen, data$size, data$site - 1, data$n))
  }
  fit <- sized_fit(data, ~size, ~site)
  effects <- tidy(fit, component = "coefficients")
  expect_close(log_lik(effects$estimate), logLik(fit)[1], 1e-9)
  covariance <- solve(-optimHess(effects$estimate, log_lik))
  expect_close(effects$std.error, sqrt(diag(covariance)), 1e-3)
  slope <- vapply(1:4, function(j) {
    step <- 1e-5 * (1:4 == j)
    (log_lik(effects$estimate + step) - log_lik(effects$estimate - step)) / 2e-5
  }, 0)
  expect_lt(max(abs(slope)), 1e-3)
})

test_that("the curve is recovered, predicted and drawn", {
  withr::local_seed(2)
  data <- draw_sized_fish(6000)
  fit <- sized_fit(data, ~size, ~site)
  rows <- predict(fit, data.frame(size = c(7, 13), occasion = 2, site = 1))
  expect_close(rows$estimate, c(plogis(0.1), 0.4, plogis(1.9), 0.4), 0.06)
  expect_close(
    rows$std.error, (rows$conf.high - rows$conf.low) / 3.92, 0.05
  )
  typical <- predict(fit, data.frame(size = mean(data$size)))[1, ]
  expect_close(unlist(typical[c("conf.low", "conf.high")]), confint(fit)[1, ])
  expect_close(sum(fitted(fit)), sum(augment(fit)$recaptured), 0.01)
  expect_lt(anova(sized_fit(data, ~1, ~site), fit)$p.value[2], 1e-10)
  expect_close(cumulative_survival(fit)$estimate[2], coef(fit)[[1]]^2)
  expect_match(printed(summary(fit)), "a fish with size")
  expect_draws(plot(fit, "trait"))
})

test_that("a log gives each fish's trait at tagging, and names one without", {
  log <- data.frame(
    tag = c("a", "b", "a", "c", "b"), day = c(2, 1, 1, 3, 2),
    size = c(12, NA, 10, NA, 9)
  )
  study <- recaptures_from_log(tag, day, data = log, traits = size)
  expect_setequal(as.data.frame(study)$size, c(10, NA))
  error <- expect_error(fit_cjs(study, ~size), "tag \"b\", in row 2")
  expect_identical(error$rows, 2L)
})

test_that("a MARK file's covariates can be kept", {
  path <- saved(c("110 1 0 9.5;", "101 0 1 12;"), name = "a.inp")
  study <- quietly(read_inp(path, traits = "size"))
  expect_identical(as.data.frame(study)$size, c(9.5, 12))
  expect_identical(nrow(study$groups), 2L)
})

test_that("a rate that is known is predicted as such", {
  withr::local_seed(9)
  study <- recaptures_from_histories(
    ch, data = draw_sized_fish(150), traits = "size"
  )
  known <- data.frame(term = "phi", occasion = 2, value = 0.5)
  fit <- quietly(fit_cjs(study, ~size, ~1, known = known))
  rows <- predict(fit, data.frame(size = 10, occasion = 2))
  expect_identical(rows$term, c("phi", "p"))
  expect_identical(rows$estimate[1], 0.5)
})

test_that("newdata must have traits of the kinds that were fitted", {
  fish <- cbind(
    as.data.frame(small_study()), len = 101:118 * 1, sex = c("f", "m")
  )
  study <- recaptures_from_histories(ch, freq, fish, traits = c(len, sex))
  fit <- quietly(fit_cjs(study, ~ len + sex, ~1))
  rates <- function(...) predict(fit, data.frame(...))$estimate
  expect_refusal(rates(len = c("100", "150"), sex = "f"), "must be numbers")
  expect_refusal(rates(len = 100, sex = 1), "a value that was fitted")
  expect_identical(
    rates(len = 100, sex = factor("m")), rates(len = 100L, sex = "m")
  )
})

test_that("a dispersion scales the errors of effects, rates and predictions", {
  withr::local_seed(3)
  data <- draw_sized_fish(400)
  errors <- function(dispersion) {
    fit <- sized_fit(data, ~size, ~site, dispersion = dispersion)
    c(
      tidy(fit, component = "coefficients")$std.error,
      na.omit(tidy(fit)$std.error),
      predict(fit, data.frame(size = 12))$std.error
    )
  }
  expect_close(errors(4), 2 * errors(1))
})

test_that("a prediction is the effects' line, over its interval's length", {
  withr::local_seed(4)
  study <- recaptures_from_histories(
    "ch", data = draw_sized_fish(400), time = c(0, 1, 3, 4, 5), traits = "size"
  )
  fit <- quietly(fit_cjs(study, ~size, ~1))
  intercept <- tidy(fit, 0.8, component = "coefficients")[1, ]
  rows <- predict(fit, data.frame(size = 0), level = 0.8)
  rows <- rows[rows$term == "phi", ][1:2, ]
  numbers <- c("estimate", "conf.low", "conf.high")
  chances <- plogis(unlist(intercept[numbers]))
  expect_close(rows[numbers], rbind(chances, chances^2))
  phi <- chances[[1]]
  expect_close(
    rows$std.error, c(1, 2 * phi) * phi * (1 - phi) * intercept$std.error
  )
})

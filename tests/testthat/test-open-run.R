test_that("the dipper's run is that of marked::crm(model = 'JS')", {
  dipper <- read_mark_example("dipper.inp", c("male", "female"))
  study <- recaptures_from_histories(ch, freq, dipper)
  fit <- quietly(fit_jolly_seber(study, "ml", survival = ~1, capture = ~1))
  expect_close(quietly(total_abundance(fit))$estimate, 309.0, 0.005)
})

test_that("the run is recovered, and so are the fish that came and went", {
  withr::local_seed(1)
  joining <- c(4000, 9000, 12000, 6000, 2000)
  study <- as_study(draw_population(joining, 0.5, 0.4))
  fit <- quietly(fit_jolly_seber(study, "ml", survival = ~1, capture = ~1))
  total <- quietly(total_abundance(fit))
  expect_identical(findInterval(sum(joining), unlist(total[4:5])), 1L)
  gross <- joining[1] + sum(joining[-1]) * log(0.5) / (0.5 - 1)
  whole <- expect_silent(total_abundance(fit, between = TRUE))
  expect_close(whole$estimate, gross, 0.03)
  both <- format_number(c(total$estimate, whole$estimate))
  expect_message(total_abundance(fit), paste(both, collapse = " to "))
})

test_that("with free rates, capture at the ends is taken as certain", {
  withr::local_seed(2)
  population <- draw_population(c(900, 700, 800, 600), 0.7, c(1, 0.5, 0.5, 1))
  study <- as_study(population)
  fit <- quietly(fit_jolly_seber(study))
  said <- conditions_of(total_abundance(fit, between = TRUE))
  expect_match(conditionMessage(said[[1]]), "certain, on occasion 1 and 4")
  share <- sum(study$caught[c(1, 4)]) / sum(study$caught)
  expect_s3_class(said[[2]], "saiho_warning")
  expect_match(conditionMessage(said[[2]]), format_percent(share))
  total <- quietly(total_abundance(fit))
  expect_identical(findInterval(3000, unlist(total[4:5])), 1L)
})

test_that("the run's standard error agrees with its limits, if overdispersed", {
  total <- quietly(total_abundance(
    fit_jolly_seber(jolly, "ml", survival = ~1, capture = ~1, dispersion = 4)
  ))
  expect_close(total$std.error, (total$conf.high - total$conf.low) / 3.92, 0.02)
})

test_that("nearly empty occasions at either end add only their own fish", {
  run <- function(history, count, ...) {
    study <- recaptures_from_histories(history, count)
    quietly(total_abundance(fit_jolly_seber(study), ...))$estimate
  }
  core <- c("100", "110", "101", "111", "010", "011", "001")
  count <- c(60, 25, 8, 7, 90, 30, 50)
  early <- c("10000", "01000", paste0("00", core))
  late <- c("00010", "00001", paste0(core, "00"))
  expect_close(run(early, c(-2, 2, count)), 365, 0.01)
  for (between in c(FALSE, TRUE)) {
    alone <- run(core, count, between = between)
    for (padded in list(early, late)) {
      expect_close(run(padded, c(-2, 2, count), between = between), alone + 4)
    }
  }
})

test_that("no message is given where few fish come and go", {
  withr::local_seed(3)
  study <- as_study(draw_population(c(900, 100, 100, 100), 0.95, 0.5))
  fit <- quietly(fit_jolly_seber(study, "ml", survival = ~1, capture = ~1))
  expect_silent(total_abundance(fit))
})

test_that("an occasion that caught nothing does not leave the run unknown", {
  core <- c("100", "110", "101", "111", "010", "011", "001")
  run <- function(history) {
    study <- recaptures_from_histories(history, c(60, 25, 8, 7, 90, 30, 50))
    quietly(total_abundance(fit_jolly_seber(study)))
  }
  expect_close(run(sub("(.)$", "0\\1", core))[-1], run(core)[-1], 1e-4)
})

test_that("the run's standard error is its error over repeated studies", {
  withr::local_seed(4)
  joining <- c(300, 100, 100, 100)
  study <- draw_studies(300, joining, 0.8, 0.6)$study
  fit <- quietly(fit_jolly_seber(study, "ml", survival = ~1, capture = ~1))
  totals <- quietly(total_abundance(fit, "run"))
  expect_close(
    sqrt(mean(totals$std.error^2)), sqrt(mean((totals$estimate - 600)^2)), 0.1
  )
})

test_that("capture is taken as certain only where the run needs it", {
  withr::local_seed(5)
  study <- as_study(draw_population(c(900, 300, 300, 300), 0.7, 0.5))
  said <- function(capture) {
    fit <- quietly(fit_jolly_seber(study, "ml", capture = capture))
    conditions_of(total_abundance(fit, between = TRUE))
  }
  expect_length(said(~1), 0)
  expect_match(
    conditionMessage(said(~time)[[1]]), "occasion 1 and 4.*little of this"
  )
  late <- recaptures_from_histories(
    c("1000", "0100", "0110", "0101", "0111", "0010", "0011", "0001"),
    c(-5, 60, 25, 8, 7, 90, 30, 50)
  )
  fit <- quietly(fit_jolly_seber(late, "ml", capture = ~1))
  first <- conditionMessage(conditions_of(total_abundance(fit))[[1]])
  expect_match(first, "taken as certain")
  expect_no_match(first, "little of this")
})

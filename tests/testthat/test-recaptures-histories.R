test_that("a few histories tally as they do by hand", {
  study <- recaptures_from_histories(
    c("110", "101", "111", "010", "110", "001"), c(5, 3, 2, 7, -1, 4)
  )
  expect_close(study$caught, c(11, 15, 9))
  expect_close(study$released, c(11, 14, 9))
  expect_close(study$recaptured, c(0, 0, 0, 8, 0, 0, 3, 2, 0))
  expect_close(study$newly_marked$released, c(11, 7, 4))
  expect_close(study$newly_marked$recaptured, c(0, 0, 0, 8, 0, 0, 3, 0, 0))
})

test_that("the tally agrees with counting fish by fish", {
  withr::local_seed(21)
  population <- draw_population(c(300, rep(60, 7)), 0.8, 0.4, kept = 0.1)
  study <- as_study(population)
  expect_close(
    c(list(study$caught, study$released), occasion_counts(study)),
    oracle_counts(population), 0
  )
})

test_that("strings, factors and columns of every kind are one study", {
  text <- c("110", "101", "011")
  bits <- rbind(c(1, 1, 0), c(1, 0, 1), c(0, 1, 1))
  expected <- recaptures_from_histories(text)
  for (history in list(factor(text), bits, bits == 1, as.data.frame(bits))) {
    expect_identical(recaptures_from_histories(history), expected)
  }
  columns <- as.data.frame(bits)
  named <- recaptures_from_histories(names(columns), data = columns)
  expect_identical(named, expected)
})

test_that("groups are tallied apart, and come back as ch and freq", {
  fish <- data.frame(
    sex = c("m", "f", "m", "m", "f"), ch = c("110", "011", "110", "110", "100"),
    freq = c(2, 3, 4, -1, 5)
  )
  study <- recaptures_from_histories(ch, freq, fish, by = "sex")
  expect_close(study$caught, c(5, 3, 3, 7, 7, 0))
  expect_identical(as.data.frame(study), data.frame(
    sex = c("f", "f", "m", "m"), ch = c("011", "100", "110", "110"),
    freq = c(3, 5, 6, -1)
  ))
  expect_message(recaptures_from_histories(ch, data = fish), "count = freq")
  expect_refusal(as.data.frame(jolly), "keeps no histories")
})

test_that("counts past 2^31 are tallied exactly", {
  study <- recaptures_from_histories(c("11", "10"), c(3e9, 1))
  expect_close(study$caught, c(3e9 + 1, 3e9), 0)
})

test_that("histories that cannot be true name their row", {
  expect_snapshot(error = TRUE, {
    recaptures_from_histories(c("110", "1010", "011"))
    recaptures_from_histories(c("110", "1.1"))
    recaptures_from_histories(c("110", "000"))
    recaptures_from_histories(c(110, 11))
    recaptures_from_histories(rbind(c(1, 0), c(2, 1)))
    recaptures_from_histories(rbind(c(1, 0), c(0, 0)))
    recaptures_from_histories(c("110", "011"), count = c(1, 0.5))
  })
})

test_that("a code of 2 gets the hint about removed fish", {
  expect_refusal(recaptures_from_histories(c("120", "011")), "negative `count`")
})

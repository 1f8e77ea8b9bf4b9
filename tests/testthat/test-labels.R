test_that("labels that only look apart are reported wherever they split", {
  for (twin in c("ｓｔ．１", "ST.1", "st. 1", "st.01")) {
    labels <- rep(c("st.1", twin), each = 2)
    data <- data.frame(label = labels, eels = c(90, 30), day = 1:2)
    said <- "\"st.1\" (row 1) and"
    expect_message(fit_depletion(eels, 1, data, label), said, fixed = TRUE)
    expect_message(tally_catches(day, label, data), "one species")
    expect_message(recaptures_from_log(label, day, data = data), "one fish")
  }
  expect_silent(
    mention_lookalikes(c("1.1", "1.10", "1.01", "10", "1"), "x", "y")
  )
})

test_that("an unused count or effort is pointed out in any case or language", {
  for (name in c("Count", "尾数", "個体数")) {
    log <- stats::setNames(data.frame(1:2, 5), c("pass", name))
    expect_message(
      tally_catches(pass, data = log), paste("count =", name), fixed = TRUE
    )
  }
  for (name in c("EFFORT", "Effort (min)", "努力量")) {
    survey <- stats::setNames(data.frame(c(90, 20), 2:1), c("n", name))
    expect_message(fit_depletion(n, data = survey), name, fixed = TRUE)
  }
})

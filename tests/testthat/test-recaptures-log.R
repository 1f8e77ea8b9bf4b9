log <- data.frame(
  tag = c("A", "B", "A", "C", "B", "C"), week = c(1, 1, 2, 2, 3, 3)
)

histories_of <- function(...) as.data.frame(recaptures_from_log(...))$ch

test_that("a shuffled log tallies as its histories do", {
  withr::local_seed(22)
  population <- draw_population(c(200, rep(40, 11)), 0.8, 0.4, kept = 0.1)
  captures <- which(population$seen, arr.ind = TRUE)
  captures <- captures[sample(nrow(captures)), ]
  fish <- captures[, "row"]
  last <- captures[, "col"] == max.col(population$seen, "last")[fish]
  study <- recaptures_from_log(
    fish, paste("week", captures[, "col"]), !last | population$count[fish] > 0
  )
  parts <- c("time", "caught", "released", "recaptured", "newly_marked")
  expect_identical(study[parts], as_study(population)[parts])
  expect_identical(study$occasion, paste("week", 1:12))
})

test_that("dates and times keep their labels, and count in days", {
  day <- as.Date("2020-06-01") + c(0, 7, 21)[log$week]
  for (occasion in list(day, as.POSIXct(day), format(day))) {
    study <- recaptures_from_log(log$tag, occasion)
    expect_identical(study$occasion, unique(occasion))
    expect_identical(diff(study$time), c(7, 14))
  }
  timed <- recaptures_from_log(tag, week, data = log, time = c(0, 1, 5))
  expect_identical(timed$time, c(0, 1, 5))
})

test_that("an occasion that caught nothing is kept if it is listed", {
  late <- c(1, 2, 4)[log$week]
  with_gap <- c("0101", "1001", "1100")
  expect_identical(histories_of(log$tag, late, occasions = 1:4), with_gap)
  expect_identical(histories_of(log$tag, factor(late, 1:4)), with_gap)
  expect_message(recaptures_from_log(log$tag, late), "jumps from 2 to 4")
  expect_refusal(histories_of(log$tag, late, occasions = 1:3), "row 5 is \"4\"")
})

test_that("an order that the user gives is never overridden", {
  winter <- c(11, 12, 1)
  month <- winter[log$week]
  expected <- histories_of(tag, week, data = log)
  expect_identical(histories_of(log$tag, month, occasions = winter), expected)
  expect_identical(histories_of(log$tag, ordered(month, winter)), expected)
  expect_refusal(histories_of(log$tag, factor(month, winter)), "go against")
})

test_that("labels that may not be the times meant are mentioned", {
  coded <- c(202311, 202312, 202401)[log$week]
  expect_message(recaptures_from_log(log$tag, coded), "looks like dates")
  clock <- as.POSIXct("2020-06-01 09:00", "UTC") + 3600 * 1:6
  expect_message(recaptures_from_log(log$tag, clock), "occasion of its own")
  by_row <- recaptures_from_log(tag, week, data = log, time = week^2)
  expect_identical(by_row$time, c(1, 4, 9))
})

test_that("a tag seen twice on one occasion counts once, with a message", {
  expect_message(
    study <- recaptures_from_log(tag, week, data = log[c(1:6, 3), ]),
    "1 row repeats.*tag \"A\", in row 7, on occasion 2",
    class = "saiho_message"
  )
  expect_identical(study, recaptures_from_log(tag, week, data = log))
})

test_that("unmarked fish that were kept need no tag", {
  kept <- rbind(log, data.frame(tag = c(NA, NA, ""), week = 2))
  study <- recaptures_from_log(tag, week, tag %in% LETTERS, kept)
  expect_close(study[c("caught", "released")], c(2, 5, 2, 2, 2, 2))
  expect_refusal(recaptures_from_log(tag, week, data = kept), "row 7 is NA")
})

test_that("a tag belongs to its group", {
  ponds <- cbind(rbind(log, log), pond = rep(1:2, each = 6))
  expect_message(
    study <- recaptures_from_log(tag, week, data = ponds, by = "pond"),
    "3 tags are in more than one group"
  )
  expect_close(study$caught, rep(2, 6))
})

test_that("tags are compared as they were written", {
  expect_identical(histories_of(c("007", "7"), 1:2), c("01", "10"))
  expect_refusal(histories_of(c("A1", "A1 "), 1:2), "only by spaces")
})

test_that("a fish seen after it was removed is named", {
  expect_refusal(
    recaptures_from_log(tag, week, c(TRUE, FALSE, rep(TRUE, 4)), log),
    "tag \"B\", in row 5, is seen on occasion 3, but was not released on 1"
  )
  expect_refusal(recaptures_from_log(tag, week, "yes", log), "TRUE or FALSE")
  expect_refusal(recaptures_from_log(1:501, 1:501), "Join nearby captures")
})

test_that("tags that a spreadsheet has rounded are refused", {
  expect_refusal(
    recaptures_from_log(rep("9.85121E+14", 2), 1:2), "lost its last digits"
  )
})

table <- saiho_data("jolly")
lower <- as.matrix(table[-(1:3)])

from_cells <- function(cells, caught = table$caught,
                       released = table$released) {
  recaptures_from_table(caught, released, cells)
}

test_that("the margins are those of Kato's Tables 1 to 3", {
  counts <- occasion_counts(jolly)
  expect_close(
    counts$marked, c(0, 10, 37, 56, 53, 77, 112, 86, 110, 84, 77, 72, 95)
  )
  expect_close(
    counts$seen_again, c(24, 80, 70, 71, 109, 101, 108, 99, 70, 58, 44, 35, 0)
  )
  expect_close(
    counts$missed, c(0, 14, 57, 71, 89, 121, 110, 132, 121, 107, 88, 60, 0)
  )
})

test_that("either triangle is read, with or without its empty row and column", {
  for (cells in list(lower, cbind(lower, NA), lower[-1, ], table[-(1:3)])) {
    zeros <- replace(cells, is.na(cells), 0)
    for (layout in list(cells, t(cells), zeros, t(zeros))) {
      expect_identical(from_cells(layout), jolly)
    }
  }
  named <- recaptures_from_table(caught, released, colnames(lower), table)
  expect_identical(named, jolly)
})

test_that("a first occasion can be only a release", {
  shijiki <- field_studies$shijiki
  expect_identical(shijiki$release_only, TRUE)
  expect_identical(total_captures(shijiki), 13383)
  expect_identical(diff(shijiki$time), c(2, 1, 1, 1, 1, 5, 3, 4, 4, 9, 10))
  none <- from_cells(lower, caught = replace(table$caught, 1, 0))
  expect_identical(none$release_only, TRUE)
})

test_that("a blank is accepted only where it cannot matter", {
  expect_identical(
    from_cells(lower, released = c(table$released[-13], NA)), jolly
  )
  empty <- from_cells(rbind(NA, NA, c(4, NA)), c(20, 0, 15), c(20, 0, 0))
  expect_identical(sum(empty$recaptured), 4)
  expect_refusal(
    from_cells(replace(lower, 4, NA)), "occasion 4, last caught on 1, is NA"
  )
  expect_refusal(
    from_cells(lower, replace(table$caught, 3, NA)), "occasion 3 is NA"
  )
})

test_that("stacked tables are groups", {
  ohara <- saiho_data("ohara")
  doubled <- ohara
  doubled[-1] <- 2 * ohara[-1]
  both <- cbind(
    reef = rep(c("south", "north"), each = 8), rbind(doubled, ohara)
  )
  study <- recaptures_from_table(
    caught, released,
    data = both, by = "reef", time = 10 * occasion
  )
  expect_identical(study$groups$reef, c("north", "south"))
  expect_identical(
    study$recaptured[, , 1], field_studies$ohara$recaptured[, , 1]
  )
  expect_identical(study$recaptured[, , 2], 2 * study$recaptured[, , 1])
  expect_identical(study$time, 10 * 1:8)
  expect_refusal(
    recaptures_from_table(caught, released, data = both[-1, ], by = "reef"),
    "8 (reef north) and another 7 (reef south)"
  )
})

test_that("a table that cannot be true names the occasion", {
  expect_snapshot(error = TRUE, {
    from_cells(lower, released = replace(table$released, 3, 60))
    from_cells(lower, released = replace(table$released, 3, 170))
    from_cells(lower, replace(table$caught, 13, 90))
    from_cells(replace(lower, 2, 10.5))
    from_cells(replace(lower, 14, 3))
    from_cells(lower[, 1:5])
  })
})

test_that("times must increase, one for each occasion", {
  timed <- function(time) {
    recaptures_from_table(caught, released, data = table, time = time)
  }
  expect_refusal(timed(rep(1, 12)), "not the intervals between them")
  expect_refusal(timed(c(1:12, 12)), "must increase, but occasion 13")
  expect_refusal(recaptures_from_table(5, 5, matrix(0)), "from 2 to 500")
})

# 100 fish are marked, and 20 of them are among the next 100 caught.
with_no_tag <- function(value, ...) {
  recaptures_from_log(c(1:100, 1:20, rep(value, 80)), rep(1:2, each = 100), ...)
}
chapman <- 101 * 101 / 21 - 1

test_that("a word for no tag is a fish of its own in each row", {
  words <- c(
    "none", "NONE ", "no tag", "Untagged", "\u306a\u3057", "not tagged"
  )
  for (word in words) {
    expect_message(study <- with_no_tag(word), "80 rows are each taken as a")
    expect_close(coef(fit_petersen(study)), chapman)
  }
})

test_that("a sign that may mean no tag is asked about", {
  for (sign in list("-", 0, "0", "?", "N/A", "unknown", "\u30fc")) {
    expect_error(with_no_tag(sign), "untagged", class = "saiho_error_ambiguous")
    study <- expect_silent(with_no_tag(sign, untagged = sign))
    expect_close(coef(fit_petersen(study)), chapman)
  }
  said <- conditions_of(with_no_tag("-", untagged = 0))
  expect_match(conditionMessage(said[[1]]), "may mean no tag")
  for (code in list("sin marca", -99)) {
    expect_warning(suppressMessages(with_no_tag(code)), "may mean no tag")
  }
  expect_close(coef(fit_petersen(with_no_tag(1e5, untagged = 1e5))), chapman)
})

test_that("a missing tag is refused with the same remedy", {
  for (blank in list(NA, "")) {
    expect_refusal(with_no_tag(blank), "`untagged = NA`")
    expect_close(coef(fit_petersen(with_no_tag(blank, untagged = NA))), chapman)
  }
})

test_that("real tags stay tags", {
  study <- expect_silent(recaptures_from_log(c(0:3, 0:1), rep(1:2, c(4, 2))))
  expect_identical(study$recaptured[1, 2, 1], 2)
  study <- quietly(with_no_tag("Nil", untagged = character()))
  expect_identical(study$caught[2], 21)
})

test_that("untagged fish are caught, but are no releases", {
  expect_message(
    study <- recaptures_from_log(c(1, 2, 0, 0, 1, 0), rep(1:2, c(4, 2)),
      untagged = 0
    ),
    "2 were let go before the last occasion"
  )
  expect_close(study[c("caught", "released")], c(4, 2, 2, 1))
})

test_that("PIT codes with and without their dot may be one fish", {
  pairs <- list(
    c("3DD.003BC95A1F", "3DD003BC95A1F"),
    c("900.226000123450", "900226000123450"),
    c(900.22600012345, 900226000123450)
  )
  for (tags in pairs) {
    expect_message(recaptures_from_log(tags, 1:2), "may be one fish")
  }
  expect_silent(recaptures_from_log(c("1.23", "123", "12.3"), c(1, 2, 2)))
})

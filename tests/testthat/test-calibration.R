# A slice of inst/bench/calibration.R: surveys of random design, in every
# family.

for (family in names(bench$designs)) {
  test_that(paste("random designs are covered, with sound limits:", family), {
    withr::local_seed(1)
    surveys <- switch(family,
      region = 2, sites = , returns = , season = , trap = 8, 25
    )
    each <- replicate(surveys, bench$designs[[family]]()$rows, FALSE)
    rows <- do.call(rbind, each)
    expect_false(any(is.nan(c(rows$estimate, rows$low, rows$high))))
    expect_true(all(rows$low <= rows$estimate, na.rm = TRUE))
    expect_true(all(rows$estimate <= rows$high, na.rm = TRUE))
    # Limits in whole fish can each lose one to rounding.
    expect_true(all(rows$high <= 1.02 * rows$members + 2, na.rm = TRUE))
    covered <- vapply(each, function(rows) {
      with(
        rows[!rows$warned, ], mean(low <= truth & truth <= high, na.rm = TRUE)
      )
    }, 0)
    expect_gte(mean(covered, na.rm = TRUE), 0.85)
  })
}

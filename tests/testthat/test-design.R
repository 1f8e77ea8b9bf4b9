test_that("groups are independent only if no parameter reaches two", {
  cells <- expand.grid(time = 1:3, site = c("a", "b", "c"))
  cells$river <- cells$site == "b"
  sets <- function(...) {
    designs <- lapply(list(...), function(formula) {
      new_design(model.matrix(formula, cells), rep(TRUE, 9))
    })
    independent_sets(designs, as.integer(cells$site))
  }
  expect_identical(sets(~ site * time, ~site), 1:3)
  expect_identical(sets(~ site * time, ~1), rep(1L, 3))
  expect_identical(sets(~ site + time), rep(1L, 3))
  expect_identical(sets(~ site + river:time), c(1L, 2L, 1L))
  # Only site b has a parameter, so the others cannot be fitted alone.
  expect_identical(sets(~ 0 + as.double(river)), rep(1L, 3))
})

model_of <- function(marked, caught, recaptured, fished, formula, data) {
  columns <- rlang::quos(
    marked = marked, caught = caught, recaptured = recaptured, time = NULL,
    fished = fished
  )
  input <- stratified_input(columns, NULL, rlang::quo(NULL))
  input$variables <- trap_variables(formula, data, input)
  run <- run_of_group(input, 1)
  stratified_model(run, efficiency_design(run, formula))
}

back <- rbind(c(4, 2, 1, 0, 0), c(1, 7, 5, 0, 2), 0, c(0, 0, 0, 0, 6))
model <- model_of(
  c(60, 90, 0, 80), c(9, 140, 75, NA, 8), back, c(1, 0.6, 1, 1, 0.1),
  ~ flow + side,
  data.frame(flow = c(1, 4, 2, NA, 3), side = c("a", "b", "a", "b", "c"))
)

test_that("the gradient is that of the log posterior", {
  withr::local_seed(1)
  at <- function(theta) .Call(C_stratified_posterior, model, theta)
  for (i in 1:3) {
    theta <- rnorm(100, 0, 0.5)
    gradient <- at(theta)$gradient
    numerical <- vapply(seq_along(gradient), function(j) {
      step <- replace(0 * theta, j, 1e-5)
      (at(theta + step)$log_density - at(theta - step)$log_density) / 2e-5
    }, 0)
    expect_equal(gradient, numerical, tolerance = 1e-6)
  }
})

test_that("marks meet the trap as far as it ran, and all do at no delay", {
  exposure <- matrix(model$exposure, 3, byrow = TRUE)
  # The delays are from -1 to 3, and the third release had no marks.
  expect_identical(exposure, rbind(
    c(0, 1, 0.6, 1, 0), c(1, 1, 1, 0, 0.1), c(1, 0, 0.1, 0, 0)
  ))
})

test_that("the size of the run is its smoothed rate of catch", {
  strata <- new_table(list(
    unmarked = c(3, 40, 0, 90, 20, 5, 1, 0), duration = rep(7, 8),
    fished = c(1, 0.5, 0, 1, 1, 1, 1, 0)
  ))
  expect_close(
    run_size(strata), oracle_run_size(strata$unmarked, strata$fished), 0.01
  )
})

test_that("a model that is too large is refused", {
  back <- matrix(1, 110, 110)
  expect_refusal(
    trap_fit(rep(500, 110), rep(500, 110), back), "too many releases"
  )
})

# The tracer alone, on shapes whose contours are known from algebra.

# `terms` holds a row of (power of x, power of y, coefficient) for each term.
trace_shape <- function(terms, level, x, y = x, refine = TRUE) {
  coefficients <- matrix(0, max(terms[, 1]) + 1, max(terms[, 2]) + 1)
  coefficients[terms[, 1:2, drop = FALSE] + 1] <- terms[, 3]
  request <- list(x = x, y = y, level = level, refine = refine)
  curves <- as.data.frame(.Call(C_contour_polynomial, coefficients, request))
  unname(split(curves[c("x", "y")], curves$piece))
}

circle <- rbind(c(2, 0, 1), c(0, 2, 1))
saddle <- rbind(c(1, 1, 1))
# (x^2 - 1)^2 + y^2: pits at x = -1 and 1, with a pass of height 1 between.
two_pits <- rbind(c(4, 0, 1), c(2, 0, -2), c(0, 0, 1), c(0, 2, 1))

is_closed <- function(curve) all(curve[1, ] == curve[nrow(curve), ])

# Positive if the curve runs anticlockwise.
signed_area <- function(curve) {
  n <- nrow(curve)
  sum(curve$x[-n] * curve$y[-1] - curve$x[-1] * curve$y[-n]) / 2
}

nodes <- function(cells, reach = 2) seq(-reach, reach, length.out = cells + 1)

test_that("a circle is one closed curve, in order and on the level", {
  curves <- trace_shape(circle, 1.7, nodes(61))
  expect_length(curves, 1)
  curve <- curves[[1]]
  expect_true(is_closed(curve))
  expect_lt(max(abs(curve$x^2 + curve$y^2 - 1.7)), 1e-10)
  turns <- diff(atan2(curve$y, curve$x)) %% (2 * pi)
  expect_close(sum(turns), 2 * pi, 1e-12)
  expect_close(signed_area(curve), 1.7 * pi, 1e-3)
})

test_that("a hill is traced clockwise, to keep low ground on the left", {
  hill <- cbind(circle[, 1:2], -1)
  expect_close(signed_area(trace_shape(hill, -1, nodes(61))[[1]]), -pi, 1e-3)
})

test_that("without refining, crossings are linear between nodes", {
  curve <- trace_shape(circle, 1, c(-2, 0, 2), refine = FALSE)[[1]]
  expect_identical(abs(curve$x) + abs(curve$y), rep(0.5, 5))
})

test_that("a curve through the nodes has no repeated vertices", {
  curve <- trace_shape(circle, 25, as.double(-6:6))[[1]]
  expect_true(is_closed(curve))
  expect_true(all(c("3 4", "5 0", "-4 -3") %in% paste(curve$x, curve$y)))
  expect_identical(anyDuplicated(curve[-1, ]), 0L)
})

test_that("a curve that leaves the window is open, and ends on its border", {
  curves <- trace_shape(circle, 1.5, nodes(20, reach = 1))
  expect_length(curves, 4)
  for (curve in curves) {
    ends <- abs(as.matrix(curve[c(1, nrow(curve)), ]))
    expect_close(apply(ends, 1, sort), rep(c(sqrt(0.5), 1), 2), 1e-9)
  }
})

test_that("a cell crossed on all four sides is split the right way", {
  for (level in c(-0.01, 0.01)) {
    for (cells in c(1, 7)) {
      curves <- trace_shape(saddle, level, nodes(cells))
      expect_length(curves, 2)
      # Each branch of a hyperbola keeps to its own quadrant.
      for (curve in curves) {
        expect_identical(nrow(unique(sign(curve))), 1L)
        expect_close(curve$x * curve$y, rep(level, nrow(curve)), 1e-8)
      }
    }
  }
})

test_that("two pits are two pieces until the level tops the pass", {
  apart <- trace_shape(two_pits, 0.9, nodes(80))
  expect_identical(vapply(apart, is_closed, TRUE), c(TRUE, TRUE))
  tips <- sqrt(1 + c(-1, 1) * sqrt(0.9))
  expect_close(lapply(apart, function(x) range(x$x)), c(-rev(tips), tips), 1e-9)
  expect_length(trace_shape(two_pits, 1.1, nodes(80)), 1)
})

test_that("a level that the surface never meets gives no curve", {
  expect_length(trace_shape(circle, -1, nodes(10)), 0)
  expect_length(trace_shape(circle, 0, nodes(10)), 0)
  expect_length(trace_shape(circle, 99, nodes(10)), 0)
})

test_that("random surfaces give the curves of contourLines()", {
  withr::local_seed(11)
  powers <- as.matrix(expand.grid(0:3, 0:3))
  x <- nodes(90)
  y <- nodes(70)
  # The same set of points in each piece, whatever their order.
  in_order <- function(curves) {
    points <- lapply(curves, function(curve) {
      vertices <- unique(round(cbind(curve$x, curve$y), 9))
      vertices[order(vertices[, 1], vertices[, 2]), ]
    })
    points[order(vapply(points, sum, 0))]
  }
  for (i in 1:20) {
    terms <- cbind(powers, rnorm(16))
    heights <- outer(x, 0:3, `^`) %*% matrix(terms[, 3], 4) %*%
      t(outer(y, 0:3, `^`))
    level <- mean(heights)
    expect_equal(
      in_order(trace_shape(terms, level, x, y, refine = FALSE)),
      in_order(grDevices::contourLines(x, y, heights, levels = level))
    )
  }
})

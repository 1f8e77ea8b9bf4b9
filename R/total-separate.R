# The total of series that were fitted separately, and so are independent.

# The method of variance estimates recovery adds the distances from each
# estimate to its limits in quadrature. Two things that matter little to one
# series matter to a sum. The sum is more nearly normal than its members, so
# each keeps only as much of its skew as its share of the variance. And their
# `bias` adds up, so the limit on that side moves out by it. `rows` are the
# members' estimates.
add_separate <- function(fit, rows, set, weight, level, bias = NULL) {
  add <- function(x) weighted_sums(x, set, weight)
  add_squares <- function(x) sqrt(add(weight * x^2))
  z <- stats::qnorm((1 + level) / 2)
  # A member with no finite estimate adds its lower limit.
  centre <- ifelse(is.finite(rows$estimate), rows$estimate, rows$conf.low)
  below <- centre - rows$conf.low
  above <- rows$conf.high - centre
  normal <- normal_distance(z * rows$std.error, below, above)
  share <- (weight * normal)^2 / add_squares(normal)[set]^2
  share[!is.finite(share)] <- 1
  distance <- function(own) {
    add_squares(ifelse(is.finite(own), normal + share * (own - normal), own))
  }
  bias <- bias %||% bias_from_skew(below, above, z)
  bias <- add((1 - share) * replace(bias, is.na(bias), 0))
  # No total can lie beyond the sum of its members' limits.
  list(
    estimate = add(rows$estimate), std.error = add_squares(rows$std.error),
    conf.low = pmax(
      add(rows$conf.low), add(centre) - distance(below) - pmax(0, bias)
    ),
    conf.high = pmin(
      add(rows$conf.high), add(centre) + distance(above) - pmin(0, bias)
    )
  )
}

# The half-width that a symmetric interval would have. A standard error can be
# missing or misleading near a boundary, so it is kept between the two
# distances.
normal_distance <- function(by_error, below, above) {
  lacking <- !is.finite(by_error)
  by_error[lacking] <- ((below + above) / 2)[lacking]
  kept <- pmin(pmax(by_error, pmin(below, above)), pmax(below, above))
  ifelse(is.finite(kept), kept, below)
}

# By the Cornish-Fisher expansion, the mean of an estimate that is as often too
# high as too low lies this far above the truth.
bias_from_skew <- function(below, above, z) {
  pmin((above - below) / (2 * z^2), below)
}

# Under the declining method the series share an error, so their limits add.
add_limits <- function(rows, set, weight) {
  numbers <- rows[c("estimate", "std.error", "conf.low", "conf.high")]
  lapply(numbers, weighted_sums, set, weight)
}

# A member of no weight adds nothing, even if its `x` is infinite.
weighted_sums <- function(x, set, weight) {
  sum_by(ifelse(weight == 0, 0, weight * x), set, max(set))
}

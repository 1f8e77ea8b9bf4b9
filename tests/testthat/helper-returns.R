otsuchi <- saiho_data("otsuchi")
table_2 <- saiho_data("otsuchi-printed")
chum <- c("2" = 0.058, "3" = 0.343, "4" = 0.536, "5" = 0.063)

estimate_parts <- c("estimate", "std.error", "conf.low", "conf.high")

returned <- function(fit, broods = NULL, column = "estimate") {
  rows <- tidy(fit)
  rows <- rows[rows$term == "returned", ]
  rows[match(broods %||% rows$brood, rows$brood), column]
}

# The mean of what `extract` takes from a fit that is run again many times. Each
# horizon uses other random numbers.
mean_of_runs <- function(fit, extract) {
  rowMeans(sapply(1:12, function(horizon) {
    fit$settings$horizon <- horizon
    unlist(extract(new_returns_fit(fit)))
  }))
}

# Broods 1, 2, ... of the given sizes, each split by its row of `shares`.
# Returns the years that no other brood reaches, and their fish `at_age`.
make_river <- function(sizes, shares, ages = 2:5) {
  year <- seq(1 + max(ages), length(sizes) + min(ages))
  fish <- sizes * shares
  at_age <- sapply(seq_along(ages), function(j) fish[year - ages[j], j])
  colnames(at_age) <- ages
  list(year = year, returns = rowSums(at_age), at_age = at_age, sizes = sizes)
}

draw_river <- function(broods, steadiness = 20) {
  split <- stats::rgamma(4 * broods, steadiness * chum)
  shares <- prop.table(matrix(split, broods, byrow = TRUE), 1)
  make_river(10000 * exp(stats::rnorm(broods, sd = 0.7)), shares)
}

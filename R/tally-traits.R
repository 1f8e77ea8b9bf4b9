# What a log says of each fish besides its kind: its length, its weight, and
# whether it was marked.

# A list of those that were given.
find_traits <- function(quosures, data, rows) {
  traits <- Filter(Negate(is.null), find_each(quosures, data))
  check_each(stats::setNames(nm = names(traits)), function(name) {
    x <- check_length(check_vector(traits[[name]], name), name, rows, "pass")
    if (name != "recaptured") {
      return(check_amounts(x, name))
    }
    check_elements(
      !paste(x) %in% c("NA", "", "0", "1", "FALSE", "TRUE"), x, name,
      "must be TRUE or 1 for a marked fish, and otherwise FALSE, 0 or blank",
      in_row, "For words, write a test such as `mark == \"yes\"`."
    )
    paste(x) %in% c("1", "TRUE")
  })
}

tally_columns <- function(traits) {
  c(if (!is.null(traits$length)) "class", setdiff(names(traits), "length"))
}

# Splits each kind into classes of length, and keeps the old as its `species`.
# `fish` has its traits, and the pass `at` which and `site` where it was caught.
with_classes <- function(fish, classes, share) {
  fish$species <- fish$kind
  if (is.null(classes)) {
    return(fish)
  }
  if (is.null(fish$length)) {
    abort_usage("`classes` needs the `length` of each fish.")
  }
  starts <- sort(unique(check_numbers(classes, "classes", 1e-9, 1e9)))
  text <- group_labels(list(starts))
  labels <- c(
    paste0(c("<", paste0(text, "-")), c(text, ""))[seq_along(text)],
    paste0(utils::tail(text, 1), "+"), "unmeasured"
  )
  class <- findInterval(fish$length, starts) + 1
  if (share) {
    parts <- share_unmeasured(fish, class)
    by_row <- setdiff(names(fish), "kinds")
    fish[by_row] <- lapply(fish[by_row], `[`, parts$row)
    fish$count <- parts$count
    # The weight of such a fish says nothing of the class that it was given.
    if (!is.null(fish$weight)) {
      fish$weight[is.na(class[parts$row]) & !is.na(parts$class)] <- NA
    }
    class <- parts$class
  }
  class[is.na(class)] <- length(labels)
  real <- which(!is.na(fish$kind) & fish$count > 0)
  if (length(real) == 0) {
    abort_data("The log has no fish to put in classes.")
  }
  rows <- list(kind = fish$kind, class = factor(labels, labels)[class])
  rows <- take_rows(rows, real)
  kinds <- find_groups(rows, names(rows), length(real))
  fish$kind <- replace(rep(NA, length(class)), real, kinds$index)
  fish$kinds <- new_table(c(
    take_rows(fish$kinds, kinds$keys$kind),
    list(class = droplevels(kinds$keys$class))
  ))
  fish
}

# The `catch` and the rest for each cell. `series` is each cell's.
sum_cells <- function(fish, cell, series) {
  counted <- !is.na(cell)
  add <- function(x) sum_by(x[counted], cell[counted], length(series))
  sums <- list(catch = add(fish$count))
  if (!is.null(fish$recaptured)) {
    sums$recaptured <- add(fish$count * fish$recaptured)
  }
  if (!is.null(fish$weight)) {
    weight <- weights_from_lengths(fish)
    means <- function(group) {
      mean_by(weight, fish$count, group, max(series, fish$kind, na.rm = TRUE))
    }
    own <- means(series[cell])
    kind <- replace(own * NA, series[cell[counted]], fish$kind[counted])
    sums$weight <- ifelse(is.na(own), means(fish$kind)[kind], own)[series]
  }
  sums
}

mean_by <- function(x, weight, group, groups) {
  known <- which(!is.na(x + group) & weight > 0)
  total <- sum_by(weight[known], group[known], groups)
  sum_by((x * weight)[known], group[known], groups) /
    replace(total, total == 0, NA)
}

# Crews often weigh only the first few, or the large, so their plain mean would
# mislead. Duan's smearing factor undoes the bias of the logarithm.
weights_from_lengths <- function(fish) {
  weight <- fish$weight
  if (is.null(fish$length)) {
    return(weight)
  }
  x <- log(fish$length)
  outsized <- integer()
  for (rows in split(seq_along(weight), fish$species)) {
    both <- rows[is.finite(x[rows] + log(fish$weight[rows]))]
    if (length(both) >= 5 && stats::sd(x[both]) > 0) {
      slope <- weight_exponent(x[both], log(weight[both]))
      lacking <- rows[is.na(weight[rows]) & is.finite(x[rows])]
      weight[lacking] <- mean(weight[both] / exp(slope * x[both])) *
        exp(slope * x[lacking])
      outsized <- c(outsized, lacking[x[lacking] > max(x[both]) + log(3)])
    }
  }
  warn_of_outsized(fish$row[sort(outsized)], fish$length[sort(outsized)])
  weight
}

# One length in the wrong unit would outweigh the rest of a survey.
warn_of_outsized <- function(rows, size) {
  if (length(rows) > 0) {
    warn_saiho(
      sprintf(
        "A weight was taken from a length over three times any weighed: %s.",
        list_of(sprintf("%s in row %d", format_number(size), rows))
      ),
      "Check those lengths, or give those fish a `weight`."
    )
  }
}

# A few fry of one size, weighed to the gram, can show any slope. So it is drawn
# towards the cube law, by a normal prior with a standard deviation of 0.2.
weight_exponent <- function(log_length, log_weight) {
  x <- log_length - mean(log_length)
  residuals <- stats::lm.fit(cbind(1, x), log_weight)$residuals
  prior <- max(0.1^2, sum(residuals^2) / (length(x) - 2)) / 0.2^2
  (sum(x * log_weight) + 3 * prior) / (sum(x^2) + prior)
}

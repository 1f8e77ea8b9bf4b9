# Rivers that share a region. A fit's `settings$neighbours` keeps the `groups`,
# `years` and `regions` of all its rivers, and is NULL if they are fitted apart.

# The name of each river's region, which is NA for `region = TRUE`.
regions_input <- function(region, rows, method) {
  if (is.null(region) || isFALSE(region)) {
    return(NULL)
  }
  if (!returns_methods[[method]]$posterior) {
    abort_unsupported(
      sprintf("Method %s cannot use `region`.", quoted(method)),
      "Only the hierarchical model can."
    )
  }
  if (length(rows$keys) == 0) {
    abort_usage("`region` needs `by`, the columns that identify a river.")
  }
  if (isTRUE(region)) {
    return(rep(NA_character_, nrow(rows$keys)))
  }
  river <- rows$table$group
  region <- check_regions(region, river, rows$where)
  region[match(seq_len(nrow(rows$keys)), river)]
}

check_regions <- function(region, river, where) {
  if (!is_plain_vector(region) || is.logical(region) ||
    (length(region) == 1 && length(river) > 1)) {
    abort_argument("region", "a column of region names, or TRUE", region)
  }
  region <- check_length(region, "region", length(river), "returns")
  mention_lookalikes(region, "region", "region")
  region <- as.character(region)
  check_elements(
    is.na(region) | !nzchar(trimws(region)), region, "region",
    "must name a region, which may hold one river", where
  )
  check_elements(
    region != region[match(river, river)], region, "region",
    "must be the same in every row of a river", where
  )
  region
}

# The input with all the rivers that it was first given.
with_neighbours <- function(x) {
  neighbours <- x$settings$neighbours
  if (!is.null(neighbours)) {
    x[c("groups", "years")] <- neighbours[c("groups", "years")]
    x$aged <- x$settings$all_aged
  }
  x
}

# The place among those of each river that it still has.
river_numbers <- function(x) {
  all <- x$settings$neighbours
  if (is.null(all)) seq_len(nrow(x$groups)) else match_groups(all, x$groups)
}

# For each of all the rivers. Those with one number are fitted together.
region_numbers <- function(x) {
  regions <- x$settings$neighbours$regions
  numbers <- seq_len(nrow(x$groups))
  if (is.null(regions) || !returns_methods[[x$method]]$posterior) {
    return(numbers)
  }
  counted <- filter_rows(x$years, !is.na(x$years$returns))
  end <- function(at) counted$year[at][match(numbers, counted$group[at])]
  first <- end(starts_run(counted$group))
  last <- end(ends_run(counted$group))
  solvable <- is_solvable(x)
  for (rivers in split(numbers[solvable], match(regions, regions)[solvable])) {
    rivers <- rivers[order(first[rivers], -last[rivers])]
    numbers[rivers] <- rivers[first_linked(first[rivers], last[rivers])]
  }
  numbers
}

# Fewer years in common say nothing of how alike two rivers are.
least_overlap <- 5

# For spans of years in order, the first of those that each is linked to. A span
# is linked to the ones before if it overlaps them well, or lies within them.
first_linked <- function(first, last) {
  reach <- c(-Inf, utils::head(cummax(last), -1))
  starts <- last > reach & reach - first + 1 < least_overlap
  which(starts)[cumsum(starts)]
}

# The same for the rivers of a fit, which may have been picked out.
region_of <- function(fit) {
  region_numbers(with_neighbours(fit))[river_numbers(fit)]
}

# Whether each was fitted with no fish aged in it, or in any river beside it.
lacks_ages <- function(fit) {
  all <- with_neighbours(fit)
  is_solvable(fit) & !region_of(fit) %in% region_numbers(all)[all$aged$group]
}

# What print() says ------------------------------------------------------------

describe_synchrony <- function(fit) {
  rows <- fit$synchrony
  # A river of few years has little but the prior's.
  known <- fit$diagnostics$status[rows$group] != "too_few"
  if (!any(known)) {
    return(NULL)
  }
  ranges <- tapply(rows$estimate[known], rows$term[known], function(shares) {
    paste(unique(format_percent(range(shares))), collapse = " to ")
  })
  what <- c(
    brood_synchrony = "brood strength", age_synchrony = "age at return"
  )[intersect(synchrony_terms, names(ranges))]
  sprintf(
    paste(
      "The variation that a river shares with its region is %s.",
      "`summary()` gives each river's synchrony, with its limits."
    ),
    list_of(paste(ranges[names(what)], "for", what))
  )
}

# Below this, the neighbours remove under a sixth of a river's error.
low_synchrony <- 0.3

region_cautions <- function(fit) {
  if (is.null(fit$settings$neighbours)) {
    return(NULL)
  }
  synchrony <- do.call(pmin, fit$diagnostics[synchrony_terms])
  needs_ages <- !is.na(synchrony) & !seq_along(synchrony) %in% fit$aged$group
  unaged <- needs_ages & lacks_ages(fit)
  about <- function(rivers, text) {
    labels <- group_labels(filter_rows(fit$groups, rivers))
    if (any(rivers)) paste0(text, ": ", list_of(labels), ".")
  }
  c(
    about(is.na(fit$diagnostics$brood_synchrony) & is_solvable(fit), paste(
      "A river is fitted alone if no other in its region was counted in the",
      "same years"
    )),
    about(unaged, paste(
      "No fish were aged in the region and years of these rivers, so they have",
      "little to borrow"
    )),
    about(needs_ages & !unaged & synchrony < low_synchrony, paste(
      "A river whose returns do not follow those of its region borrows little",
      "from it, and may need its own `age_shares`"
    ))
  )
}

describe_borrowing <- function(fit) {
  aged <- fit$synchrony$term == "age_synchrony" &
    !fit$synchrony$group %in% c(fit$aged$group, which(lacks_ages(fit)))
  if (any(aged)) {
    paste(
      "Odd and even broods are assumed to differ in a river without ages only",
      "as they do in its neighbours."
    )
  }
}

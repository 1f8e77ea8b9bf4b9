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
  if (!is_plain_vector(region) || is.logical(region)) {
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

# For each of those rivers. Those with one number are fitted together.
region_numbers <- function(x) {
  regions <- x$settings$neighbours$regions
  together <- !is.null(regions) && returns_methods[[x$method]]$posterior
  if (together) match(regions, regions) else seq_len(nrow(x$groups))
}

# The same for the rivers of a fit, which may have been picked out. Without
# regions, they are all taken as neighbours.
region_of <- function(fit) {
  all <- with_neighbours(fit)
  if (is.null(fit$settings$neighbours)) {
    return(rep(1L, group_count(fit)))
  }
  region_numbers(all)[match_groups(all, fit$groups)]
}

# What print() says ------------------------------------------------------------

describe_synchrony <- function(fit) {
  of <- function(term) {
    shares <- fit$synchrony$estimate[fit$synchrony$term == term]
    ends <- unique(format_percent(range(shares)))
    paste(ends, collapse = " to ")
  }
  if (NROW(fit$synchrony) > 0) {
    sprintf(
      paste(
        "A river shares %s of the variation in its brood strength with its",
        "region, and %s of that in its age at return. `glance()` gives each",
        "river's synchrony."
      ),
      of("brood_synchrony"), of("age_synchrony")
    )
  }
}

# Below this synchrony of ages, the neighbours' ages remove under a sixth of the
# error.
low_synchrony <- 0.3

region_cautions <- function(fit) {
  if (is.null(fit$settings$neighbours)) {
    return(NULL)
  }
  region <- region_of(fit)
  aged <- region_numbers(with_neighbours(fit))[fit$settings$all_aged$group]
  synchrony <- fit$diagnostics$age_synchrony
  alone <- is.na(synchrony) & is_solvable(fit)
  unaged_region <- !is.na(synchrony) & !region %in% aged
  unlike <- synchrony < low_synchrony & !unaged_region &
    !seq_along(region) %in% fit$aged$group
  about <- function(which, text) {
    rivers <- group_labels(filter_rows(fit$groups, which %in% TRUE))
    if (length(rivers) > 0) paste0(text, ": ", list_of(rivers), ".")
  }
  c(
    about(alone, "With no other river in its region, a river is fitted alone"),
    about(unaged_region, paste(
      "No fish were aged in the region of these rivers, so they have little to",
      "borrow"
    )),
    about(unlike, paste(
      "A river whose returns do not follow those of its region borrows little",
      "from it"
    ))
  )
}

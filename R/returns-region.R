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

synchrony_terms <- c("brood_synchrony", "age_synchrony")

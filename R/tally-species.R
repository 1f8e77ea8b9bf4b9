# The kinds of fish in a log: its species, and any classes within them.

# A named list of columns, which is empty if no species was given.
find_species <- function(quosure, data, by, rows) {
  species <- find_columns(quosure, data, "species")
  columns <- if (is.data.frame(species)) {
    as.list(species)
  } else if (!is.null(species)) {
    list(species = species)
  }
  for (column in columns) {
    check_length(check_vector(column, "species"), "species", rows, "pass")
  }
  check_names_free(names(columns), c("pass", "catch"), "species")
  check_species_apart(columns, by, data)
  as.list(columns)
}

# Split by species too, each would lose the passes that caught only the others.
check_species_apart <- function(species, by, data) {
  is_species <- function(column) any(vapply(species, identical, TRUE, column))
  same <- vapply(as.list(data)[by], is_species, TRUE)
  if (any(same | by %in% c("species", names(species)))) {
    abort_usage(
      "`by` is for what tells sites apart, and must not hold the species.",
      "Give that column as `species`, so that each gets its zeros."
    )
  }
}

# Each row's `count` and `kind`, which is its row in the sorted `kinds`, or NA
# if it only records a pass with no fish. `at` numbers each row's pass.
identify_species <- function(species, count, at) {
  alone <- tabulate(at)[at] == 1 & length(count) == 1
  count <- check_length(count, "count", length(at), "pass", recycle = TRUE)
  if (length(species) == 0) {
    return(list(
      count = known_amounts(count, "count"), kind = rep(1, length(at)),
      kinds = new_table(list(), 1L)
    ))
  }
  no_fish <- find_empty_passes(species, check_amounts(count, "count"), alone)
  kinds <- find_groups(
    take_rows(species, which(!no_fish)), names(species), sum(!no_fish)
  )
  Map(mention_lookalikes, species, names(species), "species")
  list(
    count = known_amounts(replace(count, no_fish, 0), "count"),
    kind = replace(rep(NA, length(at)), !no_fish, kinds$index),
    kinds = kinds$keys
  )
}

# "none" beside a species is a label, such as that of a fish with no fin clip.
find_empty_passes <- function(species, count, alone) {
  blank <- lapply(species, function(x) is.na(x) | x %in% "")
  said <- lapply(species, by_distinct, function(x) {
    is_word(as_utf8(paste(x)), "no_fish")
  })
  nameless <- Reduce(`&`, Map(`|`, blank, said))
  no_fish <- (nameless & (count %in% NA | alone | Reduce(`|`, said))) |
    (Reduce(`|`, blank) & count %in% 0)
  check_each(names(species), function(name) {
    check_elements(
      blank[[name]] & !no_fish, species[[name]], name,
      "must be given for every fish", in_row
    )
  })
  if (all(no_fish)) {
    abort_data("`species` is blank in every row.", rows = which(no_fish))
  }
  assumed <- which(no_fish & count > 0)
  if (length(assumed) > 0) {
    inform_saiho(sprintf(
      "Row %s, with no species, is taken as a pass with no fish.",
      list_of(assumed)
    ))
  }
  no_fish
}

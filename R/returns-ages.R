# Tables with a column for each age, in the notations that salmon labs use.

# Well beyond any salmon, so a larger number is not an age.
oldest_age <- 20

age_notations <- c("auto", "european", "gilbert_rich")

# The total age that each label stands for. "3", "age_3" and "X3" all name age
# 3. Two labels can share one, as do the European 1.3 and 2.2.
ages_named <- function(labels, name, notation) {
  labels <- as_utf8(as.character(labels))
  # A lone number is a total age, whatever the notation of the other table.
  if (notation == "auto" || all(matches(labels, "[^0-9]*[0-9][^0-9]*"))) {
    notation <- shown_notation(labels)
  }
  plain <- stringi::stri_trans_nfkc(labels)
  pair <- as_numbers(parts_of(plain, "[^0-9]*([0-9])[^0-9]?([0-9])[^0-9]*"))
  ages <- switch(notation,
    total = as.double(parts_of(plain, "[^0-9]*([0-9]+)[^0-9]*")),
    # The winters in fresh water and at sea leave out the one in the gravel.
    european = rowSums(pair) + 1,
    gilbert_rich = ifelse(pair[, 2] <= pair[, 1], pair[, 1], NA)
  )
  repeated <- anyDuplicated(if (notation == "total") ages else pair)
  if (length(ages) == 0 || !isTRUE(all(ages <= oldest_age)) || repeated) {
    abort_age_names(labels, name)
  }
  ages
}

# A point or a subscript shows the notation. A bare 42 does not.
shown_notation <- function(labels) {
  plain <- narrow(labels)
  pointed <- matches(plain, "[^0-9]*[0-9]\\.[0-9][^0-9]*")
  if (all(pointed) && !all(matches(plain, ".*\\.0[^0-9]*"))) {
    "european"
  } else if (all(matches(plain, "[^0-9]*[0-9][\\u2080-\\u2089][^0-9]*"))) {
    "gilbert_rich"
  } else {
    "total"
  }
}

abort_age_names <- function(labels, name) {
  abort_usage(
    sprintf(
      "`%s` must be named by age, each once, as \"3\" or \"age_3\".", name
    ),
    if (length(labels) > 0) {
      sprintf("Its names are %s.", list_of(quoted(labels)))
    },
    if (any(matches(narrow(labels), "[^0-9]*[0-9][^0-9]?[0-9][^0-9]*"))) {
      paste(
        "For names such as 12 or 42, give `age_notation` as \"european\" or",
        "\"gilbert_rich\"."
      )
    }
  )
}

# A numeric matrix with total ages for column names. Its row names are those of
# the table, or its column `key`.
as_age_table <- function(table, name, key, notation) {
  if (length(dim(table)) != 2 || nrow(table) == 0) {
    abort_argument(name, "a table with a column for each age", table)
  }
  keyed <- match(key, colnames(table), 0)
  columns <- setdiff(seq_len(ncol(table)), keyed)
  ages <- ages_named(colnames(table)[columns], name, notation)
  values <- check_each(columns, function(j) {
    check_amounts(column_of(table, j), name, in_column(j))
  })
  totals <- lapply(split(values, factor(ages, unique(ages))), add_columns)
  automatic <- is.data.frame(table) && .row_names_info(table) < 0
  keys <- if (!automatic) rownames(table)
  keys <- if (keyed) column_of(table, keyed) else keys
  matrix(unlist(totals), nrow(table), dimnames = list(keys, unique(ages)))
}

# A row is NA only if it is so in every column.
add_columns <- function(columns) {
  cells <- do.call(cbind, columns)
  replace(rowSums(cells, na.rm = TRUE), rowSums(!is.na(cells)) == 0, NA)
}

# What the scripts share that measure each family in turn, and keep the results
# in a CSV file.

# The `file`, the pattern of `families` and the `replicates` on the command
# line.
run_arguments <- function(replicates) {
  arguments <- c(tempfile(), ".", replicates)
  given <- commandArgs(trailingOnly = TRUE)
  arguments[seq_along(given)] <- given
  list(
    file = arguments[1], families = arguments[2],
    replicates = as.integer(arguments[3])
  )
}

# Salmon take seconds to fit, so they get a share of the `replicates`. Each has
# many broods.
replicates_for <- function(family, replicates) {
  ceiling(replicates * if (family %in% c("returns", "region")) 0.15 else 1)
}

# Binds the data frames that `run` gives for 1 to `count`, on several cores.
rows_in_parallel <- function(count, run, ...) {
  cores <- if (.Platform$OS.type == "unix") getOption("mc.cores", 2) else 1
  parts <- parallel::mclapply(seq_len(count), run, mc.cores = cores, ...)
  failed <- Filter(Negate(is.data.frame), parts)
  if (length(failed) > 0) stop("A run failed: ", failed[[1]])
  do.call(rbind, parts)
}

# `found` are the rows of one family. The file keeps the order of `families`.
replace_family <- function(file, found, families) {
  all <- if (file.exists(file)) utils::read.csv(file)
  all <- rbind(all[all$family != found$family[1], ], found)
  sorted <- order(match(all$family, families))
  utils::write.csv(all[sorted, ], file, row.names = FALSE)
}

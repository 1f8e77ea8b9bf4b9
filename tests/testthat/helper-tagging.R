example_study <- function(name) {
  table <- saiho_data(name)
  recaptures_from_table("caught", "released", data = table, time = table$date)
}

jolly <- example_study("jolly")
field_studies <- lapply(
  stats::setNames(nm = c("shijiki", "tomogashima", "ohara")), example_study
)

quietly_warning <- function(code) {
  suppressWarnings(code, "saiho_warning")
}

quietly <- function(code) {
  suppressMessages(quietly_warning(code), "saiho_message")
}

# One column of tidy() for one term, in order of occasion.
by_occasion <- function(fit, term, column = "estimate", ...) {
  estimates <- tidy(fit, ...)
  estimates[estimates$term == term, column]
}

# Follows each fish of an open population. `joining` has the fish that join just
# before each occasion, and `phi` and `p` are recycled over occasions. A fish
# caught is `kept` with that chance. Returns the `seen` matrix of fish ever
# caught, their `count`, and the true `N` and `M`.
draw_population <- function(joining, phi, p, kept = 0) {
  n <- length(joining)
  phi <- rep_len(phi, n)
  p <- rep_len(p, n)
  entry <- rep(seq_len(n), joining)
  chance <- function(x) stats::runif(length(entry)) < x
  seen <- matrix(FALSE, length(entry), n)
  alive <- marked <- removed <- logical(length(entry))
  truth <- list(N = numeric(n), M = numeric(n))
  for (i in seq_len(n)) {
    alive <- alive | entry == i
    truth$N[i] <- sum(alive)
    truth$M[i] <- sum(alive & marked)
    seen[, i] <- alive & chance(p[i])
    marked <- marked | seen[, i]
    removed <- removed | (seen[, i] & chance(kept))
    alive <- alive & !removed & chance(phi[i])
  }
  count <- ifelse(removed, -1, 1)[marked]
  c(truth, list(seen = seen[marked, , drop = FALSE], count = count))
}

as_study <- function(population, ...) {
  recaptures_from_histories(population$seen, population$count, ...)
}

# Many populations as the groups of one study, with their true `N` and `M` as
# matrices of occasions by groups.
draw_studies <- function(replicates, ..., time = NULL) {
  populations <- lapply(seq_len(replicates), function(i) draw_population(...))
  part <- function(name) lapply(populations, `[[`, name)
  runs <- data.frame(run = rep(seq_len(replicates), lengths(part("count"))))
  study <- recaptures_from_histories(
    do.call(rbind, part("seen")), unlist(part("count")), runs, "run", time,
    fished = TRUE
  )
  list(
    study = study, N = do.call(cbind, part("N")), M = do.call(cbind, part("M"))
  )
}

# The share of a term's intervals that hold the truth, on these occasions.
open_coverage <- function(fit, term, truth, occasions) {
  rows <- by_occasion(fit, term, c("occasion", "conf.low", "conf.high"))
  held <- rows$conf.low <= truth & truth <= rows$conf.high
  mean(held[rows$occasion %in% occasions] %in% TRUE)
}

# Program MARK's examples and the real surveys are not ours to ship. They are
# used if a folder `shared` lies above the tests.
shared_file <- function(folder, name) {
  above <- Reduce(
    function(path, i) dirname(path), 1:4, getwd(), accumulate = TRUE
  )
  paths <- file.path(above, "shared", folder, name)
  testthat::skip_if_not(any(file.exists(paths)), "no shared data")
  paths[file.exists(paths)][1]
}

shared_inp <- function(name) {
  shared_file("inp", name)
}

read_field <- function(name, ...) {
  utils::read.csv(shared_file("field", name), ...)
}

read_mark_example <- function(name, groups) {
  text <- paste(readLines(shared_inp(name)), collapse = " ")
  fields <- scan(
    text = gsub("/\\*.*?\\*/|;", " ", text), what = "", quiet = TRUE
  )
  fields <- matrix(fields, ncol = 1 + length(groups), byrow = TRUE)
  data.frame(
    ch = fields[, 1], freq = as.double(fields[, -1]),
    kind = rep(groups, each = nrow(fields))
  )
}

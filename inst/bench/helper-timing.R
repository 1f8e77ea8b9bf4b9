# What the benchmarks share. From a checkout, `Rscript tools/bench.R` installs
# the peers and runs them all.

source(system.file("bench", "helper-figures.R", package = "saiho"))

batch_seconds <- function(run, calls) {
  start <- Sys.time()
  for (i in seq_len(calls)) run()
  as.double(Sys.time() - start, units = "secs") / calls
}

# The median seconds that a call of each function takes. They take turns, so
# that a change in the machine's speed touches both, in nine batches that are
# long enough to include garbage collection. A call of over ten seconds is
# timed just once.
seconds <- function(...) {
  runs <- list(...)
  once <- vapply(runs, batch_seconds, 0, 1)
  quick <- once < 10
  calls <- ceiling(0.3 / vapply(runs[quick], batch_seconds, 0, 1))
  times <- replicate(9, mapply(batch_seconds, runs[quick], calls))
  replace(once, quick, apply(matrix(times, sum(quick)), 1, stats::median))
}

# `task` is "the task / the peer". A slow peer is timed on a `share` of the
# work, and scaled up.
race <- function(task, saiho, peer, target = NA, share = 1) {
  times <- seconds(saiho, peer) / c(1, share)
  row <- c(saiho_ms = 1e3 * times[1], peer_ms = 1e3 * times[2])
  figure_row(task, c(row, ratio = times[2] / times[1], target = target))
}

figure_row <- function(name, values) {
  matrix(values, 1, dimnames = list(name, names(values)))
}

# The most that R's heap held, in MB. All of saiho's C memory comes from it.
peak_megabytes <- function(run) {
  force(run)
  gc(reset = TRUE)
  run()
  usage <- gc()
  sum(usage[, ncol(usage)])
}

# `make(size)` gives the function to run, at the usual size and at ten times it.
scaling <- function(task, make, size) {
  megabytes <- vapply(c(1, 10) * size, function(n) peak_megabytes(make(n)), 0)
  times <- seconds(make(size), make(10 * size))
  figure_row(task, c(
    ms = 1e3 * times[1], MB = megabytes[1], tenfold_ms = 1e3 * times[2],
    tenfold_MB = megabytes[2]
  ))
}

# The versions are the names of the rows. No peer is loaded for this.
save_versions <- function(name, ...) {
  versions <- vapply(c(...), function(x) format(utils::packageVersion(x)), "")
  used <- paste(c("R", ...), c(format(getRversion()), versions))
  save_figures(paste("versions", name), cbind(used = sapply(used, nzchar)))
}

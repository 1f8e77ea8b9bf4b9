# What the benchmarks share. From a checkout, `Rscript tools/bench.R` installs
# the peers and runs them all.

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

# A slow peer is timed on a `share` of the work, and scaled up.
race <- function(task, saiho, peer, target = NA, share = 1) {
  times <- seconds(saiho, peer) / c(1, share)
  ratio <- times[2] / times[1]
  data.frame(
    task,
    saiho_ms = signif(1e3 * times[1], 3), peer_ms = signif(1e3 * times[2], 3),
    ratio = signif(ratio, 3), target, met = ratio >= target
  )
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
  data.frame(
    task,
    ms = signif(1e3 * times[1], 3), MB = round(megabytes[1]),
    tenfold_ms = signif(1e3 * times[2], 3), tenfold_MB = round(megabytes[2])
  )
}

print_rows <- function(...) {
  old <- options(width = 100, scipen = 9)
  on.exit(options(old))
  print(rbind(...), right = FALSE, row.names = FALSE)
  cat("\n")
}

print_versions <- function(...) {
  peers <- c(...)
  versions <- vapply(peers, function(x) format(utils::packageVersion(x)), "")
  writeLines(c("", toString(c(R.version.string, paste(peers, versions))), ""))
}

# The plain-R simulators of the benchmarks.
bench <- new.env()
for (helper in c("helper-surveys.R", "helper-designs.R")) {
  sys.source(system.file("bench", helper, package = "saiho"), bench)
}

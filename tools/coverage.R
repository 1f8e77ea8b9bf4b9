# The share of the lines of R and C that the tests run. It lists the files that
# are covered least, and fails if the whole is under the floor.
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "setup.R"))

# A little under today's share, so that untested new code is noticed.
least_percent <- 97

install_needs("Config/Needs/check")
Sys.setenv(NOT_CRAN = "true")

# covr compiles where the source lies, so it gets a copy.
folder <- new_folder()
utils::untar(build_saiho(vignettes = FALSE), exdir = folder)
# Without optimisation, the samplers would take ten times as long.
options(covr.flags = c(CFLAGS = "-O1 --coverage", LDFLAGS = "--coverage"))
coverage <- covr::package_coverage(file.path(folder, "saiho"))

shares <- covr::coverage_to_list(coverage)
print(cbind(percent = utils::head(sort(shares$filecoverage), 15)))
cat(sprintf("The tests run %.1f%% of the lines.\n", shares$totalcoverage))
quit(status = as.integer(shares$totalcoverage < least_percent))

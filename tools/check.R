# R CMD check --as-cran on the built tarball, failing on any note, and then an
# install from git, of the last commit.
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "setup.R"))

install_needs("Config/Needs/check")

# These two checks ask servers, for CRAN's own records and for the time.
Sys.setenv(
  `_R_CHECK_CRAN_INCOMING_REMOTE_` = "false", `_R_CHECK_SYSTEM_CLOCK_` = "false"
)
# The manual's default font is not in a small LaTeX.
Sys.setenv(R_RD4PDF = "times,hyper")
tarball <- build_saiho()
no_latex <- if (Sys.which("pdflatex") == "") "--no-manual"
in_folder(dirname(tarball), {
  r_cmd("check", "--as-cran", no_latex, tarball, quiet = FALSE)
  if (!"Status: OK" %in% readLines("saiho.Rcheck/00check.log")) {
    stop("R CMD check has something to report; see above.")
  }
})

from_git <- use_library(new_folder())
remotes::install_git(
  paste0("file://", root),
  lib = from_git, git = "external", dependencies = FALSE, quiet = TRUE
)
library(saiho, lib.loc = from_git)
stopifnot(all.equal(coef(fit_depletion(c(90, 60, 40))), c(N = 270, p = 1 / 3)))
message("Installs and runs from a git URL.")

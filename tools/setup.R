# Shared by the scripts in this folder: installing what DESCRIPTION asks for,
# and building the package. None of it needs root.

root <- normalizePath(file.path(dirname(sys.frame(1)$ofile), ".."))

# Runs a command, and stops with its output if it fails.
run <- function(command, ..., quiet = FALSE) {
  log <- if (quiet) tempfile() else ""
  status <- system2(command, shQuote(c(...)), stdout = log, stderr = log)
  if (status != 0) {
    if (quiet) writeLines(readLines(log))
    stop(basename(command), " ", c(...)[1], " failed.", call. = FALSE)
  }
}

r_cmd <- function(..., quiet = TRUE) {
  run(file.path(R.home("bin"), "R"), "CMD", ..., quiet = quiet)
}

in_folder <- function(folder, code) {
  previous <- setwd(folder)
  on.exit(setwd(previous))
  code
}

new_folder <- function() {
  folder <- tempfile()
  dir.create(folder)
  folder
}

# Puts a library first, for this R and for those that it starts.
use_library <- function(path) {
  .libPaths(c(path, .libPaths()))
  Sys.setenv(R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep))
  path
}

# Where install.packages() would install, after offering a personal library.
writable_library <- function() {
  if (file.access(.libPaths()[1], mode = 2) == 0) {
    return(.libPaths()[1])
  }
  personal <- strsplit(Sys.getenv("R_LIBS_USER"), .Platform$path.sep)[[1]][1]
  dir.create(personal, recursive = TRUE, showWarnings = FALSE)
  use_library(path.expand(personal))
}

# Dependencies -----------------------------------------------------------------

# The least version of each package in these fields of DESCRIPTION, by name.
requirements <- function(fields) {
  text <- read.dcf(file.path(root, "DESCRIPTION"), fields)
  entries <- trimws(unlist(strsplit(text, ",")))
  versions <- gsub("^[^(]*|[^0-9.-]", "", entries)
  stats::setNames(sub("^$", "0.0", versions), sub("[ (].*", "", entries))
}

unmet <- function(required) {
  met <- function(package, least) {
    nzchar(system.file(package = package)) &&
      utils::packageVersion(package) >= least
  }
  names(required)[!mapply(met, names(required), required)]
}

# Debian's packages come built, which saves minutes. Whatever this fails to get
# is left to CRAN.
install_from_debian <- function(packages) {
  if (Sys.info()[["effective_user"]] != "root" || Sys.which("apt-get") == "") {
    return()
  }
  quietly <- function(command, ...) {
    system2(command, c(...), stdout = FALSE, stderr = FALSE) == 0
  }
  Sys.setenv(DEBIAN_FRONTEND = "noninteractive")
  quietly("apt-get", "update")
  debs <- paste0("r-cran-", tolower(packages))
  debs <- Filter(function(deb) quietly("apt-cache", "show", deb), debs)
  quietly("apt-get", "install", "--yes", "--no-install-recommends", debs)
}

install_from_cran <- function(packages) {
  if ("@CRAN@" %in% getOption("repos")) {
    utils::chooseCRANmirror(ind = 1, local.only = TRUE)
  }
  cores <- max(1, parallel::detectCores(), na.rm = TRUE)
  utils::install.packages(packages, writable_library(), Ncpus = cores)
}

install_needs <- function(also = NULL) {
  required <- requirements(c("Imports", "Suggests", also))
  for (install in list(install_from_debian, install_from_cran)) {
    if (length(unmet(required)) > 0) {
      message("Installing ", toString(unmet(required)), " ...")
      install(unmet(required))
    }
  }
  if (length(unmet(required)) > 0) {
    stop("Could not install ", toString(unmet(required)), ".", call. = FALSE)
  }
}

# The package ------------------------------------------------------------------

# Returns the tarball's path. Building from a copy leaves the checkout clean.
build_saiho <- function(vignettes = TRUE) {
  message("Building saiho ...")
  folder <- new_folder()
  skip <- if (!vignettes) "--no-build-vignettes"
  in_folder(folder, r_cmd("build", skip, root))
  list.files(folder, "[.]tar[.]gz$", full.names = TRUE)
}

# By default into a temporary library, leaving any installed saiho as it is.
install_saiho <- function(library = use_library(new_folder()),
                          vignettes = FALSE, options = NULL) {
  tarball <- build_saiho(vignettes)
  r_cmd("INSTALL", paste0("--library=", library), options, tarball)
}

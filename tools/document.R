# Writes man/ and NAMESPACE from the roxygen comments. With --check it writes
# nothing, and fails if they are out of date.
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "setup.R"))

install_needs("Config/Needs/check")

document <- function(package) {
  roxygen2::roxygenise(package, load_code = "source")
}

generated <- function(package) {
  pages <- dir(file.path(package, "man"), "[.]Rd$")
  files <- c("NAMESPACE", file.path("man", pages))
  paste(files, tools::md5sum(file.path(package, files)))
}

if ("--check" %in% commandArgs(trailingOnly = TRUE)) {
  copy <- new_folder()
  file.copy(file.path(root, c("DESCRIPTION", "R")), copy, recursive = TRUE)
  suppressMessages(document(copy))
  both <- c(generated(root), generated(copy))
  stale <- unique(sub(" .*", "", names(which(table(both) == 1))))
  if (length(stale) > 0) {
    stop("Out of date: ", toString(stale), ". Run `Rscript tools/document.R`.")
  }
} else {
  document(root)
}

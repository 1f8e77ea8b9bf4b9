# Writes README.md from README.Rmd, whose figures come from the CSV files of the
# benchmarks. With --check it writes nothing, and fails if that is out of date.
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "setup.R"))

install_needs()
install_saiho()

# The example's plot is left in a temporary folder.
built <- in_folder(new_folder(), {
  knitr::knit(file.path(root, "README.Rmd"), "README.md", quiet = TRUE)
  readLines("README.md", encoding = "UTF-8")
})
# Versions of knitr differ in these.
built <- sub("^``` r$", "```r", sub(" +$", "", built))
built <- built[built != "" | c("", built)[seq_along(built)] != ""]

path <- file.path(root, "README.md")
if (!"--check" %in% commandArgs(trailingOnly = TRUE)) {
  writeLines(built, path, useBytes = TRUE)
} else if (!identical(built, readLines(path, encoding = "UTF-8"))) {
  stop("README.md is out of date. Run `Rscript tools/readme.R`.")
}

# Checks the spelling of the manual, and that _pkgdown.yml lists every help page
# and vignette. A word that is right but unknown belongs in inst/WORDLIST.
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "setup.R"))

install_needs("Config/Needs/check")

message("Spelling")
found <- spelling::spell_check_package(root)
# The dictionary is English, and can say nothing of Japanese or Greek.
found <- found[!grepl("[^\\p{Latin}\\p{Common}]", found$word, perl = TRUE), ]
if (nrow(found) > 0) {
  print(found)
  stop("The manual has unknown words.", call. = FALSE)
}

message("The index of the site")
# The older theme needs no style sheets to be built first.
site <- pkgdown::as_pkgdown(
  root, list(destination = new_folder(), template = list(bootstrap = 3))
)
withCallingHandlers(
  {
    pkgdown::build_reference_index(site)
    pkgdown::build_articles_index(site)
  },
  # Some versions only warn of a page that is missing.
  warning = function(problem) stop(conditionMessage(problem), call. = FALSE)
)

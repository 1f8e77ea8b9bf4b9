# Mutation testing: makes random small changes to the numerical R and C, one at
# a time, runs the related tests, and lists the changes that no test noticed.
#
#   Rscript tools/mutate.R [count=100] [seed=1] [since=commit] [files=pattern]
#
# It works on copies, so the checkout may be edited meanwhile. A survivor needs
# a new test, unless it cannot alter any result.
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "setup.R"))
setwd(root)
source("tools/mutations.R")

option <- function(name, default = NULL) {
  given <- grep(paste0("^", name, "="), commandArgs(TRUE), value = TRUE)
  c(sub("^[a-z]+=", "", given), default)[1]
}

choose_mutations <- function(count, since, pattern) {
  files <- grep(pattern, numerical_files(), value = TRUE)
  all <- do.call(rbind, lapply(files, possible_mutations))
  if (!is.na(since)) {
    all <- all[paste0(all$file, ":", all$line) %in% changed_lines(since), ]
  }
  message("Choosing among ", nrow(all), " possible changes.")
  all[sample.int(nrow(all), min(count, nrow(all))), ]
}

# A folder with the package's source in `source`, which is also its library.
copy_package <- function(from) {
  folder <- new_folder()
  parts <- c("DESCRIPTION", "NAMESPACE", "R", "src", "inst", "tests")
  dir.create(file.path(folder, "source"))
  file.copy(
    file.path(from, parts), file.path(folder, "source"), recursive = TRUE,
    copy.date = TRUE
  )
  install_copy(folder)
  folder
}

install_copy <- function(folder, ...) {
  r_cmd(
    "INSTALL", "--no-docs", "--no-test-load", "--no-byte-compile", ...,
    paste0("--library=", folder), file.path(folder, "source")
  )
}

# The seconds that each test file took, up to the first that fails. A crash or a
# hang is a failure too, and gives NULL.
run_tests <- function(folder, tests, timeout = 0) {
  record <- tempfile()
  runner <- file.path(root, "tools", "until-failure.R")
  status <- suppressWarnings(system2(
    file.path(R.home("bin"), "Rscript"),
    shQuote(c(runner, folder, record, tests)),
    stdout = FALSE, stderr = FALSE, timeout = timeout
  ))
  if (status == 0) readRDS(record)
}

# The tests of the same name come first, and then the quickest. They run in two
# batches, so that most hangs meet the short time limit of the first.
is_noticed <- function(mutation, folder, seconds) {
  tests <- mutation$tests[[1]]
  stem <- tools::file_path_sans_ext(basename(mutation$file))
  tests <- tests[order(!grepl(chartr("_", "-", stem), tests), seconds[tests])]
  for (batch in split(tests, cumsum(seconds[tests]) > 10)) {
    if (is.null(run_tests(folder, batch, 30 + 4 * sum(seconds[batch])))) {
      return(TRUE)
    }
  }
  FALSE
}

try_mutation <- function(mutation, folder, seconds) {
  path <- file.path(folder, "source", mutation$file)
  original <- readLines(path)
  line <- mutated_line(original, mutation)
  rebuild <- function(lines) {
    writeLines(lines, path)
    install_copy(folder, if (endsWith(path, ".c")) "--libs-only")
  }
  on.exit(rebuild(original))
  built <- try(silent = TRUE, utils::capture.output(
    rebuild(replace(original, mutation$line, line))
  ))
  outcome <- if (inherits(built, "try-error")) {
    "invalid"
  } else if (is_noticed(mutation, folder, seconds)) {
    "caught"
  } else {
    "survived"
  }
  report <- sprintf(
    "%s:%d\n  - %s\n  + %s", mutation$file, mutation$line,
    trimws(original[mutation$line]), trimws(line)
  )
  message(outcome, " ", if (outcome == "survived") report else mutation$file)
  data.frame(outcome, report)
}

install_needs()
# Compiling R code would take longer than most of these short runs.
Sys.setenv(R_ENABLE_JIT = 0)
set.seed(as.integer(option("seed", 1)))
mutations <- choose_mutations(
  as.integer(option("count", 100)), option("since", NA), option("files", "")
)
if (nrow(mutations) == 0) {
  quit()
}
mutations$tests <- lapply(mutations$file, related_tests)

# Windows cannot fork.
cores <- if (.Platform$OS.type == "unix") parallel::detectCores() else 1
folders <- copy_package(root)
folders <- c(folders, replicate(cores - 1, {
  copy_package(file.path(folders, "source"))
}))
in_parallel <- function(work) {
  parallel::mclapply(seq_len(cores), work, mc.cores = cores)
}

message("Timing the tests, which must pass as they are.")
tests <- unique(unlist(mutations$tests))
seconds <- unlist(in_parallel(function(core) {
  run_tests(folders[core], tests[seq_along(tests) %% cores == core - 1])
}))
if (!setequal(names(seconds), tests)) {
  stop("The tests fail without any change.", call. = FALSE)
}

# A core claims a mutation by making a folder, which only one of them can do.
claims <- new_folder()
results <- do.call(rbind, in_parallel(function(core) {
  do.call(rbind, lapply(seq_len(nrow(mutations)), function(i) {
    if (dir.create(file.path(claims, i), showWarnings = FALSE)) {
      try_mutation(mutations[i, ], folders[core], seconds)
    }
  }))
}))
cat("\nSurvivors:\n")
writeLines(sort(results$report[results$outcome == "survived"]))
cat(sprintf(
  "\nThe tests caught %d of %d changes. %d more did not compile.\n",
  sum(results$outcome == "caught"), sum(results$outcome != "invalid"),
  sum(results$outcome == "invalid")
))

test_that("every example is listed, loads, and carries its credit", {
  examples <- saiho_data()
  files <- list.files(system.file("extdata", package = "saiho"))
  files <- files[!startsWith(files, "template-")]
  expect_setequal(paste0(c(examples$name, "index"), ".csv"), files)
  for (name in examples$name) {
    expect_match(attr(saiho_data(name), "credit"), "^[A-Z][a-z]+")
  }
})

test_that("an unknown name lists the known ones", {
  expect_refusal(saiho_data("trout"), "\"bass\", \"blue-crab\"")
  expect_refusal(saiho_data("index"), "`name` must be")
})

test_that("the citation has its author whole, and no unknown year", {
  text <- gsub("\\s+", " ", format(citation("saiho"), style = "text"))
  expect_match(text[1], "^The saiho project \\(20[0-9]{2}\\)")
  expect_false(any(grepl("????", text, fixed = TRUE)))
})

test_that("a file that keeps to RFC 4180 is read exactly so", {
  found <- read_lines(
    c("tag,note,site", "A1,\", torn\",up", "A2,\"", "rain\",down")
  )
  expect_identical(found$note, c(", torn", "rain"))
  expect_identical(found$site, c("up", "down"))
  private <- read_lines(c("地点,漁具", "\ue022,5\" mesh"), encoding = "CP932")
  expect_identical(unname(unlist(private)), c("\ue022", "5\" mesh"))
})

test_that("a lone mark is a ditto in a file that does not", {
  expect_identical(read_lines(sub("^b,2", "\",2", clean_lines)), clean)
  expect_identical(read_lines(sub("^.,2", "\"\"\"\",2", clean_lines)), clean)
  # As one quoted comma these two would shift the rest of their row.
  pair <- read_lines(c("site,gear,n", "a,net,90", "\",\",55"))
  expect_identical(pair$gear, c("net", "net"))
  # Two would make one valid cell, which swallows the row between them.
  expect_identical(read_lines(sub("^.,2", "\",2", clean_lines)), clean)
  odd <- c("site,n", "a,90", "\",55", "\",42", "b,30", "\",20")
  expect_identical(read_lines(odd)$site, rep(c("a", "b"), 3:2))
})

test_that("a row set with full-width spaces is split like the others", {
  found <- read_lines(c("site n", "a 90", "b\u300055"))
  expect_identical(found, table_of(site = c("a", "b"), n = c(90, 55)))
})

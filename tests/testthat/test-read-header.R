test_that("a header can have any number of rows", {
  lines <- c(
    "site,trout,,,,char,,,", ",0+,,1+,,0+,,1+,", ",1,2,1,2,1,2,1,2",
    "A,90,55,36,12,20,9,8,3", "B,48,19,12,4,30,11,5,1"
  )
  names <- paste(
    rep(c("trout", "char"), each = 4), rep(c("0+", "1+"), each = 2), 1:2,
    sep = "_"
  )
  expect_named(read_lines(lines), c("site", names))
  expect_named(read_lines(lines, header = 1:3), c("site", names))
  expect_refusal(read_lines(lines, header = c(1, 3)), "adjacent")
  years <- c("site,2020,,2021,", ",1,2,1,2", "A,90,55,36,12", "B,48,19,12,4")
  expect_named(read_lines(years)[4:5], c("2021_1", "2021_2"))
})

test_that("a heading belongs to its columns, whichever it is typed over", {
  for (upper in c("site,,trout,,,char,", "site,,,trout,char,,")) {
    found <- read_lines(c(upper, ",1,2,3,1,2,3", "A,90,55,36,120,50,24"))
    expect_named(found[-1], paste0(rep(c("trout_", "char_"), each = 3), 1:3))
  }
  found <- read_lines(c("site,,trout,,area", ",1,2,3,", "A,90,55,36,120"))
  expect_named(found, c("site", paste0("trout_", 1:3), "area"))
})

test_that("columns may lack names, and a form may lie above numbered ones", {
  unnamed <- c("id,kind,mm,,", "1,LL,120,0,X", "2,RB,130,0,X")
  expect_named(
    read_lines(unnamed), c("id", "kind", "mm", "column_D", "column_E")
  )
  form <- c(
    "River,North,Date,2020-06-01", "Crew,AB,Temp,12", "kind,1,2,3",
    "eel,90,55,36",
    "ayu,48,19,12"
  )
  expect_identical(read_lines(form)$`3`, c(36, 12))
})

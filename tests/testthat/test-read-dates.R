test_that("every spelling gives the same day", {
  spellings <- c(
    "2008-04-01", "2008/4/1", "2008.4.1", "2008年4月1日", "２００８年４月１日（火）",
    "平成20.4.1", "H20/4/1", "h20.04.01", "平成20年4月1日", "㍻20.4.1", "1-Apr-08",
    "April 1, 2008", "Tue 1st April 2008", "2008-04-01 00:00:00"
  )
  for (text in spellings) {
    expect_identical(read_cells(text), as.Date("2008-04-01"))
  }
  expect_identical(
    read_cells(c(spellings, "39539", "20080401")),
    rep(as.Date("2008-04-01"), 16)
  )
  expect_identical(
    read_cells(c("令和元年5月1日", "S64.1.7")), as.Date(c("2019-05-01", "1989-01-07"))
  )
  expect_identical(
    read_cells("2020/4/1 9:30"), as.POSIXct("2020-04-01 09:30", "UTC")
  )
})

test_that("a number is a date only where a date is expected", {
  expect_identical(read_cells("43922", name = "調査日"), as.Date("2020-04-01"))
  expect_identical(
    read_cells("43922", types = c(x = "date")), as.Date("2020-04-01")
  )
  expect_identical(read_cells("43922", name = "returns"), 43922)
  expect_identical(read_cells(c("1", "30"), name = "day"), c(1, 30))
})

test_that("day and month are never swapped on a guess", {
  expect_refusal(read_cells(c("3/4/2020", "5/4/2020")), "Give `date_order`")
  expect_refusal(read_cells("20/4/1"), "more than one date")
  expect_refusal(read_cells(c("13/4/2020", "4/13/2020")), "more than one date")
  expect_identical(
    read_cells("3/4/2020", date_order = "mdy"), as.Date("2020-03-04")
  )
  expect_identical(
    read_cells("20/4/1", date_order = "ymd"), as.Date("2020-04-01")
  )
  expect_identical(
    read_cells(c("3.4.2020", "25.4.2020"))[1], as.Date("2020-04-03")
  )
  expect_identical(
    read_cells(c("3/4/2020", "4/25/2020"))[1], as.Date("2020-03-04")
  )
  expect_refusal(
    read_cells(c("2020/2/28", "2020/2/30")), "(cell B3) is not a date"
  )
})

test_that("years of an era become Western years, and codes stay codes", {
  expect_identical(
    read_cells(c("平成30年", "令和元年", "R1年度", "R2", "2021年")),
    c(2018, 2019, 2019, 2020, 2021)
  )
  expect_identical(read_cells(c("H30", "R1"), name = "年度"), c(2018, 2019))
  for (codes in list(c("H30", "R1"), "S1-2-3", "1-2-3", "4月1日", "3年")) {
    expect_identical(read_cells(codes), codes)
  }
})

test_that("a short year is read where only one order is valid", {
  expect_identical(
    read_cells(c("7/2/24", "7/15/24")), as.Date(c("2024-07-02", "2024-07-15"))
  )
  expect_identical(read_cells("15/7/50"), as.Date("1950-07-15"))
  expect_identical(read_cells("7/15/49"), as.Date("2049-07-15"))
  expect_identical(read_cells("98/4/1"), as.Date("1998-04-01"))
  expect_refusal(read_cells("15/7/24"), "more than one date")
  expect_refusal(read_cells("63/4/1", name = "調査日"), "those of an era")
})

test_that("clocks of twelve hours, and fractions of a second, are read", {
  times <- c("12:05 AM", "9:00:00 a.m.", "12:30PM", "午後1:00", "23:59:01.25")
  expect_identical(
    as.double(read_cells(paste("1970/1/1", times))),
    c(300, 9 * 3600, 12.5 * 3600, 13 * 3600, 86341.25)
  )
})

test_that("an era holds for the rows below it", {
  expect_identical(
    read_cells(c("平成29年", "30年", "令和元年", "2年", "3")), as.double(2017:2021)
  )
  expect_identical(
    read_cells(c("H23.4.1", "24.4.1"), name = "date"),
    as.Date(c("2011-04-01", "2012-04-01"))
  )
  expect_refusal(
    read_cells(c("平成30年", "1年")), "row 3 of column \"x\" may begin"
  )
  expect_refusal(fit_returns(1:6, c(28:30, 1:3)), "year 30 or begin a new era")
})

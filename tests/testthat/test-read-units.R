test_that("a row of units is kept, and never taken for the header", {
  for (units in c(",回,分,尾", "-,(no.),(分),(fish)", ",run,分,head")) {
    found <- read_lines(
      c("site,pass,effort,catch", units, "A,1,30,90", "A,2,30,55")
    )
    expect_named(found, c("site", "pass", "effort", "catch"))
    expect_identical(attr(found, "units")[["effort"]], "分")
  }
})

test_that("a unit that scales is applied, unless it is part of the name", {
  units <- c(
    "(千尾)" = 1e3, "万尾" = 1e4, thousands = 1e3, "(x1000)" = 1e3, "百万尾" = 1e6
  )
  for (unit in names(units)) {
    lines <- c(
      "year,released,returns", paste0(",", unit, ",(尾)"), "2010,1.5,30",
      "2011,2,40"
    )
    expect_identical(read_lines(lines)$released, c(1.5, 2) * units[[unit]])
  }
  expect_identical(read_cells(c("12千尾", "3千尾")), c(12000, 3000))
  expect_message(
    found <- read_survey(saved(c("year,released (thousands)", "2010,15"))),
    "Multiply it by 1000"
  )
  expect_identical(found[[2]], 15)
  expect_warning(
    fit_returns(c(NA, 3000), 1:2, c("1" = 1), 1000, method = "lag"),
    "above 100%"
  )
})

test_that("one unit after the numbers leaves numbers, and codes stay codes", {
  expect_identical(read_cells(c("90尾", "55", "1,234 尾")), c(90, 55, 1234))
  expect_identical(read_cells(c("12 cm", "9.5cm")), c(12, 9.5))
  for (codes in list(c("12 cm", "95 mm"), c("0+", "1+"), c("3M", "4M"))) {
    expect_identical(read_cells(codes), codes)
  }
  expect_identical(read_cells(c("5m", "9m"), name = "site"), c("5m", "9m"))
})

test_that("durations are durations, and times of day are not", {
  minutes <- function(x) as.difftime(x, units = "mins")
  expect_identical(read_cells(c("0:30", "0:20:30")), minutes(c(30, 20.5)))
  expect_identical(read_cells(c("9:30", "26:00")), minutes(c(570, 1560)))
  expect_identical(read_cells("9:30", name = "Effort"), minutes(570))
  expect_identical(read_cells("9:30", name = "start"), "9:30")
  expect_identical(
    coef(fit_depletion(c(90, 42, 40), minutes(c(30, 20, 30)))),
    coef(fit_depletion(c(90, 42, 40), c(30, 20, 30)))
  )
})

test_that("a heading can say that a time is minutes and seconds", {
  minutes <- function(x) as.double(read_cells(c("25:30", "2:15"), name = x))
  expect_identical(minutes("shock (mm:ss)"), c(25.5, 2.25))
  expect_identical(minutes("effort (hh:mm)"), c(1530, 135))
})

test_that("a scale in a title is pointed out, and not applied", {
  lines <- c("Releases,,Unit: thousands", "", "year,fry,adults", "2018,100,30")
  expect_message(found <- read_survey(saved(lines)), "Unit: thousands")
  expect_identical(found$fry, 100)
})

test_that("a row of notations and ratios is one of units", {
  found <- read_lines(c("date,flow", "yyyy-mm-dd,m3/s", "2024-06-01,60"))
  expect_identical(attr(found, "units"), c(flow = "m3/s"))
})

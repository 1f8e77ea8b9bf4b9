test_that("titles, notes, gaps and spaces leave the same table", {
  forms <- list(
    c("Trout survey, spring", "", clean_lines),
    c("River:,Otsuchi", "Crew:,3", clean_lines),
    c("River,Otsuchi,", "Year,2020,", clean_lines),
    c("River,Otsuchi,upper", "", clean_lines),
    c("River,Tweed,upper", "Crew,Ann,Bo", clean_lines),
    c("River,Tweed,", "Area,a,250", "Width,b,4", "", clean_lines),
    c(clean_lines[1], ",,尾", clean_lines[-1]),
    c(",,,,", paste0(",", clean_lines, ","), ",,,,"),
    c(clean_lines[1:3], ",,", "", clean_lines[4:5]),
    c(clean_lines[1], "-----,-----,-----", clean_lines[-1]),
    c(clean_lines[1], "-,(no.),[fish]", clean_lines[-1]),
    c(clean_lines[1:3], "# after lunch", clean_lines[4:5]),
    c(clean_lines, "Water was high on the second day"),
    c(clean_lines, "", "Note: high water, turbid", "※2回目は中止"),
    c(clean_lines, "Source:,Hatchery,2020"),
    gsub(",", "\u3000, \u00a0", clean_lines)
  )
  for (lines in forms) {
    expect_identical(read_lines(lines), clean)
  }
})

test_that("one message lists all that was set aside", {
  notes <- conditions_of(
    read_survey(saved(c("Title {x}", clean_lines, "Total,,214", "* wet")))
  )
  expect_length(notes, 1)
  expect_match(conditionMessage(notes[[1]]), "row 1 .*\\{x\\}.*row 8 .*row 7")
  expect_silent(read_survey(saved(clean_lines)))
})

test_that("a row with a label and no data is kept", {
  expect_identical(read_lines(c(clean_lines, "c,,"))$site[5], "c")
  expect_identical(
    read_lines(c("pass,catch", "1,9", "2,4", "3,"))$catch, c(9, 4, NA)
  )
  expect_identical(read_lines(c("catch", "9", "", "2"))$catch, c(9, NA, 2))
})

test_that("names are kept, joined, supplied or numbered", {
  expect_named(read_lines(c("site,1,2,3", "a,90,55,42")), c("site", 1:3))
  expect_named(
    read_lines(c(",n (fish),n (fish)", "a,9,5")),
    c("column_A", "n (fish)", "n (fish)_1")
  )
  two_rows <- c("site,pass,,,area", ",1,2,3,", "a,90,55,42,300")
  expect_named(read_lines(two_rows), c("site", paste0("pass_", 1:3), "area"))
})

test_that("a missing header and a second table are settled by arguments", {
  expect_refusal(read_lines(clean_lines[-1]), "Row 1 looks like data")
  expect_identical(
    unname(read_lines(clean_lines[-1], header = 0)), unname(clean)
  )
  stacked <- c(clean_lines, "", clean_lines)
  expect_refusal(read_lines(stacked), "Row 7 repeats the header")
  expect_identical(read_lines(stacked, end = 5), clean)
  expect_identical(read_lines(stacked, header = 7), clean)
})

test_that("ditto marks and merged cells take the value above", {
  expect_identical(read_lines(sub("^.,2", "〃,2", clean_lines)), clean)
  merged <- sub("^.,2", ",2", clean_lines)
  expect_identical(read_lines(merged)$site, c("a", NA, "b", NA))
  expect_identical(read_lines(merged, fill = "site"), clean)
})

test_that("headers of two rows are joined, however they are laid out", {
  data <- c("a,50,30,9,4", "b,40,20,8,3")
  headers <- list(
    c("site,trout,,eel,", ",1,2,1,2"), c(",trout,,eel,", "site,1,2,1,2"),
    c("site,trout,trout,eel,eel", ",1,2,1,2")
  )
  for (header in headers) {
    expect_named(
      read_lines(c(header, data)),
      c("site", "trout_1", "trout_2", "eel_1", "eel_2")
    )
  }
  units <- c("site,area,pass,,", ",(m2),1st,2nd,3rd", data)
  expect_named(read_lines(units)[2:3], c("area", "pass_1st"))
})

test_that("rows of words after a gap are data if they echo those above", {
  log <- c("site,kind,mm", "a,eel,120", "a,eel,95", "", "b,eel,", "資料館,eel,")
  expect_identical(nrow(read_lines(log)), 4L)
})

test_that("a row is never a note for its first word alone", {
  for (site in c("Site C: lower", "Source Creek", "Note 3", "*C", "#4 pool")) {
    lines <- c("site,p1,p2", "A,90,55", "B,48,19", paste0(site, ",30,11"))
    expect_identical(read_lines(lines)$site[3], site)
  }
  log <- c("date,kind", "2020-06-01,eel", ",ayu", "", ",Oncorhynchus masou")
  expect_identical(nrow(read_lines(log)), 3L)
  expect_identical(
    read_lines(c(log, "Water was high all day"), fill = "date")$date,
    rep(as.Date("2020-06-01"), 3)
  )
})

test_that("a block beside the table has no say in its rows", {
  lines <- c(
    "kind,tag,mm,,site,n", "eel,A1,101,,up,3", "ayu,A2,98,,Total,3",
    "eel,A3,110,,,", "ayu,A4,131,,,"
  )
  expect_identical(read_lines(lines)$tag, paste0("A", 1:4))
  longer <- c(lines, ",,,,checked,by Ann")
  expect_identical(read_lines(longer)$mm, c(101, 98, 110, 131))
  expect_message(read_survey(saved(longer)), "row 6 (only beside", fixed = TRUE)
  spaced <- c("site,,p1,p2", "a,,90,55", "b,,48,21", "Total,,138,76")
  expect_identical(read_lines(spaced)$p2, c(55, 21))
})

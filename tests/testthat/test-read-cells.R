test_that("every separator is found", {
  for (sep in c("\t", ";", "|", "  ", " , ")) {
    expect_identical(read_lines(gsub(",", sep, clean_lines)), clean)
  }
  expect_identical(read_lines(c("sep=;", gsub(",", ";", clean_lines))), clean)
  expect_identical(
    read_lines(c("a,b", "1,x;y;z", "2,u;v;w"))$b, c("x;y;z", "u;v;w")
  )
  expect_identical(
    read_lines(c("Spring, 2020", "a;b", "x, y;1,5", "z;2,5"))$b, c(1.5, 2.5)
  )
})

test_that("quotes hold separators, line ends and quotes", {
  found <- read_lines(
    c("a,b", "\"x,\"\"y\"\"\n z\",1", " \"w\" ,\"1,200\"", "c:\\,3")
  )
  expect_identical(
    found, table_of(a = c("x,\"y\"\n z", "w", "c:\\"), b = c(1, 1200, 3))
  )
})

test_that("a stray quotation mark swallows no rows", {
  found <- read_lines(c("net,n", "5\" mesh,1", "seine,2", "3\" mesh,3"))
  expect_identical(found$net, c("5\" mesh", "seine", "3\" mesh"))
  expect_refusal(
    read_lines(c("a,n", "x,1", "\"y,2", "z,3")), "line 3 is never closed"
  )
})

test_that("a number split by its comma is not read as two", {
  expect_refusal(
    read_lines(c("pass,catch", "1,1,234", "2,660", "3,410")),
    "Row 2 has more cells"
  )
  expect_named(
    read_lines(c("pass,catch,", "1,90,rain", "2,66,")),
    c("pass", "catch", "column_C")
  )
})

test_that("a row whose cells may have shifted is refused", {
  expect_refusal(
    read_lines(c("pass,catch,note", "1,1,234,", "2,820,")), "Row 2 has more"
  )
  expect_refusal(
    read_lines(c("pass effort catch", "1 30 50", "2    20")), "Row 3 has fewer"
  )
  expect_refusal(read_cells(c("1.234", "820")), "could be in the thousands")
})

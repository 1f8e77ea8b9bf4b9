inp <- function(lines, ..., encoding = "UTF-8") {
  as.data.frame(suppressMessages(read_inp(saved(lines, encoding), ...)))
}
plain <- table_of(ch = c("011", "101", "110", "110"), freq = c(4, 5, 12, -2))

test_that("comments, layouts and encodings give the same histories", {
  forms <- list(
    c("110 12;", "101 5;", "011 4;", "110 -2;", "111 0;"),
    c(
      "/* a; 111 3;", "b */ 110 12; /* c */", "101 5; no 2; 9", "/**/011 4 ;",
      "110 -2;;"
    ),
    c("110", " 12;101 5; 011", "4", ";", "110\t-2;")
  )
  for (lines in forms) {
    expect_identical(inp(lines), plain)
    expect_identical(inp(lines, encoding = "UTF-16LE"), plain)
  }
})

test_that("counts are told from covariates", {
  summed <- c("110 12 3;", "101 0 5;")
  expect_identical(inp(summed)$freq, c(12, 5, 3))
  expect_identical(levels(inp(summed, groups = c("m", "f"))$group), c("m", "f"))
  expect_identical(inp(summed, groups = 1)$freq, 12)
  each <- c("110 1 0 31 2.5;", "110 0 1 44 1.5;", "101 0 -1 28 2;")
  expect_message(
    study <- read_inp(saved(each)), "2 groups, and left out 2 covariates"
  )
  expect_identical(as.data.frame(study)$freq, c(1, -1, 1))
  expect_refusal(inp(c("110 1 3;", "101 1 2;")), "count or a covariate")
  expect_identical(
    inp(c("/* GROUPS=2 */", "110 1 3;", "101 1 2;"))$freq, c(1, 1, 2, 3)
  )
  expect_refusal(inp(summed, groups = 3), "up to 2")
})

test_that("faults are reported by line", {
  expect_refusal(
    inp(c("/* a", "b */", "110 1", "101 2;")), "semicolon is missing on line 3"
  )
  expect_refusal(inp(c("110 1;", "101 2")), "semicolon is missing on line 2")
  expect_refusal(inp(c("110 1", "101 2")), "semicolon is missing on line 1")
  expect_refusal(inp(c("110 1;", "/* a", "101 2;")), "line 2 is never closed")
  expect_refusal(
    inp(c("110 1;", "1010 2;", "011 1;")), "line 2 has 4 occasions"
  )
  expect_refusal(inp(c("110 1;", "101 x;")), "line 2 is \"x\"")
  expect_refusal(inp(c("110 1;", "101 1.5;")), "whole counts")
  expect_refusal(inp(c("110 1;", "000 1;")), "line 2 is \"000\"")
  expect_refusal(inp("/* only this */"), "no records")
})

test_that("kinds that are not modelled are refused by name", {
  expect_refusal(inp(c("110 1;", "A0B 2;")), "Line 2 has states")
  expect_refusal(inp(c("110 1;", "102 2;")), "multi-state")
  expect_refusal(inp("1.0 1;"), "dots")
  expect_refusal(inp(c("known fate group=1;", "48 1;")), "known-fate")
})

test_that("MARK's own examples give what plain R reads from them", {
  for (name in c("capsid.inp", "chase.inp", "dipper.inp")) {
    rows <- read_mark_example(name, if (name == "capsid.inp") 1 else 1:2)
    expected <- quietly(recaptures_from_histories(ch, freq, rows, "kind"))
    found <- suppressMessages(read_inp(shared_inp(name)))
    tallies <- c("caught", "released", "recaptured")
    expect_identical(found[tallies], expected[tallies])
  }
  fit <- fit_cjs(
    read_inp(shared_inp("dipper.inp"), c("male", "female")), ~1, ~1
  )
  expect_close(-2 * logLik(fit), 666.838)
})

test_that("statements name the groups, and no record passes for a remark", {
  lines <- c(
    "glabel(2) = Females; GLABEL(1)=Males;", "comment two", "groups;",
    "1101 3 2;"
  )
  expect_identical(levels(inp(lines)$group), c("Males", "Females"))
  expect_identical(sum(inp(c("1101 3;;1010 4; ; 0110 2;"))$freq), 9)
  expect_refusal(inp(c("110 1;", "101 3; old 011 4;")), "Line 2 has a record")
  expect_refusal(
    inp(c("comment no end", "101 3;", "011 1;")), "Line 2 has a record"
  )
})

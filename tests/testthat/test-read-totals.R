test_that("a totals row is never counted as a pass", {
  english <- c("Total", "TOTAL:", "Grand total", "")
  for (label in c(english, "合計", "合　計", "計", "平均")) {
    expect_identical(read_lines(c(clean_lines, paste0(label, ",,214"))), clean)
  }
  subtotals <- c(clean_lines[1:3], "a,計,145", clean_lines[4:5], "b 小計,,69")
  expect_identical(read_lines(subtotals), clean)
  expect_identical(
    read_lines(c(clean_lines[1], "計,,214", clean_lines[-1])), clean
  )
  by_year <- c("year,site,n", "2020,a,4", "2020,b,5", "2020,Total,9")
  expect_identical(read_lines(by_year)$n, c(4, 5))
})

test_that("what only looks like a total is kept", {
  expect_identical(nrow(read_lines(c("site,n", "時計台,4", "温度計,5"))), 2L)
  expect_identical(
    nrow(
      read_lines(c("fish,length,mm", "1,fork,90", "2,total,95", "3,fork,70"))
    ),
    3L
  )
  expect_message(
    found <- read_survey(saved(c("catch", 9, 6, 4, 19))), "give `end = 4`"
  )
  expect_identical(nrow(found), 4L)
})

test_that("a total that is wrong is pointed out", {
  expect_message(
    read_survey(saved(c(clean_lines, "Total,,241"))), "C6 is not the sum"
  )
})

test_that("Kato's tables reach a recaptures object as they are typed", {
  for (name in c("shijiki", "tomogashima", "ohara")) {
    data <- saiho_data(name)
    n <- nrow(data)
    triangle <- as.matrix(data[paste0("last_", 2:n - 1)])
    numbers <- cbind(
      data$caught, data$released, triangle, rowSums(triangle, TRUE)
    )
    cells <- ifelse(is.na(numbers), "", numbers)
    cells[cbind(c(2:n - 1, 1, n), c(2:n + 1, n + 2, 2))] <- "—"
    lines <- apply(
      cbind(c("7. 20", 2:n + 20), 1:n, cells), 1, paste, collapse = "\t"
    )
    table <- read_lines(c(
      "表 3 放流数および再捕数",
      paste0("調査 月日\t次数\t捕獲数\t放流数\t放流日別再捕数", strrep("\t", n - 1), "再捕数"),
      paste0("\t\t\t\th=", paste(2:n - 1, collapse = "\t")), lines,
      paste(c("合 計", "", colSums(numbers, TRUE)), collapse = "\t")
    ))
    expected <- recaptures_from_table(caught, released, data = data)$recaptured
    expect_identical(
      recaptures_from_table("捕獲数", "放流数", data = table)$recaptured, expected
    )
    expect_message(
      study <- recaptures_from_table(table[[3]], table[[4]], table[-(1:4)]),
      "set aside"
    )
    expect_identical(study$recaptured, expected)
  }
})

test_that("a column of totals is not taken for a pass", {
  expect_refusal(fit_depletion(cbind(a = 9, b = 4, Total = 13)), "is a total")
})

test_that("subtotals are known by their sums, whatever their labels", {
  for (label in list(c("a", "b"), c("", ""), c("上流計", "下流計"))) {
    sums <- paste0(label, c(",,145", ",,69"))
    lines <- c(clean_lines[1:3], sums[1], clean_lines[4:5], sums[2], ",,214")
    expect_identical(read_lines(lines), clean)
  }
  expect_identical(nrow(read_lines(c("i,m", "1,9", "2,4", "3,6", "r,19"))), 3L)
  expect_identical(
    nrow(read_lines(c("tag,day", "A,1", "B,1", "A,2", ",4"))), 4L
  )
  expect_identical(
    nrow(read_lines(c(clean_lines, "Total,,214"), keep_totals = TRUE)), 5L
  )
  expect_message(
    read_survey(saved(c(clean_lines, "", "Temp,,8"))), "nothing in B7"
  )
})

test_that("neither arithmetic nor a word alone makes a total", {
  rows <- function(...) nrow(read_lines(c(...)))
  days <- c("date,sky,n", "2020-06-01,sun,50", "2020-06-02,rain,20")
  expect_identical(rows(days, "2020-06-03,,70"), 3L)
  expect_identical(rows(days, ",,70", "2020-06-04,sun,9"), 4L)
  expect_identical(rows("site,temp,n", "A,12,50", "A,15,20", "A,,70"), 3L)
  expect_identical(rows("site,n", "1,50", "2,20", "2B,70"), 3L)
  sites <- c("site,p1,p2", "A,90,55", "B,48,19")
  expect_identical(rows(sites, "Total Creek,30,11"), 3L)
  expect_refusal(rows(sites, "Sum,30,11", "C,9,4"), "`keep_totals = TRUE`")
})

test_that("a subtotal of one row is known by its label and its sum", {
  lines <- c("月日,尾数", "6/29,90", "6/30,55", "6月計,145", "7/1,3", "7月計,3")
  expect_identical(read_lines(lines)[[2]], c(90, 55, 3))
})

test_that("a long table loses only the totals that are labelled", {
  lines <- c("site,n", paste0("s", 1:10050, ",1"), "Total,10050")
  expect_identical(nrow(read_lines(lines)), 10050L)
})

test_that("statistics below a total go with it, but a site called SE stays", {
  sites <- c("site,p1,p2", "SW,90,55", "SE,30,20")
  kept <- table_of(site = c("SW", "SE"), p1 = c(90, 30), p2 = c(55, 20))
  footer <- c("Total,120,75", "Max,90,55", "SD,42.4,24.7")
  expect_identical(read_lines(c(sites, footer)), kept)
  expect_identical(read_lines(c(sites, "All sites,120,75")), kept)
  expect_message(read_survey(saved(c(sites, "Max,90,55"))), "is labelled")
})

test_that("a subtotal amid the rows is set aside or remarked on", {
  days <- c("date,p1,p2", "2024/7/1,30,10", "2024/7/2,20,5")
  named <- read_lines(c(days, "July,50,15", "2024/8/1,9,4"))
  expect_identical(named$p1, c(30, 20, 9))
  expect_message(
    read_survey(saved(c(days, ",50,15", "2024/8/1,9,4")), fill = "date"),
    "Kept row 4, which sums"
  )
})

test_that("cells beside a total do not go in silence", {
  lines <- c("i,n,,i,n", "1,90,,1,30", "2,55,,2,20", "Total,145,,3,10")
  expect_message(read_survey(saved(lines)), "D4 and E4")
})

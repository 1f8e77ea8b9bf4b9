test_that("short files in a legacy encoding are read as their UTF-8 twins", {
  words <- list(
    CP932 = c(
      "漁獲", "回", "㎝", "Ⅲ", "①", "アユ", "ﾔﾏﾒ", "表", "髙﨑川", "いわな", "St.1上"
    ),
    "EUC-JP" = c("漁獲数", "回", "アユ", "いわな", "調査日", "上流"),
    "Windows-1252" = c(
      "Côte", "Forêt", "Müller", "°C", "Ål", "it’s", "µm", "Größe", "Äänekoski",
      "é"
    )
  )
  for (encoding in names(words)) {
    for (text in words[[encoding]]) {
      found <- read_lines(
        c("site,catch", paste0(text, ",5")), encoding = encoding
      )
      expect_identical(found$site, text)
    }
  }
})

test_that("a file with two good readings shows both", {
  path <- saved(c("地点,n", "a,5"), "EUC-JP")
  expect_refusal(read_survey(path), "`encoding = \"EUC-JP\"`, line 1 is")
  expect_named(read_survey(path, encoding = "EUC-JP"), c("地点", "n"))
})

test_that("another encoding, or damage, is not misread", {
  path <- saved(c("site,n", "Рипу Рилало,5"), "CP1251")
  expect_refusal(read_survey(path), "not one that can be recognised")
  expect_identical(read_survey(path, encoding = "CP1251")$site, "Рипу Рилало")
  expect_refusal(read_survey(path, encoding = "UTF-8"), "not valid UTF-8")
  expect_refusal(read_survey(path, encoding = "nonesuch"), "`encoding` must be")
  expect_refusal(read_survey(saved(c("地点名称,n", "a,5"), bom = 0xE9)), "damaged")
})

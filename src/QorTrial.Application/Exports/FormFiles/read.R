# Reads the files of a QorTrial forms.zip, with base R alone. Unpack the archive, and then: source("read.R")
#
#   forms     a data frame for each file, as in forms$vitals. Each column has the attribute "label"
#   codebook  what each column and each code means
#
# A choice, or the reason for a blank, is a factor of its labels, whose attribute "codes" has the code of each level. To
# get the codes themselves, use read_forms(factors = FALSE).
# Dates with a time are the site's clock time, held as UTC so that none is shifted.

forms_folder <- local({
  sourced <- unlist(lapply(sys.frames(), function(frame) if (is.character(frame$ofile)) frame$ofile))
  run <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
  folders <- c(dirname(c(rev(sourced), gsub("~+~", " ", run, fixed = TRUE))), ".")
  normalizePath(c(folders[file.exists(file.path(folders, "codebook.csv"))], ".")[1])
})

# Every cell as UTF-8 text, or NA if it is empty. This splits the bytes itself, because read.csv changes the line breaks
# within a text, and in some locales its letters.
read_cells <- function(path) {
  if (!file.exists(path)) stop("There is no file ", path, ". Unpack all of forms.zip into one folder.")
  bytes <- readBin(path, "raw", file.size(path))
  if (identical(bytes[1:3], as.raw(c(0xef, 0xbb, 0xbf)))) bytes <- bytes[-(1:3)]
  bytes[bytes == as.raw(0)] <- as.raw(0x20) # R's strings cannot hold a NUL.

  # A comma or a line break ends a cell if an even number of quotes stands before it.
  ends <- which(bytes == as.raw(0x2c) | bytes == as.raw(0x0a))
  ends <- ends[findInterval(ends, which(bytes == as.raw(0x22))) %% 2 == 0]
  width <- match(as.raw(0x0a), bytes[ends])
  if (is.na(width) || length(ends) %% width != 0) stop(path, " is not as it was exported: its rows differ in length.")
  starts <- c(1, ends[-length(ends)] + 1)
  quoted <- bytes[starts] == as.raw(0x22)
  returns <- bytes[ends] == as.raw(0x0a) & bytes[pmax(ends - 1, 1)] == as.raw(0x0d)
  text <- rawToChar(bytes)
  Encoding(text) <- "bytes"
  cells <- substring(text, starts + quoted, ends - 1 - quoted - returns)
  Encoding(cells) <- "UTF-8"
  cells[quoted] <- gsub('""', '"', cells[quoted], fixed = TRUE)

  # The export puts an apostrophe before a text that a spreadsheet would run as a formula.
  guarded <- which(startsWith(cells, "'"))
  cells[guarded] <- sub("^'(?=['\\p{Z}\\x09-\\x0d\\x85]*[-=+@])", "", cells[guarded], perl = TRUE)
  cells[!nzchar(cells)] <- NA

  cells <- matrix(cells, nrow = width)
  columns <- lapply(seq_len(width), function(column) cells[column, -1])
  structure(columns, names = cells[, 1], row.names = seq_len(ncol(cells) - 1), class = "data.frame")
}

# Options that share a label stay apart: each gets its code after it.
as_choice <- function(values, codes, labels) {
  unlisted <- setdiff(values[!is.na(values)], codes)
  codes <- c(codes, unlisted)
  labels <- c(labels, unlisted)
  while (anyDuplicated(labels)) {
    shared <- labels %in% labels[duplicated(labels)]
    labels[shared] <- paste0(labels[shared], " (", codes[shared], ")")
  }
  structure(match(values, codes), levels = labels, codes = codes, class = "factor")
}

as_type <- function(values, type) {
  switch(type,
    integer = {
      numbers <- as.numeric(values)
      if (all(abs(numbers) <= .Machine$integer.max, na.rm = TRUE)) as.integer(numbers) else numbers
    },
    number = as.numeric(values),
    boolean = ,
    box = values == "1",
    date = as.Date(values, format = "%Y-%m-%d"),
    datetime = as.POSIXct(sub("(T..:..)$", "\\1:00", values), format = "%Y-%m-%dT%H:%M:%S", tz = "UTC"),
    values
  )
}

read_forms <- function(folder = forms_folder, factors = TRUE) {
  book <- read_cells(file.path(folder, "codebook.csv"))
  files <- unique(book$file[!is.na(book$file)])
  reasons <- book[book$type == "reason", ]
  pages <- split(book, factor(book$file, levels = files))
  tables <- lapply(files, function(file) {
    page <- pages[[file]]
    cells <- read_cells(file.path(folder, file))
    options <- which(page$type == "option")
    options <- split(options, factor(match(page$column[options], names(cells)), levels = seq_along(cells)))
    described <- match(names(cells), page$column)
    columns <- lapply(seq_along(cells), function(column) {
      at <- described[column]
      values <- if (factors && page$type[at] == "choice") {
        as_choice(cells[[column]], page$code[options[[column]]], page$label[options[[column]]])
      } else if (factors && page$type[at] == "missing") {
        as_choice(cells[[column]], reasons$code, reasons$label)
      } else {
        as_type(cells[[column]], page$type[at])
      }
      attr(values, "label") <- page$label[at]
      if (!is.na(page$unit[at])) attr(values, "units") <- page$unit[at]
      values
    })
    attributes(columns) <- c(attributes(cells), list(label = page$label[1]))
    columns
  })
  structure(tables, names = sub("[.]csv$", "", files))
}

codebook <- read_cells(file.path(forms_folder, "codebook.csv"))
forms <- read_forms()

# Writes the SPSS and Stata files in this folder. Their data is synthetic.
#   Rscript make.R        (needs the R packages haven and foreign)
library(haven)

# Every kind of cell, for the readers.
note <- paste0(strrep("0123456789", 210), "end")
cells <- data.frame(
  id = c("007", "A02", "A03"),
  name = c("José", "김민수", ""),
  weight_at_screening = c(71.3, NA, -0.125),
  seen = as.Date(c("2024-03-04", "1959-12-31", NA)),
  at = as.POSIXct(c("2024-03-04 21:30:15", "2024-03-05 00:00:00", NA), tz = "UTC"),
  note = c(note, "short", "")
)
spss <- cells
spss$site <- labelled_spss(c(1, 2, 9), c(Rome = 1, Seoul = 2, Unknown = 9), na_values = 9)
spss$pain <- labelled_spss(c(3, -99, 1000), na_range = c(-Inf, -1))
spss$ward <- labelled_spss(c("A", "?", "B"), na_values = "?")
write_sav(spss, "cells-none.sav", compress = "none")
write_sav(spss, "cells-byte.sav", compress = "byte")
write_sav(spss, "cells.zsav", compress = "zsav")

stata <- cells
stata$site <- labelled(c(1, 2, tagged_na("z")), c(Rome = 1, Seoul = 2, Unknown = tagged_na("z")))
stata$pain <- c(3L, NA, 1000L)
stata$ward <- c("A", "", "B")
for (version in c(13, 14, 15)) write_dta(stata, paste0("cells-", version, ".dta"), version = version)

# Before Stata 13, a text has at most 244 bytes.
stata$note[1] <- "long"
for (version in c(8, 12)) write_dta(stata, paste0("cells-", version, ".dta"), version = version)
foreign::write.dta(
  data.frame(id = c("007", "A02"), site = factor(c("Rome", "Seoul")), pain = c(3L, NA), seen = cells$seen[1:2]),
  "cells-7.dta"
)

# Participants and answers for the small study of the imports' tests. Its labelled numbers are not the study's ids.
day <- as.Date("2026-02-01")
people <- data.frame(id = factor(c("P2", "P1")), screenedOn = day, consentedOn = day, enrolledOn = day, age = c(40, 51))
people$site <- labelled(c(1, 2), c(Seoul = 1, "Roma Nord" = 2))
people$sex <- labelled(c(1, 2), c(Male = 1, Female = 2))
people$smoker <- labelled(c(1, 2), c(No = 1, Yes = 2))
moods <- data.frame(participant = c("P1", "P2"), completedAt = day)
moods$visit <- labelled(c(1, 1), c(Baseline = 1))
moods$q1 <- labelled(c(0, 3), c(Never = 0, Always = 3))
moods$q2 <- factor(c(0, 2), levels = 0:3)
for (write in list(list(write_sav, "sav"), list(write_dta, "dta"))) {
  write[[1]](people, paste0("people.", write[[2]]))
  write[[1]](moods, paste0("moods.", write[[2]]))
}

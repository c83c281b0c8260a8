# Prints the seconds that findPalindromes takes, then the start and end of each hit.
# Arguments: FASTA, arm, spacer, mismatches.
suppressMessages(library(Biostrings))
arguments <- commandArgs(trailingOnly = TRUE)
genome <- readDNAStringSet(arguments[1])[[1]]
limits <- as.integer(arguments[2:4])
seconds <- system.time(
  hits <- findPalindromes(genome, min.armlength = limits[1], max.looplength = limits[2], max.mismatch = limits[3])
)[["elapsed"]]
writeLines(c(format(seconds), paste(start(hits), end(hits))))

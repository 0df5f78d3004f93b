# huge.R stars FILE and huge.R glasso FILE LAMBDA print the seconds of huge's method.
# huge.R plant FILE GRAPH writes 100 samples of 1,000 variables and FILE.edges, and prints the F1 of huge's defaults.
suppressMessages(library(huge))
args <- commandArgs(TRUE)
set.seed(1)
if (args[1] == "plant") {
  planted <- huge.generator(n = 100, d = 1000, graph = args[3], verbose = FALSE)
  truth <- as.matrix(planted$theta) != 0
  write.table(planted$data, args[2], sep = ",", row.names = FALSE, col.names = FALSE)
  write.table(which(truth & upper.tri(truth), arr.ind = TRUE), paste0(args[2], ".edges"), sep = ",", row.names = FALSE, col.names = FALSE)
  found <- as.matrix(huge.select(huge(planted$data, verbose = FALSE), verbose = FALSE)$refit) != 0
  cat(2 * sum(found & truth) / (sum(found) + sum(truth)))
} else {
  x <- as.matrix(Filter(is.numeric, read.csv(args[2])))
  cat(system.time(
    if (args[1] == "stars") huge.select(huge(x, verbose = FALSE), criterion = "stars", verbose = FALSE)
    else huge(x, lambda = as.numeric(args[3]), method = "glasso", verbose = FALSE)
  )[3])
}

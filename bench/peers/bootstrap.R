# bootstrap.R FILE METHOD RESAMPLES prints quantreg's seconds for that many resamples of the median, and carat's error.
suppressMessages(library(quantreg))
args <- commandArgs(TRUE)
table <- read.csv(args[1], stringsAsFactors = TRUE)
x <- model.matrix(price ~ ., table)
set.seed(1)
began <- Sys.time()
draws <- suppressWarnings(boot.rq(x, table$price, 0.5, R = as.integer(args[3]), bsmethod = args[2],
  coef = if (args[2] != "xy") rq.fit(x, table$price, 0.5, "pfn")$coefficients))$B
cat(as.numeric(Sys.time() - began, units = "secs"), sd(draws[, which(colnames(x) == "carat")]))

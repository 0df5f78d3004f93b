# quantreg.R FILE QUANTILE METHOD LAMBDA prints quantreg's seconds and objective.
suppressMessages(library(quantreg))
args <- commandArgs(TRUE)
tau <- as.numeric(args[2])
lambda <- as.numeric(args[4])
table <- read.csv(args[1], stringsAsFactors = TRUE)
y <- table[[ncol(table)]]
if (args[3] == "sfn") {
  # The first column is a group, whose indicators stand for the intercept too.
  x <- cbind(as.matrix.csr(as.matrix(table[-c(1, ncol(table))])), new("matrix.csr", ra = rep(1, length(y)),
    ja = as.integer(table[[1]]), ia = seq_len(length(y) + 1), dimension = c(length(y), nlevels(table[[1]]))))
} else {
  x <- model.matrix(~., table[-ncol(table)])
}
fit <- function() {
  if (args[3] == "sfn") return(rq.fit.sfn(x, y, tau))
  # The lasso's extra rows have the quantile one half, which halves its penalty.
  if (args[3] == "lasso") rq.fit.lasso(x, y, tau, c(0, rep(2 * lambda, ncol(x) - 1))) else rq.fit(x, y, tau, args[3])
}
set.seed(1)
times <- c()
while (length(times) < 3 && sum(times) < 3) {
  began <- Sys.time()
  w <- fit()$coefficients
  times <- c(times, as.numeric(Sys.time() - began, units = "secs"))
}
r <- y - as.vector(as.matrix(x %*% w))
cat(sprintf("%.12g", c(median(times), sum(pmax(tau * r, (tau - 1) * r)) + lambda * sum(abs(w[-1])))))

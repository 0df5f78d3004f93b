# quantreg.R FILE QUANTILE METHOD LAMBDA prints quantreg's seconds and objective.
suppressMessages(library(quantreg))
args <- commandArgs(TRUE)
tau <- as.numeric(args[2])
lambda <- as.numeric(args[4])
table <- read.csv(args[1], stringsAsFactors = TRUE)
y <- table[[ncol(table)]]
x <- model.matrix(~., table[-ncol(table)])
fit <- function() {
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
r <- y - x %*% w
cat(sprintf("%.12g", c(median(times), sum(pmax(tau * r, (tau - 1) * r)) + lambda * sum(abs(w[-1])))))

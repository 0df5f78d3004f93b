// Package solve solves an [lp.Problem] with one of several methods, under one stop test.
package solve

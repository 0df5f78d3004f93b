// Package lift finds the model in a linear program that is written out. Small local rules remove the variables and
// rows that only spell out a piecewise linear function, until a round of them changes next to nothing. What no rule
// matches stays a constraint.
//
//	a score of one weight                     part of that weight's function      singleton.go
//	a weight in one score                     part of that score's function       singleton.go
//	parallel scores, opposite weights         one of them, with one function      parallel.go
//	a weight above multiples of one score     a function of that score            epigraph.go
//	a fixed, unused or dominated weight       a shift of its scores               constant.go
//	a linear or empty score                   a cost of its weights               constant.go
//	a weight that an equation defines         exchanged with that equation        exchange.go
//	a free weight in just two scores          exchanged with one of them          exchange.go
//	a maximum inside another                  pieces of the outer one             exchange.go
//	a score p − n, with p + n in a maximum    a maximum inside that one           exchange.go
//	magnitudes under a budget                 positive and negative parts         budget.go
//	a program whose dual is simpler           that dual, lifted                   dual.go
//
// The last two run once, after the rounds, and restate the whole form. Every rule leaves a way to undo it. Undoing needs no
// matrix, and treats values and slopes apart: it keeps the objective of any values and the bound of any slopes, optimal
// or not. Rules take numbers that differ by rounding for equal, and nothing is claimed on their strength, since the
// restored point is judged on the problem as given.
package lift

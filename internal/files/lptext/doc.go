// Package lptext reads linear programs in the CPLEX LP format, with the additions of GLPK, HiGHS,
// Gurobi, PuLP and Pyomo. Package mps offers it to users.
package lptext

// Package formulate compiles machine-learning problems into linear programs, and reads the models'
// parameters out of the solutions. The program from a Problem method carries a certifier, so its
// result comes with a true bound. Most users want the packages under models, which call this one.
package formulate

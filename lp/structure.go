package lp

// Family is a linear program with a parameter λ, for solve.Path to follow.
type Family interface {
	// At returns the program at one value. All values give the same number of rows and variables.
	At(lambda float64) (*Problem, error)
}

// Recourse is the second stage of a problem: variables and rows, too many to list, that must complete
// any point of the first stage. A solution of such a problem covers the first stage alone.
type Recourse interface {
	// Extensive writes both stages out as one problem, and gives the place of each first-stage variable
	// in it. The first-stage rows come first.
	Extensive() (whole *Problem, places []int, err error)
}

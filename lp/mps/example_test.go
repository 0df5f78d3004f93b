package mps_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/sparselp/sparselp/lp/mps"
)

func Example() {
	const file = `NAME bakery
OBJSENSE MAX
ROWS
 N profit
 L flour
COLUMNS
 bread profit 2 flour 0.5
 cake profit 3 flour 0.25
RHS
 flour 10
BOUNDS
 UP cake 12
ENDATA`
	m, err := mps.Read(context.Background(), strings.NewReader(file), mps.ReadOptions{Name: "bakery.mps"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.ColumnNames, m.Maximize, m.Problem.Cost)
	if err := mps.WriteFixed(os.Stdout, m); err != nil {
		log.Fatal(err)
	}
	// Output:
	// [bread cake] true [-2 -3]
	// NAME          bakery
	// OBJSENSE
	//     MAX
	// ROWS
	//  N  COST
	//  L  flour
	// COLUMNS
	//     bread     COST      2
	//     bread     flour     0.5
	//     cake      COST      3
	//     cake      flour     0.25
	// RHS
	//     RHS       flour     10
	// BOUNDS
	//  UP BOUND     cake      12
	// ENDATA
}

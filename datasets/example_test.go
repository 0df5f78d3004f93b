package datasets_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/sparselp/sparselp/datasets"
)

func ExampleLoad() {
	data, err := datasets.Load(context.Background(), "example:wine", datasets.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(data.X.Dims())
	fmt.Println(data.FeatureNames[:3], data.LabelColumn)
	// Output:
	// 178 13
	// [alcohol malic_acid ash] cultivar
}

func ExampleRead() {
	sheet := "Spring survey\n\nsite;species;length\nnorth;perch;21,5\nsouth;carp;40\n"
	data, err := datasets.Read(context.Background(), strings.NewReader(sheet), "survey.csv", datasets.Options{LabelColumn: "species"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(data.RowNames[0], data.LabelNames[int(data.Y[0])], data.FeatureNames[0], data.X.At(0, 0))
	// Output: north perch length 21.5
}

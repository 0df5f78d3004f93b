package libsvm_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/sparselp/sparselp/libsvm"
)

func Example() {
	text := "+1 5000000000:0.50 3:2  # hashed and unsorted\n-1 3:1\n"
	data, err := libsvm.Read(context.Background(), strings.NewReader(text), libsvm.Options{Name: "two rows"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(data.X.Dims())
	fmt.Println(data.Y, data.Features)
	if err := libsvm.Write(os.Stdout, data); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 2 2
	// [1 -1] [3 5000000000]
	// 1 3:2 5000000000:0.5
	// -1 3:1
}

package solve

import (
	"fmt"
	"strings"

	"github.com/sparselp/sparselp/solve/alcd"
	"github.com/sparselp/sparselp/solve/ipm"
	"github.com/sparselp/sparselp/solve/lpadmm"
	"github.com/sparselp/sparselp/solve/simplex"
)

// Methods returns every named method with its default settings, beginning with the automatic choice.
func Methods() []Method {
	return []Method{auto{}, alcd.Method{}, alcd.Method{Side: alcd.Primal}, alcd.Method{Side: alcd.Dual}, lpadmm.Method{},
		ipm.Method{}, ipm.Method{Linear: ipm.SparseSketch}, ipm.Method{Linear: ipm.PlainCG}, simplex.Method{}}
}

// ParseMethod returns the method of the given name.
func ParseMethod(name string) (Method, error) {
	var names []string
	for _, method := range Methods() {
		if method.String() == name {
			return method, nil
		}
		names = append(names, method.String())
	}
	return nil, fmt.Errorf("no solver is called %q; use one of %s", name, strings.Join(names, ", "))
}

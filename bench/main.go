// Command bench runs the benchmark cases beside the peers found on PATH, checks every result
// against its reference, and prints the figures of docs/benchmarks.md.
//
//	SPARSELP_DATA=path/to/data go run ./bench [flags] [SUITE...]
//
// A wrong result makes it fail. A missed speed target is reported and does not.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"time"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

type suite struct {
	name, title string
	run         func(*bench) error
}

var suites = []suite{
	{"exact", "L1-SVM to a gap of 1e-6", (*bench).exact},
	{"large", "Large L1-SVMs beside LIBLINEAR", (*bench).large},
	{"path", "The λ path", (*bench).lambdaPath},
	{"cv", "Choosing λ", (*bench).crossValidation},
	{"cliffs", "Other λ and tolerances", (*bench).cliffs},
	{"quantile", "Quantile regression", (*bench).quantile},
	{"bootstrap", "Standard errors by resampling", (*bench).bootstrap},
	{"structured", "Groups, order and fusion", (*bench).structured},
	{"explicit", "Models given as MPS", (*bench).explicit},
	{"effects", "Quantile regression with fixed effects", (*bench).fixedEffects},
	{"compiler", "Models as CVXPY emits them", (*bench).compiler},
	{"spellings", "Other models in other spellings", (*bench).spellings},
	{"combinatorial", "Facility location and flow", (*bench).combinatorial},
	{"constraints", "A few bounds and constraints", (*bench).constraints},
	{"scaling", "Written models at ten times the size", (*bench).scaling},
	{"tall", "Tall dense data", (*bench).tall},
	{"python", "The Python estimators", (*bench).estimators},
	{"hosts", "Inside CVXPY and SciPy", (*bench).hosts},
	{"auto", "auto beside the named solvers", (*bench).auto},
	{"sides", "The two sides of AL-CD", (*bench).sides},
	{"erm", "Primal and dual coordinate descent", (*bench).erm},
	{"sice", "Precision matrices", (*bench).sice},
	{"networks", "Choosing a graph", (*bench).networks},
	{"nmf", "Separable NMF", (*bench).nmf},
	{"hard", "Instances whose answers are not small", (*bench).hard},
	{"scenes", "Scenes and topics", (*bench).scenes},
	{"bp", "Basis pursuit", (*bench).bp},
	{"signals", "Pictures and noisy signals", (*bench).signals},
	{"pictures", "Better pictures, and a spectrum", (*bench).pictures},
	{"threshold", "The recovery threshold", (*bench).threshold},
	{"admm", "LPADMM, AL-CD and the older ADMM", (*bench).admm},
	{"alcd", "AL-CD as printed", (*bench).plainALCD},
	{"netlib", "Netlib", (*bench).netlib},
	{"sketch", "The sketched interior-point method", (*bench).sketch},
	{"growth", "Ten times the size", (*bench).growth},
	{"threads", "Two threads against one", (*bench).threads},
	{"cholesky", "Dense Cholesky", (*bench).cholesky},
	{"reader", "Reading LIBSVM text", (*bench).reader},
	{"paired", "This build beside another", (*bench).paired},
}

// bench is one run of the benchmark.
type bench struct {
	data, scratch, plots, against string
	cases                         cases
	only                          *regexp.Regexp
	runs                          int
	peerLimit                     time.Duration
	// wrong collects the results that disagree with their references.
	wrong []error
	bars  []bar
}

func main() {
	b := &bench{only: regexp.MustCompile("")}
	flag.StringVar(&b.data, "data", os.Getenv("SPARSELP_DATA"), "the `folder` with cases.json (default $SPARSELP_DATA)")
	flag.Func("only", "run only the cases whose name matches this `pattern`", func(s string) (err error) {
		b.only, err = regexp.Compile(s)
		return err
	})
	flag.StringVar(&b.plots, "plots", "", "write the pictures to this `folder`")
	flag.StringVar(&b.against, "against", "", "the `folder` with another build's commands, for the suites paired and hard")
	flag.IntVar(&b.runs, "runs", 5, "runs of each quick case, of which the median counts")
	flag.DurationVar(&b.peerLimit, "peer-limit", time.Minute, "when to stop each method of a peer; 0 leaves the peers out")
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "usage: go run ./bench [flags] [SUITE...]\n\nsuites:")
		for _, s := range suites {
			fmt.Fprintf(os.Stderr, "  %-10s %s\n", s.name, s.title)
		}
		flag.PrintDefaults()
	}
	flag.Parse()
	if err := b.run(flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (b *bench) run(names []string) (err error) {
	for _, name := range names {
		if !slices.ContainsFunc(suites, func(s suite) bool { return s.name == name }) {
			return fmt.Errorf("no suite is called %q; -help lists them", name)
		}
	}
	if b.cases, err = readCases(b.data); err != nil {
		return err
	}
	if b.scratch, err = os.MkdirTemp("", "sparselp-bench"); err != nil {
		return err
	}
	defer os.RemoveAll(b.scratch)
	build := exec.Command("go", "build", "-o", b.scratch+string(filepath.Separator), "github.com/sparselp/sparselp/cmd/...")
	if out, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("building the commands: %w\n%s", err, out)
	}
	fmt.Printf("%s, %d threads, %s kernels\n", runtime.Version(), runtime.GOMAXPROCS(0), kernel.Name())
	for _, s := range suites {
		if len(names) == 0 || slices.Contains(names, s.name) {
			fmt.Printf("\n## %s\n\n", s.title)
			b.keep(s.run(b))
		}
	}
	b.keep(b.drawSpeed())
	return errors.Join(b.wrong...)
}

// keep records an error for the end, so that one fault does not cost the rest of a long run.
func (b *bench) keep(err error) {
	if err != nil {
		b.wrong = append(b.wrong, err)
	}
}

func (b *bench) path(file string) string { return filepath.Join(b.data, file) }
func (b *bench) temp(file string) string { return filepath.Join(b.scratch, file) }

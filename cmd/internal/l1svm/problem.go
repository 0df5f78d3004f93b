package l1svm

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/models/svm"
	"github.com/sparselp/sparselp/solve"
)

// problem is the flags that state an SVM, apart from λ.
type problem struct {
	cli.Fit
	options     svm.Options
	choice      cli.Selection
	structure   cli.Structure
	weightsPath string
	test        cli.Test
	models      cli.Folder
}

func (p *problem) addFlags(cmd *cobra.Command, output string) {
	p.AddFlags(cmd, output, solve.DefaultTolerance)
	p.AddLPFlags(cmd)
	flags := cmd.Flags()
	flags.BoolVar(&p.options.Intercept, "intercept", false, "fit an intercept, which is not penalised")
	cli.Choice(cmd, &p.options.Scale, "scale", []string{"none", "maxabs", "standard"}, "how to scale each feature")
	cli.Func(cmd, "class-weight", "", "weights", "", "balanced, or a list such as spam=5,ham=1", p.setClassWeights)
	flags.StringVar(&p.weightsPath, "sample-weights", "", "`file` with a weight per sample")
	p.test.AddFlags(cmd, "the accuracy")
	cli.Numbers(cmd, &p.choice.Lambdas, "lambdas", "the values of a path or of --cv, such as 10,1,0.1")
	p.AddLabelFlags(cmd)
	p.structure.AddFlags(cmd)
}

func (p *problem) setClassWeights(text string) error {
	if text == "balanced" {
		p.options.Balanced = true
		return nil
	}
	if p.options.ClassWeights == nil {
		p.options.ClassWeights = map[string]float64{}
	}
	for item := range strings.SplitSeq(text, ",") {
		at := strings.LastIndex(item, "=")
		if at <= 0 {
			return errors.New("it must be balanced, or LABEL=WEIGHT with commas between")
		}
		label := strings.TrimSpace(item[:at])
		weight, err := cli.NotNegative.Parse(strings.TrimSpace(item[at+1:]))
		if err != nil {
			return fmt.Errorf("the weight of %s: %w", label, err)
		}
		p.options.ClassWeights[label] = weight
	}
	return nil
}

// load checks the outputs, and reads the training data and the sample weights.
func (p *problem) load(source string) (*datasets.Dataset, error) {
	if err := cmp.Or(p.Check(source, p.weightsPath, p.choice.GroupsPath, p.structure.GroupsPath, p.test.Path, p.test.LabelSource), p.test.Check(), p.structure.Check(&p.Fit)); err != nil {
		return nil, err
	}
	data, err := p.Load(source, datasets.Options{Target: datasets.ClassTarget, KeepDense: true})
	if err != nil {
		return nil, err
	}
	p.WarnOfClasses(source, data)
	if p.options.Structure, err = p.structure.Load(&p.Fit, data); err != nil {
		return nil, err
	}
	p.options.SampleWeights, err = p.LoadWeights(p.weightsPath, data)
	return data, err
}

// blame names the files that an error in the problem comes from.
func (p *problem) blame(source string, err error) error {
	if p.weightsPath != "" {
		source += " with " + p.weightsPath
	}
	return cli.In(source, err)
}

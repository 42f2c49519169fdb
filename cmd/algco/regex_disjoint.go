package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"algco/internal/diag"
	"algco/internal/trie/question"
	"algco/internal/trie/syntax"
)

type disjointOptions struct {
	questionOptions
	file string

	// The patterns, each with its text and the number by which it is reported.
	roots   []*syntax.Node
	texts   []string
	numbers []int
}

func newDisjointCommand(a *app) *cobra.Command {
	o := &disjointOptions{questionOptions: questionOptions{app: a}}
	cmd := o.command(&cobra.Command{
		Use:   "disjoint [flags] {A B... | -f FILE}",
		Short: "Find the patterns of a list that match a common word",
		Long: `Find the patterns of a list that match a common word, such as routes or lexer
rules that overlap. If any do, exit with 1 and print a line for each pair: their
two numbers, a shortest common word, and the two patterns, separated by tabs.

Patterns are numbered from 1, or by their line in FILE. Empty lines are skipped.`,
		Example: `  algco regex disjoint 'if|else' '[a-z]+' '[0-9]+'
  printf '%s\n' '/users/\d+' '/users/me' '/\w+/me' | algco regex disjoint -f -`,
	}, o.run)
	cmd.Flags().StringVarP(&o.file, "file", "f", "", "read the patterns from `FILE`, one a line")
	return cmd
}

func (o *disjointOptions) run(cmd *cobra.Command, args []string) error {
	if err := o.read(cmd, args); err != nil {
		return err
	}
	if o.chain {
		return o.printChain()
	}
	answer := disjointAnswer{Holds: true, Overlaps: []overlapAnswer{}}
	failure := o.eachOverlap(func(overlap overlapAnswer) error {
		if answer.Holds = false; o.json {
			answer.Overlaps = append(answer.Overlaps, overlap)
			return nil
		}
		return printAnswer(&o.questionOptions, overlap.line(), overlap)
	})
	answer.Incomplete = failure != nil
	if answer.Holds && failure == nil || !answer.Holds && o.json {
		if err := printAnswer(&o.questionOptions, o.headline(true, "disjoint"), answer); err != nil {
			return err
		}
	}
	if failure == nil && !answer.Holds {
		return errNo
	}
	return failure
}

func (o *disjointOptions) read(cmd *cobra.Command, args []string) (err error) {
	if given(cmd, "file") {
		if len(args) > 0 {
			return usageError(cmd, "give the patterns as arguments or with --file, not both")
		}
		return o.readFile()
	}
	if err := arguments(2, unlimited)(cmd, args); err != nil {
		return err
	}
	for i := range args {
		o.numbers = append(o.numbers, i+1)
	}
	o.texts = args
	o.roots, err = o.patterns(args...)
	return err
}

func (o *disjointOptions) readFile() error {
	source, err := o.readSource(o.file)
	if err != nil {
		return err
	}
	for i, line := range strings.Split(source.Text, "\n") {
		if line = strings.TrimSuffix(line, "\r"); line == "" {
			continue
		}
		root, err := o.pattern(source.Name, i+1, line)
		if err != nil {
			return err
		}
		o.roots, o.texts, o.numbers = append(o.roots, root), append(o.texts, line), append(o.numbers, i+1)
	}
	if len(o.roots) == 0 {
		return diag.Errorf("%s holds no patterns", source.Name)
	}
	return nil
}

type disjointAnswer struct {
	Holds      bool            `json:"holds"`
	Overlaps   []overlapAnswer `json:"overlaps"`
	Incomplete bool            `json:"incomplete,omitempty"`
}

func (d disjointAnswer) Text() string {
	if d.Holds {
		return "disjoint"
	}
	var pairs []string
	for _, overlap := range d.Overlaps {
		pairs = append(pairs, fmt.Sprintf("%d and %d share %s", overlap.Left, overlap.Right, overlap.Witness.Quoted()))
	}
	return "not disjoint: " + strings.Join(pairs, ", ")
}

type overlapAnswer struct {
	Left         int           `json:"left"`
	Right        int           `json:"right"`
	Witness      question.Word `json:"witness"`
	LeftPattern  question.Word `json:"left_pattern"`
	RightPattern question.Word `json:"right_pattern"`
	length       int
}

func (v overlapAnswer) line() string {
	oneField := strings.NewReplacer("\t", `\t`, "\n", `\n`, "\r", `\r`).Replace
	return fmt.Sprintf("%d\t%d\t%s\t%s\t%s", v.Left, v.Right, v.Witness.Quoted(), oneField(string(v.LeftPattern)), oneField(string(v.RightPattern)))
}

func (o *disjointOptions) eachOverlap(visit func(overlapAnswer) error) error {
	for overlap, err := range question.Overlaps(o.ctx, o.roots, o.limits) {
		i, j := overlap.Left, overlap.Right
		if e, ok := errors.AsType[*diag.Error](err); ok {
			e.Message = fmt.Sprintf("patterns %d and %d: %s", o.numbers[i], o.numbers[j], e.Message)
		}
		if err != nil {
			return decisionOutcome(overlap.Verdict, err)
		}
		err := visit(overlapAnswer{
			o.numbers[i], o.numbers[j], overlap.Witness, question.Word(o.texts[i]), question.Word(o.texts[j]), overlap.Depth,
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (o *disjointOptions) printChain() error {
	overlaps, last := []overlapAnswer{}, question.Verdict{Holds: true}
	err := o.eachOverlap(func(overlap overlapAnswer) error {
		overlaps, last = append(overlaps, overlap), question.Verdict{Depth: max(last.Depth, overlap.length)}
		return nil
	})
	if err != nil {
		return err
	}
	return decisionOutcome(last, printDecisionChain(&o.questionOptions, func(depth int) disjointAnswer {
		shorter := slices.DeleteFunc(slices.Clone(overlaps), func(v overlapAnswer) bool { return v.length >= depth })
		return disjointAnswer{Holds: len(shorter) == 0, Overlaps: shorter}
	}, last, nil))
}

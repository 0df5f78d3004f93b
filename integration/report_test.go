package integration

import (
	"context"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/testkit"
)

// inspection lists what a page shows, and anything in it that is broken or comes from outside.
const inspection = `({
	Headings: [...document.querySelectorAll("h2")].map(h => h.textContent),
	Text: document.body.innerText,
	Faults: [...document.images].filter(i => !i.naturalWidth || !i.src.startsWith("data:")).map(i => i.alt)
		.concat([...document.querySelectorAll("script, marquee")].map(e => e.tagName))
		.concat(performance.getEntriesByType("resource").map(r => r.name)),
})`

type inspected struct {
	Headings, Faults []string
	Text             string
}

func TestReportsShowInABrowser(t *testing.T) {
	testkit.SkipSlow(t)
	chromium, dir := testkit.Program(t, "chromium"), t.TempDir()
	commands := built(t)
	var mask strings.Builder
	require.NoError(t, png.Encode(&mask, &image.Gray{Pix: []uint8{255, 0, 255, 255, 255, 255}, Stride: 3, Rect: image.Rect(0, 0, 3, 2)}))
	for name, text := range map[string]string{
		"marked.csv": "a<b,c&d,y\n1,0,<marquee>\n2,1,<marquee>\n0,3,plain\n1,4,plain\n",
		"pixels.csv": "row,value\n0,80\n2,80\n3,80\n4,80\n5,80\n",
		"counts.csv": "<marquee>,b,c,d\n" + strings.Repeat("1,1,0,0\n0,0,1,1\n1,1,1,1\n", 2),
		"mask.png":   mask.String(),
		"small.mps":  "NAME\nROWS\n N c\n G r\nCOLUMNS\n x c 1 r 1\nRHS\n b r 2\nENDATA\n",
	} {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	ctx, closeBrowser := chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(chromium), chromedp.NoSandbox)...)
	defer closeBrowser()
	ctx, closeTab := chromedp.NewContext(ctx)
	defer closeTab()

	const convergence = "Objective and bound"
	for line, headings := range map[string][]string{
		"l1svm train example:wine --cv 3":      {convergence, "Choice of lambda", "Top features", "Confusion matrix"},
		"l1svm train marked.csv --lambda 1000": {convergence, "Confusion matrix"},
		"l1svm path marked.csv":                {"Path of the weights", "Path: objective"},
		"sice fit example:sonar --select ebic": {convergence, "Graph", "Heat map", "Choice of lambda"},
		"sice fit example:sonar --lambda 1":    {"Graph", "Heat map"},
		"sice path example:sonar --lambda 0.3": {"Path: edges"},
		"nmf fit example:sonar --rank 4":       {convergence, "Anchors", "Residuals"},
		"bp demo":                              {convergence, "Recovered signal"},
		"erm train marked.csv":                 {convergence},
		"solvelp small.mps":                    {convergence},

		"bp inpaint mask.png --mask mask.png":                                          {"Before", "After"},
		"bp recover pixels.csv --transform identity --basis dct --shape 2x3":           {"Picture"},
		"bp recover pixels.csv --transform identity --basis haar --length 6 --sigma 1": {"Signal", "Recovered signal"},
		"nmf path example:sonar --rank 3":                                              {"Error by rank"},
		"nmf unmix counts.csv --rank 2 --shape 2x3":                                    {"Map of material 1", "Map of material 2", "Spectra"},
		"nmf topics counts.csv --rank 2":                                               {"Topics"},
		"sice fit example:sonar --lambda 0.3 --correlation spearman":                   {"Graph", "Heat map"},
	} {
		words, page := strings.Fields(line), filepath.Join(t.TempDir(), "report.html")
		run(t, dir, filepath.Join(commands, words[0]), append(words[1:], "--report", page)...)
		require.NoError(t, chromedp.Do(ctx, chromedp.Navigate("file://"+page)), line)
		seen, err := chromedp.Run(ctx, chromedp.Evaluate[inspected](inspection))
		require.NoError(t, err, line)
		require.Subset(t, seen.Headings, headings, line)
		require.Contains(t, seen.Text, "optimal", line)
		require.Empty(t, seen.Faults, line)
	}
}

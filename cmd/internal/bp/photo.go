package bp

import (
	"io"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	imagefile "github.com/sparselp/sparselp/internal/files/picture"
)

// bytesPerPixel is what a solve takes.
const bytesPerPixel = 200

func readPicture(fit *cli.Fit, path string) (photo *imagefile.Picture, err error) {
	err = fit.ReadFile(path, func(r io.Reader) error {
		photo, err = imagefile.Read(r, bytesPerPixel)
		return cli.In(path, err)
	})
	return photo, err
}

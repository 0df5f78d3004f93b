"""pictures.py NAME MASK PHOTO.png MASK.png writes a grey photograph and a mask, and prints biharmonic's seconds and dB."""
import sys
import time

import numpy as np
import skimage
from numpy.typing import NDArray


def known_pixels(kind: str, height: int, width: int) -> NDArray[np.bool_]:
    rng = np.random.default_rng(2)
    known: NDArray[np.bool_] = rng.random((height, width)) < (1 / 3 if kind == "third" else 1)
    for _ in range(25 if kind == "scratches" else 0):
        rows, columns = skimage.draw.line(*rng.integers([height - 2, width - 2] * 2))
        for down, across in np.ndindex(3, 3):
            known[rows + down, columns + across] = False
    return known


def main(name: str, kind: str, photo_path: str, mask_path: str) -> None:
    photo = getattr(skimage.data, name)()
    grey = skimage.img_as_ubyte(skimage.color.rgb2gray(photo)) if photo.ndim == 3 else photo
    known = known_pixels(kind, *grey.shape)
    skimage.io.imsave(photo_path, grey)
    skimage.io.imsave(mask_path, skimage.img_as_ubyte(known), check_contrast=False)
    inpaint = skimage.restoration.inpaint_biharmonic
    began = time.perf_counter()
    filled = inpaint(grey / 255 * known, ~known)
    print(time.perf_counter() - began, skimage.metrics.peak_signal_noise_ratio(grey, skimage.img_as_ubyte(filled)))


if __name__ == "__main__":
    main(*sys.argv[1:])

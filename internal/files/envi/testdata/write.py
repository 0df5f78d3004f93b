"""Writes this folder's scenes with Spectral Python."""
import numpy as np
from spectral.io import envi

cube = np.arange(24).reshape(2, 3, 4)
bands = {"wavelength": [400, 450.5, 500, 550], "wavelength units": "nm", "bbl": [1, 1, 0, 1], "band names": list("abcd")}
for at, kind in enumerate("u1 i2 i4 f4 f8 u2 u4 i8 u8".split()):
    envi.save_image(kind + ".hdr", cube, dtype=kind, interleave=["bsq", "bil", "bip"][at % 3], byteorder=at % 2,
                    metadata=dict(bands), force=True)
header = {"spectra names": ["soil", "tree", "water"], "wavelength": bands["wavelength"]}
envi.SpectralLibrary(cube[0].astype("f4"), header).save("library")

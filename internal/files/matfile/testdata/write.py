"""Writes this folder's files with SciPy."""
import numpy as np
import scipy.io
import scipy.sparse as sp

X = np.array([[1, 0, 2, 0], [0, 0, 0, 0], [3, 4, 0, 5]])
words = ["été", "b", "日本"]
variables = {kind: X.astype(kind) for kind in "f8 f4 i1 u1 i2 u2 i4 u4 i8 u8".split()}
variables.update(
    logical=X > 2, sparse=sp.csc_matrix(X * 1.0), sparseLogical=sp.csc_matrix(X > 2), cube=np.arange(24).reshape(2, 3, 4),
    y=[1, 0, -1], chars=np.array(words), cells=np.array(words + [""], object), complex=X * 1j, empty=np.zeros((0, 3)),
    mixed=np.array([1, "a"], object), s={"note": "text", "inner": {"A": X}, "b": 7})
scipy.io.savemat("plain.mat", variables)
scipy.io.savemat("compressed.mat", variables, do_compression=True)

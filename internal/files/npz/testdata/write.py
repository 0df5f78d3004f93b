"""Writes this folder's archives with NumPy and SciPy."""
import numpy as np
import scipy.sparse as sp

X = np.array([[1, 0, 2, 0], [0, 0, 0, 0], [3, 4.5, 0, -5]])
cube = np.arange(24).reshape(2, 3, 4)
np.savez_compressed(
    "dense.npz", X=X, long=np.arange(50), y=[1, 0, -1], flags=[True, False, True],
    words=["été", "b", "日本"], big=np.array(["été", "b", "日本"], ">U3"), raw=np.array([b"ab", b"c"]),
    objects=np.array(["a", "b"], object), holes=np.asfortranarray([[1, np.nan], [np.nan, 2]]))
np.savez("cubes.npz", c=cube.astype("u1"), fortran=np.asfortranarray(cube.astype(">i2")))
np.savez("complex.npz", A=X * 1j, small=np.eye(2))
for kind in "csr", "csc", "coo", "bsr", "dia":
    sp.save_npz(kind + ".npz", sp.csr_matrix(X).asformat(kind))
sp.save_npz("unsorted.npz", sp.csr_matrix(([2, 1, -5, 4, 3, 0.5], [2, 0, 3, 1, 0, 1], [0, 2, 2, 6]), (3, 4)))
sp.save_npz("zero.npz", sp.csr_matrix((3, 4)))
c = sp.csc_matrix(X)
np.savez_compressed("parts.npz", X_data=c.data, X_indices=c.indices, X_indptr=c.indptr, X_shape=c.shape, y=[1, 0, -1])
np.savez_compressed("square.npz", data=[1], indices=[1], indptr=[0, 1, 1], shape=[2, 2])
np.savez_compressed("outside.npz", data=[1], row=[2], col=[0], shape=[2, 2])
np.savez_compressed("pointers.npz", data=[1], indices=[1], indptr=[0, 9, 1], shape=[2, 3])
np.savez_compressed("huge.npz", data=[1], row=[2], col=[0], shape=[2 * 10**9, 2])

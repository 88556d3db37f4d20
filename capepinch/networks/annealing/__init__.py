"""One search over the structure and the duties of a network, for new designs and for retrofits.

`state`, `editing`, `evaluation`, `moves` and `chain` are the inner loop, which numba compiles. The other
modules prepare its work, share it among the cores and read its results.
"""

"""Fits a smooth color map to pairs of colors: the map's form, what the viewer sees, the loss, and Adam.

Arrays of colors are (3, N) here, which NumPy runs faster. A name `by_x` is a gradient with respect to x.
"""

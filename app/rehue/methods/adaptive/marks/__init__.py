"""Marks are the colors that carry meaning on a screen: a status dot, a word, a line, a row, and the page itself.

    fill    a mark that covers patches exactly
    ink     a mark that is too thin for that, on a fill, which is its ground
    look    the sRGB color that a mark is shown in
    home    a look that a mark stays near, so that the viewer can learn it

Arrays of colors are (N, 3) here.
"""

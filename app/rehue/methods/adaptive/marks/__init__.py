"""Marks are the colors that carry meaning on a screen: a status dot, a word, a line, a row, and the page itself."""

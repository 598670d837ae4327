"""The live picture and its tools: recoloring it, reading its colors, choosing swaps on it, and saving it."""

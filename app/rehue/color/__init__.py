"""Color science in NumPy. Arrays hold their three channels on the last axis."""

"""OpenGL contexts, shader loading and full-screen passes."""

"""All that uses glfw or imgui. `pyproject.toml` has the order in which its parts may import each other."""

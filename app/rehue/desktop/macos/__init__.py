"""The macOS back end."""

ANSWER_SECONDS = 5.0
"""How long Rehue waits for ScreenCaptureKit."""

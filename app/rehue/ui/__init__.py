"""Windows: the viewer, the overlay, their panel and the calibration test."""

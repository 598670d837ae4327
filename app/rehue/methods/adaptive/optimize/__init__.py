"""The optimizer behind `adaptive` and `fixed`: a smooth color map, fitted to what a viewer sees."""

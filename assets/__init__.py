"""Data that ships with Rehue."""

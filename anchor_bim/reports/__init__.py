"""Outputs. Each reads the one result and computes nothing."""

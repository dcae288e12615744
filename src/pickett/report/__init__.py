"""A study's report: one page that works offline, made from stored results only."""

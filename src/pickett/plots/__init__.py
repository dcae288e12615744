"""Maps, films and statistical plots, drawn from stored results alone."""

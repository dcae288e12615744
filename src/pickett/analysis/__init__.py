"""Why the battles went as they did, from stored results alone."""

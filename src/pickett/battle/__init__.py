"""One battle, from a scenario to stored results."""

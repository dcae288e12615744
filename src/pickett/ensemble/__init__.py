"""Running a study: batches of cases, the store of their results, and its tables."""

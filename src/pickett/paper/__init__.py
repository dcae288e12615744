"""The paper's published numbers, and its figures and tables drawn from our results."""

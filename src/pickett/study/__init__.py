"""What a study is: a scenario, what varies from case to case, and its variants."""

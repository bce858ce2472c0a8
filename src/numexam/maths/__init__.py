"""Reading, evaluating and printing expressions and exact numbers."""

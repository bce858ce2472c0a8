"""The neutral document as LaTeX, Typst and HTML."""

"""The two ways from a document to a PDF."""

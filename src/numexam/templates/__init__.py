"""All wording, the neutral document, and its writers."""

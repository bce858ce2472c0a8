"""The file formats of learning platforms."""

"""Individual exams, worked keys and fair marking for numerical-methods courses."""

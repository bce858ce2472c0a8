"""An autograder for Gradescope, which runs numexam's own grader on each answer sheet."""

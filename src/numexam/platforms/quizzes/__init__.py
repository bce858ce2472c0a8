"""Exams as a platform's own quiz questions, which it marks without numexam."""

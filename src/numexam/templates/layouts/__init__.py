"""What goes where on the pages of an exam, a key and a feedback sheet."""

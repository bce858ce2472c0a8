"""The build folder: what each student was given, and the documents that show it."""

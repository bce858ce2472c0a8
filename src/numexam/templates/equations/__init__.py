"""LaTeX maths as a tree: read against a list of known commands, measured, and broken into lines.

Every writer prints the tree, never the source, so no text can reach TeX or Typst as a command.
"""

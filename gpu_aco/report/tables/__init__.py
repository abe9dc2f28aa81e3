"""Tables in the terminal, CSV, Markdown, LaTeX and HTML. Names stay text."""

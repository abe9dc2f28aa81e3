"""A module for each command. They import late, so that the program starts quickly."""

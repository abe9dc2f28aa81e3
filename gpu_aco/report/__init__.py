"""Shows results to people, in the `terminal/` or as `tables/`, `plots/` and `pages/`.

They share `wording`, `file_dates` and `time_axis`. `writing` picks one by a file's extension.
"""

"""A driver for each kernel: `colonies`, `stepper`, `paper_search` and `general_search`."""

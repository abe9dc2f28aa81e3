"""The independent check: `paper` for whole batches, `general` and `links` for all rules."""

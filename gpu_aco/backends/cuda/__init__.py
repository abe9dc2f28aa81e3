"""The GPU `backend`. `batches` keeps a `device` full, through `launches` and the `drivers/`.

The `evaluator` and the `sampler` serve methods of one's own.
"""

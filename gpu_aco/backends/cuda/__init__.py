"""The GPU `backend`. `batches` keeps a `device` full, through `launches` and the `drivers/`."""

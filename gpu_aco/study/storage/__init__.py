"""A study's `store` in SQLite, by its `schema`; or a `temporary_store` if it has no folder."""

"""Makes `jobs` of `hantco-ls` for the `paper`'s problem and the `general` one."""

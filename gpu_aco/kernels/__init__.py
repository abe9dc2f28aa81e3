"""The C++ that the CPU and the GPU share: `colony/`, `paper_search/` and `general_search/`, with
entry points in `native/` and `cuda/`. `layout` and `source` hand them their structs and source.
"""

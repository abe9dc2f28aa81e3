# The tools come from the dev extra, so that they have the versions that .ci/run uses.
repos:
  - repo: local
    hooks:
      - id: ruff-check
        name: ruff check
        entry: ruff check --fix
        language: system
        types: [python]
      - id: ruff-format
        name: ruff format
        entry: ruff format
        language: system
        types: [python]
      - id: clang-format
        name: clang-format
        entry: clang-format -i
        language: system
        files: \.(cpp|hpp|cu)$
      - id: imports
        name: imports go one way
        entry: lint-imports --no-cache
        language: system
        types: [python]
        pass_filenames: false

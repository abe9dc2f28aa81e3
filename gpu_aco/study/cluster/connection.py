"""Connects to a Dask scheduler."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from gpu_aco.model.errors import BackendError, InputError, quoted

_CONNECT_SECONDS = 4


@contextmanager
def connected(scheduler: Any) -> Iterator[Any]:
    """A client for an address or a cluster, or the caller's own client, which stays open."""
    if hasattr(scheduler, "submit"):
        yield scheduler
        return
    if not (isinstance(scheduler, str) or hasattr(scheduler, "scheduler_address")):
        raise InputError(
            f"a scheduler is an address, a Client or a cluster, not {quoted(scheduler)}"
        )
    try:
        from distributed import Client
    except ImportError:
        raise BackendError('a scheduler needs Dask: in a clone, pip install ".[cluster]"') from None
    with _quiet():
        try:
            client = Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, RuntimeError, TypeError) as error:
            cause = str(error).partition("\n")[0]
            raise BackendError(f"cannot reach a Dask scheduler at {scheduler}: {cause}") from None
        with client:
            yield client


@contextmanager
def _quiet() -> Iterator[None]:
    """Dask's client logs tracebacks of the failures that we report in one line."""
    logger = logging.getLogger("distributed.client")
    before, logger.disabled = logger.disabled, True
    try:
        yield
    finally:
        logger.disabled = before

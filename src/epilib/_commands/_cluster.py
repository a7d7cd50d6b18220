"""Send joblib's work to a Dask cluster."""

from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from importlib import metadata
from typing import Any

from epilib import __version__

PATIENCE = 10  # seconds to wait for the scheduler, and then for a worker


async def _knock(address: str) -> None:
    """Connect and hang up. A Client that fails to connect would hold up the exit."""
    from distributed import Security
    from distributed.comm import connect

    line = await connect(address, PATIENCE, **Security().get_connection_args("client"))
    await line.close()


def _check_workers(client: Any, address: str) -> None:
    try:
        client.wait_for_workers(1, timeout=PATIENCE)
    except TimeoutError:
        raise ValueError(
            f"the Dask scheduler at {address} has no workers: start one with "
            f"`dask worker {address}`"
        ) from None
    for worker, version in client.run(metadata.version, "epilib", on_error="return").items():
        if version != __version__:
            has = version if isinstance(version, str) else "none"
            raise ValueError(f"every worker needs epilib {__version__}, but {worker} has {has}")
    threads = client.nthreads()
    print(f"Dask workers: {len(threads)}; threads: {sum(threads.values())}.")
    if sum(threads.values()) == 1:
        print("Note: joblib keeps the work on this machine when a cluster has only one thread.")


@contextmanager
def cluster(address: str | None) -> Iterator[None]:
    """Within this, joblib's jobs run on the cluster at ``address``, if there is one."""
    if address is None:
        yield
        return
    import asyncio

    from joblib import parallel_config

    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise ValueError(
            '--scheduler needs Dask, which is optional: pip install "dask[distributed]"'
        ) from None
    if not address.strip():
        raise ValueError("--scheduler must be an address such as tcp://HOST:8786, got none")
    try:
        asyncio.run(_knock(address))
        client = Client(address, timeout=PATIENCE, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ValueError(
            f"no Dask scheduler answers at {address} ({error}). Give the address that "
            "`dask scheduler` prints, such as tcp://HOST:8786"
        ) from None
    with client:
        _check_workers(client, address)
        try:
            with parallel_config("dask", client=client):
                yield
        except (CancelledError, KilledWorker) as error:
            raise OSError(
                f"the Dask cluster at {address} dropped the work ({type(error).__name__}). Run the "
                "command again to carry on from the workers' cache"
            ) from None

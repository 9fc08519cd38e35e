"""The log rows on record: one Parquet file for each reading of a log, written whole or not at all, and never again."""

import os
from collections.abc import Collection, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from slowsteam.errors import SlowsteamError


def write_parquet(path: Path, schema: pa.Schema, batches: Iterable[pa.RecordBatch]) -> int:
    """Returns the number of rows. The file appears under its name only once it is safely on the disk."""
    unfinished = path.with_suffix(".part")
    rows = 0
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with unfinished.open("wb") as file:
            # One batch is packed while the next is read.
            with pq.ParquetWriter(file, schema) as writer, ThreadPoolExecutor(1) as packer:
                written: Future[None] | None = None
                for batch in batches:
                    if written:
                        written.result()
                    written = packer.submit(writer.write_batch, batch)
                    rows += len(batch)
                if written:
                    written.result()
            file.flush()
            os.fsync(file.fileno())
        unfinished.replace(path)
        _sync_folder(path.parent)
    except OSError as error:
        raise SlowsteamError(
            f"Cannot write to {path.parent}: {error.strerror or error}. Nothing is lost; make room and run again."
        ) from error
    finally:
        unfinished.unlink(missing_ok=True)
    return rows


def remove_unrecorded(folder: Path, recorded: Collection[str]) -> None:
    """Clears away what a run wrote before it was stopped, and so never recorded."""
    for path in (*folder.glob("*.part"), *folder.glob("*.parquet")):
        if path.name not in recorded:
            path.unlink()


def _sync_folder(folder: Path) -> None:
    if os.name == "posix":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)

"""Reads leofade's files with pyarrow and fastparquet, for readers.ts.

Standard input holds a JSON list of cases. Standard output gets a line of JSON for each case, in order: the list of the
faults found, which is empty if all is well.
"""

import json
import sys
from functools import reduce

import fastparquet
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

# An Arrow file begins with "ARROW1" and two bytes of padding. A whole stream must follow.
MAGIC_BYTES = 8


def by_footer(path):
    with pa.OSFile(path) as file:
        return pa.ipc.open_file(file).read_all()


def as_stream(path):
    with pa.OSFile(path) as file:
        file.seek(MAGIC_BYTES)
        return pa.ipc.open_stream(file).read_all()


def check_arrow(path):
    """The file is valid, and the same whether it is read by its footer or from its start."""
    whole, streamed = by_footer(path), as_stream(path)
    whole.validate(full=True)
    streamed.validate(full=True)
    if not streamed.schema.equals(whole.schema, check_metadata=True):
        yield "the stream's schema is not the footer's"
    elif not streamed.equals(whole):
        yield "the stream's rows are not the footer's"


def stored_rows(sources, where):
    table = pa.concat_tables(map(by_footer, sources))
    return reduce(lambda rows, key: rows.filter(pc.field(key) == where[key]), where, table)


def check_pyarrow(path, stored):
    found = pq.read_table(path)
    found.validate(full=True)
    if not found.schema.equals(stored.schema):
        yield f"its schema is {found.schema.remove_metadata()}"
        return
    # equals() tells a null from a NaN.
    yield from (f"{name} differs" for name in stored.column_names if not found[name].equals(stored[name]))


def check_fastparquet(path, stored):
    with open(path, "rb") as file:
        found = fastparquet.ParquetFile(file).to_pandas()
    # pandas has only NaN for a missing float, so both sides' nulls become that.
    wanted = stored.to_pandas()
    if list(found.columns) != list(wanted.columns):
        yield f"its columns are {list(found.columns)}"
        return
    for field in stored.schema:
        ours, theirs = wanted[field.name], found[field.name]
        if pa.types.is_timestamp(field.type) and theirs.dt.tz is None:
            # fastparquet gives UTC times with no zone, unless pandas wrote the file.
            theirs = theirs.dt.tz_localize("UTC")
        if pa.types.is_timestamp(field.type) or pa.types.is_string(field.type):
            is_same = list(theirs) == list(ours)
        else:
            is_same = theirs.dtype == ours.dtype and np.array_equal(theirs, ours, equal_nan=True)
        if not is_same:
            yield f"{field.name} differs, and is read as {theirs.dtype}"


def check(reader, path, sources=None, where=None):
    if reader == "arrow":
        return check_arrow(path)
    stored = stored_rows(sources, where)
    if stored.num_rows == 0:
        return ["the run has no such rows to compare"]
    return {"pyarrow": check_pyarrow, "fastparquet": check_fastparquet}[reader](path, stored)


for case in json.loads(sys.stdin.buffer.read()):
    try:
        faults = list(check(**case))
    except Exception as error:
        faults = [f"{type(error).__name__}: {error}"]
    print(json.dumps(faults), flush=True)

"""The one place where a table that an earlier release stored gains the columns that came later."""

from collections.abc import Sequence

import pyarrow as pa

# Each such column, with the value that it had in every battle before, or null if none is known.
ADDED: dict[str, tuple[object, pa.DataType]] = {
    "captured": (0.0, pa.float64()),
    "activity": (None, pa.string()),
    "closed": (None, pa.bool_()),
}


def stored_among(columns: Sequence[str], schema: pa.Schema) -> list[str]:
    """Those of `columns` to ask of a file. Any other that it lacks means that it is damaged."""
    return [name for name in columns if name in schema.names or name not in ADDED]


def with_added(table: pa.Table, columns: Sequence[str]) -> pa.Table:
    """Just these columns, in this order."""
    for name in columns:
        if name not in table.column_names and name in ADDED:
            table = table.append_column(name, pa.repeat(pa.scalar(*ADDED[name]), len(table)))
    return table.select(columns)

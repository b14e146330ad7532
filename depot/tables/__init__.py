"""The one reader of users' tables: CSV, TSV, XLSX and XLS, uploaded or pasted."""

from depot.tables.columns import KILOMETRES, METRES, TONNES, Column
from depot.tables.limits import MAX_BYTES
from depot.tables.reader import Table, read_table
from depot.tables.rows import YES_NO, Row

__all__ = ["KILOMETRES", "MAX_BYTES", "METRES", "TONNES", "YES_NO", "Column", "Row", "Table", "read_table"]

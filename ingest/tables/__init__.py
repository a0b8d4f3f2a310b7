"""The one reader of CSV and xlsx files, however they were saved, and the one writer of CSV."""

from ingest.tables.errors import FileError
from ingest.tables.reading import read_table
from ingest.tables.table import Table
from ingest.tables.writing import csv_cell

__all__ = ["FileError", "Table", "csv_cell", "read_table"]

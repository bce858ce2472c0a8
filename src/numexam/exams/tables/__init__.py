"""Tables and text files as people save them, and as we write them."""

from numexam.exams.tables.headers import Columns, header_key
from numexam.exams.tables.reading import parse_tables, read_table
from numexam.exams.tables.table import Row, Table
from numexam.exams.tables.text import read_text
from numexam.exams.tables.writing import Sheet, Value, decimal_text, write_csv, write_workbook

__all__ = [
    "Columns",
    "Row",
    "Sheet",
    "Table",
    "Value",
    "decimal_text",
    "header_key",
    "parse_tables",
    "read_table",
    "read_text",
    "write_csv",
    "write_workbook",
]

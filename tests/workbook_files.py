"""The same rows as a CSV file, an .xlsx workbook or an .ods one."""

import csv
from datetime import timedelta
from pathlib import Path

import openpyxl
from odf import opendocument, table, text

FORMATS = ["csv", "xlsx", "ods"]


def save_table(path, rows, merged=(), hidden_rows=(), hidden_columns=()):
    """Rows and columns count from 1. `merged` has (top, left, bottom, right) for each range."""
    path = Path(path)
    if path.suffix == ".csv":
        with path.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)
    elif path.suffix == ".xlsx":
        _save_xlsx(path, rows, merged, hidden_rows, hidden_columns)
    else:
        _save_ods(path, rows, merged, hidden_rows, hidden_columns)
    return path.name


def _save_xlsx(path, rows, merged, hidden_rows, hidden_columns):
    book = openpyxl.Workbook()
    book.active.append(["This sheet holds no table"])
    sheet = book.create_sheet("Second")
    for row in rows:
        sheet.append(row)
    for top, left, bottom, right in merged:
        sheet.merge_cells(None, top, left, bottom, right)
    for row in hidden_rows:
        sheet.row_dimensions[row].hidden = True
    for column in hidden_columns:
        sheet.column_dimensions[openpyxl.utils.get_column_letter(column)].hidden = True
    book.save(path)


def _save_ods(path, rows, merged, hidden_rows, hidden_columns):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Second")
    first = table.Table(name="First")
    first.addElement(row := table.TableRow())
    row.addElement(_ods_cell("This sheet holds no table"))
    width = max(map(len, rows))
    for x in range(1, width + 1):
        sheet.addElement(table.TableColumn(**_visibility(x in hidden_columns)))
    for y, values in enumerate(rows, 1):
        sheet.addElement(row := table.TableRow(**_visibility(y in hidden_rows)))
        for x, value in enumerate([*values, *[None] * (width - len(values))], 1):
            cell = _ods_cell(value)
            for top, left, bottom, right in merged:
                if (y, x) == (top, left):
                    cell.setAttribute("numberrowsspanned", bottom - top + 1)
                    cell.setAttribute("numbercolumnsspanned", right - left + 1)
                elif top <= y <= bottom and left <= x <= right:
                    cell = table.CoveredTableCell()
            row.addElement(cell)
    book.spreadsheet.addElement(first)
    book.spreadsheet.addElement(sheet)
    book.save(str(path))


def _visibility(is_hidden):
    return {"visibility": "collapse"} if is_hidden else {}


def _ods_cell(value):
    if value is None:
        return table.TableCell()
    if isinstance(value, timedelta):
        cell = table.TableCell(valuetype="time", timevalue="PT{}H{}M{}S".format(*_parts(value)))
    elif isinstance(value, bool):
        cell = table.TableCell(valuetype="boolean", booleanvalue=value)
    elif isinstance(value, str):
        cell = table.TableCell(valuetype="string")
    else:
        cell = table.TableCell(valuetype="float", value=value)
    for line in str(value).split("\n"):
        cell.addElement(text.P(text=line))
    return cell


def _parts(duration):
    return str(duration).zfill(8).split(":")

"""Writes the xls file in this folder. Its data is synthetic. Needs the package xlwt."""
import datetime

import xlwt

book = xlwt.Workbook()
book.dates_1904 = True
sheet = book.add_sheet("Data")
for row, cells in enumerate([("id", "x"), ("1", 43893), ("2", datetime.date(2024, 3, 5))]):
    for column, cell in enumerate(cells):
        sheet.write(row, column, cell, xlwt.easyxf(num_format_str="yyyy-mm-dd" if row == 2 else "General"))
book.save("1904.xls")

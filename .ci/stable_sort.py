"""Prints the CSV file FILE with its rows, bytes kept, in the order of the text column COLUMN. Empty values come last."""
import csv
import sys

file, column = sys.argv[1:]
with open(file, encoding="utf-8", newline="") as text:
    lines = text.readlines()

reader = csv.reader(lines)
index = next(reader).index(column)
header = lines[: reader.line_num]
rows = []
start = reader.line_num
for values in reader:
    rows.append((values[index].strip(" \t"), lines[start : reader.line_num]))
    start = reader.line_num

rows.sort(key=lambda row: (row[0] == "", row[0]))
sys.stdout.buffer.write("".join(header + [line for _, row in rows for line in row]).encode())

"""A whole installation in one zip file, which either database can write and either can read.

manifest.json   the format, the time, the migrations, and each table's columns and count of rows
secret-key
tables/NAME     rows, in MessagePack
uploads/...
"""

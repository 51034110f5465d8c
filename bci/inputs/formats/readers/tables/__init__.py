"""Reads recordings that are saved as text tables, with a module for each vendor.

Start at `families`, which hands a table to the module that knows its columns.
"""

"""Reading tables as people save them: bytes, to a `Sheet` of cells, to a `Table`, to measurements.

Each stage hands on a `Record` of what it left out and what it guessed, so that every cell of the
file is accounted for.
"""

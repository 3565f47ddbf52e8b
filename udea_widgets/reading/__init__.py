"""Reading tables as people save them: bytes, to rows, to a table, to a `Dataset`."""

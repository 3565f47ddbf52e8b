"""The mathematics: arrays in, arrays out, on data that have been checked already.

A unit is a row z = (x, −y), so that smaller is better in every column. Shapes are written with
n units, d columns and B linear programs in a batch.
"""

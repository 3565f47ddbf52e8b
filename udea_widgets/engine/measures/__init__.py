"""Scores, and the peers and targets behind them."""

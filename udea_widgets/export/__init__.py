"""What a user takes away: tables, plots, a report, and the code that reproduces them."""

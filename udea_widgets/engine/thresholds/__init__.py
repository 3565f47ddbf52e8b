"""The σ at which a unit crosses the frontier."""

"""The widgets: one state, the session behind it, its views, and the parts that they are made of."""

from .runtime import still

still.register()

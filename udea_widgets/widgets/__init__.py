"""The widgets: one state, the session behind it, its views, and the parts that they are made of."""

from .parts import still

still.register()

"""The data and the pictures of the tutorials. `udea_widgets.lessons` lists them."""

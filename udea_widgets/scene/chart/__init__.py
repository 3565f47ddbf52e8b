"""What every picture is made of: layers, a viewport, labels and keyframes."""

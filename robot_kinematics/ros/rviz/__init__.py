"""What the nodes show in RViz, and the handle that is dragged there."""

"""The big board: the whole line, for a projector."""

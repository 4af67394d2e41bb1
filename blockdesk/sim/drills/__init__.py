"""Drills: games written down in the notation, and played on the real engine."""

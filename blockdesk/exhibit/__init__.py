"""Lessons, the kiosk, the big board, the rule book and the signal charts."""

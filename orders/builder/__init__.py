"""The order pad: building an order, or an errand, from lists. None of it touches Django."""

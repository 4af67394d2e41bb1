"""The signalman's desk and its paperwork."""

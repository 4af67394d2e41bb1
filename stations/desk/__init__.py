"""What each panel of the signalman's desk shows."""

"""Games, seats and the log; the lobby, the host's page and live push."""

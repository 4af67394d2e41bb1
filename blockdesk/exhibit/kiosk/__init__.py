"""The kiosk: a screen that looks after itself."""

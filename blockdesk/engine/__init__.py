"""The railroad on paper: district, commands, events and rules. No Django, no wall clock."""

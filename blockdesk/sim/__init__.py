"""The railroad in motion: trains, robots, trouble and drills. No Django, no wall clock."""

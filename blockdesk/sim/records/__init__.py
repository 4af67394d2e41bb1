"""What is made from a game's log: reports, debriefs, files and drills. And scenarios, which begin one."""

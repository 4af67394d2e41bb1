"""How the robot dispatcher reads his train sheet, looks ahead, and writes orders."""

"""Manual block and train-order working by the Missouri Pacific rules of 1929."""

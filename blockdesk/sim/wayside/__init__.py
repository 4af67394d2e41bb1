"""The lineside at work: engine crews reading signals, levermen, foreign trains, and faults."""

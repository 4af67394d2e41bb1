"""The panels of the dispatcher's desk. They keep to orders and reports."""

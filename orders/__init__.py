"""The dispatcher's desk, the crew's seat and their paperwork."""

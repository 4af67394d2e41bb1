"""The panels of a crew's seat. They keep to its papers and to what it can see."""

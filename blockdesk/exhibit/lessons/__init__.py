"""Lessons: drills with narration, played on the real desks. docs/lessons.md has the format."""

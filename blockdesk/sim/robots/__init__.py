"""Robots. Each offers the steps that its seat might take; the first that breaks no rule is taken.

The same steps tell a person in that seat what is waiting.
"""

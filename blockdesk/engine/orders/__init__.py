"""Train orders: their parts, their wording, and what they do to trains."""

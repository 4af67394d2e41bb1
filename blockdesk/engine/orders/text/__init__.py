"""How order text is read: words, then tokens, then a tree of clauses, then parts."""

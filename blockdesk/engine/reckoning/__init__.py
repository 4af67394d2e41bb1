"""The steps by which a crew works out whether it may go. `authority.may_go` puts them together."""

"""The mathematics of who is where. No Django, no I/O."""

"""A module for each way of reaching hardware. Its `listen(link)` holds one connection until it breaks or is stopped."""

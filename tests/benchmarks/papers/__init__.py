"""Each paper's experiment by its own protocol: its figure, our version of its method, and the default engine."""

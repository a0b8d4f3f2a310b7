"""Each paper's experiment by its own protocol: the paper's figure, our version of its method, and the default engine."""

"""The default detector's model file: where it is, and how it gets there."""

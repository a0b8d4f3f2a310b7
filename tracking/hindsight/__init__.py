"""The second look: paths joined, smoothed and named with what happened afterwards."""

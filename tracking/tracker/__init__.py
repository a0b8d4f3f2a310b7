"""Anonymous people on the floor, from the detections of any number of cameras."""

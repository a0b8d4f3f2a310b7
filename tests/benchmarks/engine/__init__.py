"""Speed, memory and accuracy of the default engine, on the simulator."""

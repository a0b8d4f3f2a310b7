"""Tag stock and bookings from CSV or xlsx: checked whole, previewed, and then stored whole or not at all."""

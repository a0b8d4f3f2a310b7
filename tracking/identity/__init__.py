"""Which track carries which tag."""

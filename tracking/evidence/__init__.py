"""How well each track explains what the radios heard."""

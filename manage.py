#!/usr/bin/env python3
"""The `dosen` program, run from a checkout."""

from venue.cli import main

if __name__ == "__main__":
    main()

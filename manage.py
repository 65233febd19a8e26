#!/usr/bin/env python
from clearing.cli import main

if __name__ == "__main__":
    main()

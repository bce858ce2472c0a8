"""`python -m numexam`."""

from numexam.cli import main

if __name__ == "__main__":
    main()

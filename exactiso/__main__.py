"""`python -m exactiso` is the `exactiso` command."""

from exactiso.cli import run

if __name__ == "__main__":
    run()

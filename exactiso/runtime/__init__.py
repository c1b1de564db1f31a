"""What every layer needs and is not mathematics: errors, limits, files, time and progress."""

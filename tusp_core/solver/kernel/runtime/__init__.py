"""What the kernel runs on: its compiler, its memory and its random numbers."""

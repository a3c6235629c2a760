"""What follows from any change, step by step. `runner` lists the steps in order."""

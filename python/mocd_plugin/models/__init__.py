"""What is optimised: from a graph and the caller's options to the core's problem."""

"""What is optimised: the `Graph`, and the model that the caller's options choose."""

"""From any input in memory to a `Graph`, and the quality function that a call searches under."""

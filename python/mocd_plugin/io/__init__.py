"""Read graphs from tables, matrices and files, and write tables and graphs."""

"""One reader for each format of file other than delimited text. `read_file.py` lists them."""

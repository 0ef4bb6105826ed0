"""What all folders use: checks of options, the machine, optional libraries, and MPI."""

from importlib.metadata import version

VERSION = version("mocd-plugin")

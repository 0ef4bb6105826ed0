"""The settings of the documentation site, which `make docs` builds."""

from numpydoc.docscrape import NumpyDocString

from mocd_plugin import __version__

project = "mocd-plugin"
release = __version__

extensions = [
    "myst_parser",
    "numpydoc",
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "sphinx_gallery.gen_gallery",
]
html_theme = "furo"
html_show_copyright = False

myst_heading_anchors = 3  # so that the links that work on GitHub work here too

default_role = "py:obj"  # a `name` in a docstring links to its page, if it has one
templates_path = ["templates"]
exclude_patterns = ["templates"]
autodoc_typehints = "none"  # the docstrings say in words what each parameter accepts
numpydoc_show_class_members = False  # templates/autosummary/class.rst lists them
NumpyDocString.sections["Backends"] = []  # networkx adds this section to our functions

sphinx_gallery_conf = {
    "examples_dirs": "../examples/gallery",
    "gallery_dirs": "gallery",
    "abort_on_example_error": True,
    "download_all_examples": False,
    "write_computation_times": False,
    "within_subsection_order": "FileNameSortKey",
}

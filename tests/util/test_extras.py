"""Optional libraries that are missing or broken."""

import pytest

from mocd_plugin._util.extras import require


def test_a_library_that_fails_to_import_is_not_called_missing(tmp_path, monkeypatch):
    (tmp_path / "needs_more.py").write_text("import absent_library")
    (tmp_path / "built_wrongly.py").write_text("raise ValueError('dtype size changed')")
    monkeypatch.syspath_prepend(tmp_path)
    for module, cause in [("needs_more", "absent_library"), ("built_wrongly", "dtype size")]:
        with pytest.raises(ImportError, match=f"installed but fails to import.*{cause}"):
            require(module, "files")
    with pytest.raises(ImportError, match="pip install absent_library"):
        require("absent_library.part", "files")

"""The page of `Front.explore`: its data in Python, and its behaviour in JavaScript on Plotly."""

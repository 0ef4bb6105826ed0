"""The one path from a table of edges to a graph, wherever the table comes from.

    a source  →  a `Table` of columns  →  `choice` of the columns  →  `names`  →  `Edges`

`read` leads through these steps. `in_memory` and `arrow` have the sources in memory, and the folder
`io/text` those of delimited text. The `checks` may refuse a choice, but never make one.
"""

"""`Partition`, `Front` and `Hierarchy`, with the rules that choose among partitions."""

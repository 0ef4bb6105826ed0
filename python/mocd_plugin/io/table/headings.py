"""What the headings of a table's columns say."""

import itertools
import re
from collections.abc import Iterable, Iterator, Sequence

Pair = tuple[int, int]


def _pairs(text: str) -> list[list[str]]:
    return [pair.split("/") for pair in text.split()]


#: The pairs of headings that name an edge's ends wherever they stand.
_ENDS = _pairs(
    "source/target source/destination from/to src/dst src/dest src/tgt origin/destination "
    "sender/receiver sender/recipient head/tail"
)
#: The pairs that may mean something else, such as the start and end of a time.
_LIKELY_ENDS = _pairs(
    "subject/object start/end i/j u/v origin/dest parent/child follower/followee citing/cited "
    "caller/callee bait/prey regulator/target tf/target pre/post ego/alter left/right first/second "
    "exporter/importer 0/1 1/2 a/b"
)
_RELATIONS = """friend neighbor neighbour other related manager contact ref reference link peer
    partner follows followed following next previous reply mentioned node vertex"""
_ROLES = {word for pair in _ENDS + _LIKELY_ENDS for word in pair} | set(_RELATIONS.split())
_SINGLE_KINDS = """artist course group club tag event business venue store company order session
    project team topic category keyword word bill drug disease gene plant pollinator"""
_PEOPLE = """user customer client author actor person member student employee reviewer voter player
    patient buyer reader listener visitor account"""
_WORKS = """item product movie film book song track album game video recipe joke paper article doc
    document post page question repo repository anime"""
#: The kind of thing that each word names. Words of two kinds cannot name the same things.
_KINDS = {word: word for word in _SINGLE_KINDS.split()}
_KINDS |= dict.fromkeys(_PEOPLE.split(), "person") | dict.fromkeys(_WORKS.split(), "work")
#: The headings of a strength. One of an earlier group goes before any of a later one.
_WEIGHTS = (
    "weight weights edgeweight gewicht poids peso",
    "value strength count",
    "combinedscore",
    "w wt rating similarity frequency freq",
)
_SIGNS = ("sign", "signs", "polarity")
_AMOUNTS = "weight count sum mean median min max std size total amount score rating"
_TIME = r"t|ts|time|times?stamp|date|datetime|unixtime|year|month|week|day|hour"
_NO_END = re.compile(rf"{_TIME}|type|predicate|relation(ship)?|interaction|layer|weight|count")
_NO_WEIGHT = re.compile(
    r"time|date|year|month|day|type|kind|label|class|categor|layer|sign|relation|distance|length"
    r"|cost|^(ts|t|id|key|index|edge|week|hour|start|end|created(at)?|when|pval(ue)?|pmid)$"
)
_ROW_NAMES = {"", "id", "name", "key", "index", "edge", "row", "no", "line", "link", "suid"}
#: What pandas, R, polars, DuckDB, Arrow and Spark call a column that has no heading.
_PLACEHOLDER = re.compile(r"(|V|X|f|_c|column_?)(\d+)")


def is_blank(header: Sequence[str]) -> bool:
    """Whether the first column has no heading, while the others have."""
    return bool(header) and (not header[0].strip("#% ") or header[0] == "Unnamed: 0")


def only_count(header: Sequence[str]) -> bool:
    """Whether the headings are just a program's numbers for the columns."""
    found = [_PLACEHOLDER.fullmatch(heading) for heading in header[is_blank(header) :] if heading]
    numbers = [int(one[2][:9]) for one in found if one]
    return any(numbers == list(range(start, start + len(found))) for start in (0, 1))


def words(heading: str) -> list[str]:
    """':START_ID(User)' gives start and id, 'weight:double' weight, and 'bus0' bus and 0."""
    plain = re.sub(r"(?<=\w):(int|long|float|double|string)$|(?<=ID)\(\w+\)$", "", heading)
    return re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", plain).lower())


def name(heading: str) -> str:
    """'# From Node Id' and 'from' name one column."""
    return re.sub(r"(?<=..)(node)?(id|name)?$", "", "".join(words(heading)), count=1)


def named_ends(header: Sequence[str]) -> Pair | None:
    # Neo4j marks the ends after a colon, as in `actor:START_ID(Person)`.
    roles = {":START_ID": "source", ":END_ID": "target"}
    names = [next((roles[r] for r in roles if r in heading), name(heading)) for heading in header]
    # Of source_id and source_name, the id tells nodes apart. Both ends must be of one kind.
    is_name = [words(heading)[-1:] == ["name"] for heading in header]
    for ends in _ENDS:
        sources, targets = ([c for c, one in enumerate(names) if one == end] for end in ends)
        pairs = list(itertools.product(sources, targets))
        pairs.sort(key=lambda pair: (is_name[pair[0]] != is_name[pair[1]], is_name[pair[0]]))
        if pairs:
            return pairs[0]
    return None


def likely_ends(header: Sequence[str]) -> Iterator[Pair]:
    """Two headings that differ in just one word, as from_bus and to_bus do; the leftmost first.

    Two of a longer series, such as gene1, gene2, gene3, are no pair.
    """
    split = [words(heading) for heading in header[:100]]
    for (left, one), (right, other) in itertools.combinations(enumerate(split), 2):
        differing = [[a, b] for a, b in zip(one, other, strict=False) if a != b]
        if len(one) != len(other) or len(differing) != 1:
            continue
        second = differing[0][1]
        further = {"01": "2", "12": "03", "ab": "c"}.get("".join(sorted(differing[0])), "")
        if any([more if word == second else word for word in other] in split for more in further):
            continue
        if differing[0] in _ENDS + _LIKELY_ENDS:
            yield left, right
        elif differing[0][::-1] in (*_ENDS, ["1", "2"]):
            yield right, left


def have_a_stem_of_their_own(header: Sequence[str], cells: Iterable[str]) -> bool:
    """Whether the header has a pair such as gene1 and gene2, and no cell starts with "gene"."""
    stems = [words(header[first]) for first, _ in likely_ends(header)]
    stems = [stem[:1] for stem in stems if len(stem) > 1 and len(stem[0]) > 2]
    return bool(stems) and all(words(cell)[:1] != stems[0] for cell in cells)


def may_head_an_end(heading: str) -> bool:
    return len(word := name(heading)) > 2 and (word in _ROLES or word in _KINDS or word == "name")


def is_no_end(heading: str) -> bool:
    return bool(_NO_END.fullmatch("".join(words(heading))))


def names_the_row(heading: str) -> bool:
    return name(heading) in _ROW_NAMES


def named_weights(header: Sequence[str], columns: Sequence[int]) -> list[int]:
    """Those of the `columns` that have the clearest headings of a strength."""
    headed = (column for column in columns if column < len(header))
    names = {c: name(header[c]) for c in headed if words(header[c])[-1:] != ["id"]}
    found = ([c for c in names if names[c] in group.split()] for group in _WEIGHTS)
    return next(filter(None, found), [])


def is_a_sign(heading: str) -> bool:
    return name(heading) in _SIGNS


def is_an_amount(heading: str) -> bool:
    return any(word in _AMOUNTS.split() for word in words(heading)[-1:])


def is_no_weight(heading: str) -> bool:
    if {"times", "days", "months", "years"} & set(words(heading)):
        return False  # how often or how long, which may be a strength
    return bool(_NO_WEIGHT.search(name(heading))) or words(heading)[-1:] == ["id"]


def are_two_kinds(one: str, other: str) -> bool | None:
    """Whether two columns name things of different kinds. None if they may."""
    if {*words(one), *words(other)} & _ROLES - {"post"} or name(one) == name(other):
        return False
    kinds = [_KINDS.get(name(heading).removesuffix("s")) for heading in (one, other)]
    if None not in kinds:
        return kinds[0] != kinds[1]
    both_ids = all(words(heading)[1:][-1:] == ["id"] for heading in (one, other))
    return None if both_ids else False

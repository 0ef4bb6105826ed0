// The behaviour of the page of Front.explore. explore.py describes the data.
//
// The names of nodes are the user's own text. They enter the page through textContent alone, and
// never reach Plotly, which would read tags in them.

const byId = (id) => document.getElementById(id);
const content = JSON.parse(byId("content").textContent);
const held = content.partitions.filter((one) => one.detail !== null);

const HEADINGS = {
  size: "size",
  internal_weight: "inside",
  cut_weight: "cut",
  density: "density",
  conductance: "conductance",
};
const INK = "#332288";
const CONFIG = { displayModeBar: false, responsive: true };
// Long lists grow by this many rows whenever the user scrolls to their end.
const BATCH = 200;
const MOST_MATCHES = 30;

const state = {
  partition: null, // an entry of content.partitions
  detail: null, // its unpacked detail
  members: [], // for each label, its nodes by falling strength
  community: 0,
  node: null, // the node that was searched for, which the page follows along the front
  sort: { column: "community", sign: 1 },
};

async function unpack(text) {
  const bytes = Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).json();
}

const { names, strengths } = await unpack(content.nodes);
const byStrength = [...names.keys()].sort((one, other) => strengths[other] - strengths[one]);
const lowerNames = names.map((name) => name.toLowerCase());

function element(tag, text = "", onClick = null) {
  return Object.assign(document.createElement(tag), { textContent: text, onclick: onClick });
}

function formatted(value) {
  if (value === null) return "";
  const options = Number.isInteger(value) ? {} : { maximumSignificantDigits: 3 };
  return value.toLocaleString("en", options);
}

// Say under a part of the page that it holds only `count` of `total` things, if that is so.
function noteLimit(id, count, total, things) {
  const text = `To keep the page small, it has ${formatted(count)} of the ${formatted(total)} ${things}.`;
  byId(id).textContent = count < total ? text : "";
}

// Fill `list` with a row for each item, as far as the item at `place`, and scroll `box` to that.
function fill(box, list, items, makeRow, place) {
  const extend = (count) => {
    list.append(...items.slice(list.children.length, list.children.length + count).map(makeRow));
  };
  const scrolled = box.scrollTop;
  list.replaceChildren();
  while (list.children.length < Math.min(place + BATCH, items.length)) extend(BATCH);
  box.scrollTop = scrolled;
  box.onscroll = () => {
    if (box.scrollTop + 2 * box.clientHeight > box.scrollHeight) extend(BATCH);
  };
  const top = (list.children[place]?.getBoundingClientRect().top ?? 0) - box.getBoundingClientRect().top;
  if (top < 20 || top > box.clientHeight - 20) box.scrollTop += top - box.clientHeight / 2;
}

function drawChart() {
  const all = content.partitions;
  const curve = (name, colour, field) => ({
    name,
    x: all.map((one) => one.x),
    y: all.map((one) => one[field]),
    customdata: all.map((one) => one.communities),
    mode: "markers",
    marker: { color: colour, size: all.map((one) => (one.detail === null ? 3 : 6)) },
    hovertemplate: `%{customdata:,} communities, ${name} %{y:.3f}<extra></extra>`,
  });
  const best = all.find((one) => one.role === "best");
  const star = {
    name: "recommended",
    x: [best.x],
    y: [best.y],
    mode: "markers",
    marker: { symbol: "star", size: 15, color: "#CC6677" },
    hoverinfo: "skip",
  };
  // The two outermost partitions are the best out to 0 and infinity, so they do not set the range.
  const inner = all.length > 4 ? all.slice(1, -1) : all;
  const shown = [...inner, state.partition].map((one) => one.x);
  const [first, last] = [Math.min(...shown) / 3, Math.max(...shown) * 3];
  const span = (from, to, style) => ({ x0: from, x1: to, yref: "paper", y0: 0, y1: 1, ...style });
  const [low, high] = content.plateau;
  const here = state.partition.x;
  const layout = {
    margin: { l: 40, r: 10, t: 24, b: 40 },
    xaxis: {
      type: "log",
      range: [Math.log10(first), Math.log10(last)],
      // A tick at each power of ten, and on a short axis also at twice and five times that.
      dtick: last / first > 1000 ? 1 : "D2",
      tickformat: last / first > 1e12 ? "~g" : ",~r",
      title: { text: "resolution γ" },
      fixedrange: true,
    },
    yaxis: { range: [0, 1.06], fixedrange: true },
    legend: { orientation: "h", x: 1, xanchor: "right", y: 1, yanchor: "bottom" },
    hovermode: "closest",
    shapes: [
      span(Math.max(low, first), Math.min(high, last), {
        type: "rect",
        name: "plateau",
        showlegend: true,
        fillcolor: "rgba(221, 204, 119, 0.35)",
        line: { width: 0 },
        layer: "below",
      }),
      span(here, here, { type: "line", line: { color: "#222", width: 1.5 } }),
    ],
  };
  if (content.axes) {
    // A trade-off has its first two objectives on linear axes, and no plateau.
    const [yaxis, xaxis] = content.axes.map((text) => ({ title: { text }, fixedrange: true }));
    Object.assign(layout, { xaxis, yaxis, shapes: layout.shapes.slice(1) });
    layout.margin.l = 60;
    const points = { ...curve("value", INK, "y"), showlegend: false };
    return Plotly.react("chart", [points, star], layout, CONFIG);
  }
  const curves = [curve("stability", "#44AA99", "stability"), curve("score", INK, "y"), star];
  return Plotly.react("chart", curves, layout, CONFIG);
}

function drawPicture() {
  const { x, y, colours, links, widths, columns } = state.detail;
  const radii = x.map((_, label) => Math.sqrt(columns.size[label]));
  const bounds = (values) => [
    Math.min(...values.map((value, label) => value - 1.1 * radii[label])),
    Math.max(...values.map((value, label) => value + 1.1 * radii[label])),
  ];
  const lines = links.map(([from, to], link) => ({
    type: "line",
    ...{ x0: x[from], y0: y[from], x1: x[to], y1: y[to] },
    line: { width: 0.4 + 5 * widths[link], color: `rgba(0, 0, 0, ${0.15 + 0.4 * widths[link]})` },
    layer: "below",
  }));
  const discs = radii.map((radius, label) => ({
    type: "circle",
    ...{ x0: x[label] - radius, x1: x[label] + radius },
    ...{ y0: y[label] - radius, y1: y[label] + radius },
    fillcolor: `rgb(${colours[label]})`,
    line: label === state.community ? { color: "black", width: 3 } : { color: "white", width: 1 },
    layer: "below",
  }));
  const [across, up] = [bounds(x), bounds(y)];
  const box = byId("picture");
  const pixels = Math.min(box.clientWidth / (across[1] - across[0]), box.clientHeight / (up[1] - up[0]));
  const isLight = ([red, green, blue]) => 0.3 * red + 0.59 * green + 0.11 * blue > 140;
  // Invisible markers as large as the discs take the clicks and carry the numbers.
  const targets = {
    x,
    y,
    mode: "markers+text",
    text: radii.map((radius, label) => (radius * pixels > 7 ? `${label}` : "")),
    textfont: { size: 11, color: colours.map((colour) => (isLight(colour) ? "black" : "white")) },
    marker: { size: radii.map((radius) => 2 * radius * pixels), opacity: 0 },
    customdata: x.map((_, label) => [label, columns.size[label]]),
    hovertemplate: "community %{customdata[0]}: %{customdata[1]:,} nodes<extra></extra>",
  };
  const layout = {
    margin: { l: 0, r: 0, t: 0, b: 0 },
    xaxis: { visible: false, range: across },
    yaxis: { visible: false, range: up, scaleanchor: "x" },
    hovermode: "closest",
    dragmode: false,
    shapes: [...lines, ...discs],
  };
  const which = x.length < state.partition.communities ? `The largest ${x.length}. ` : "";
  const meaning = content.hasGraph
    ? "Area shows size, and lines the heaviest connections."
    : "Area shows size. The page was made without the graph, so it shows no connections.";
  byId("picture-note").textContent = which + meaning;
  return Plotly.react("picture", [targets], layout, CONFIG);
}

function drawTable({ followsSelection }) {
  const { columns, colours } = state.detail;
  const { column: sorted, sign } = state.sort;
  const headings = document.createElement("tr");
  for (const column of ["community", ...Object.keys(columns)]) {
    const cell = element("th", HEADINGS[column] ?? column, () => {
      state.sort = { column, sign: column === sorted ? -sign : column === "community" ? 1 : -1 };
      drawTable({ followsSelection: false });
    });
    if (column === sorted) cell.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    headings.append(cell);
  }
  headings.append(element("th", "strongest nodes"));
  byId("table").tHead.replaceChildren(headings);

  const valueOf = (label) => (sorted === "community" ? label : columns[sorted][label]);
  const labels = [...columns.size.keys()].sort(
    (one, other) =>
      (valueOf(one) === null) - (valueOf(other) === null) || sign * (valueOf(one) - valueOf(other)),
  );
  const makeRow = (label) => {
    const row = element("tr", "", () => selectCommunity(label));
    const strongest = (state.members[label] ?? []).slice(0, 5).map((node) => names[node]);
    const values = Object.values(columns).map((values) => formatted(values[label]));
    row.append(...[`${label}`, ...values, strongest.join(", ")].map((text) => element("td", text)));
    row.lastChild.title = strongest.join(", ");
    if (colours[label]) row.firstChild.style.borderLeftColor = `rgb(${colours[label]})`;
    row.classList.toggle("selected", label === state.community);
    return row;
  };
  const place = followsSelection ? Math.max(labels.indexOf(state.community), 0) : 0;
  fill(byId("table-box"), byId("table").tBodies[0], labels, makeRow, place);
}

function drawMembers() {
  const members = state.members[state.community] ?? [];
  const size = state.detail.columns.size[state.community] ?? members.length;
  const listed = members.length < size ? `, ${formatted(members.length)} listed` : "";
  byId("members-title").textContent =
    `Community ${state.community}: ${formatted(size)} node${size === 1 ? "" : "s"}${listed}`;
  const makeRow = (node) => {
    const row = element("li", names[node]);
    row.classList.toggle("found", node === state.node);
    return row;
  };
  // The node that was searched for comes first, because it may be far down a long list.
  const others = members.filter((node) => node !== state.node);
  const nodes = others.length < members.length ? [state.node, ...others] : members;
  fill(byId("members"), byId("members"), nodes, makeRow, 0);
}

// The nodes whose names hold the text: those that are exactly it first, and then by strength.
function matchesOf(text) {
  const lower = text.toLowerCase();
  const rank = (node) => (names[node] === text ? 0 : lowerNames[node] === lower ? 1 : 2);
  const found = text ? byStrength.filter((node) => lowerNames[node].includes(lower)) : [];
  return found.sort((one, other) => rank(one) - rank(other)).slice(0, MOST_MATCHES);
}

function drawMatches() {
  const text = byId("search").value;
  const rows = matchesOf(text).map((node) => {
    const row = element("li", names[node], () => selectNode(node));
    row.append(element("small", `in ${state.detail.labels[node]}`));
    return row;
  });
  byId("matches").replaceChildren(...rows);
  if (text && !rows.length) byId("matches").append(element("li", "No listed node has this name."));
}

function selectCommunity(label, node = null) {
  Object.assign(state, { community: label, node });
  drawTable({ followsSelection: true });
  drawMembers();
  return drawPicture();
}

function selectNode(node) {
  return selectCommunity(state.detail.labels[node], node);
}

let requested = null;

async function selectPartition(partition) {
  requested = partition;
  byId("slider").value = held.indexOf(partition);
  const detail = await unpack(partition.detail);
  if (requested !== partition) return; // the user has moved on meanwhile
  // Stay with the node that was searched for, or else with the selected community's strongest.
  const followed = state.node ?? state.members[state.community]?.[0];
  const members = [];
  for (const node of byStrength) (members[detail.labels[node]] ??= []).push(node);
  Object.assign(state, { partition, detail, members });

  const { communities, facts, code, role } = partition;
  byId("facts").textContent =
    `${formatted(communities)} communities${role === "best" ? " (recommended)" : ""}, ${facts}.`;
  noteLimit("table-limit", detail.columns.size.length, communities, "communities, the largest");
  byId("code").textContent = `partition = ${code}`;
  for (const button of byId("scales").children) {
    button.setAttribute("aria-pressed", button.partition === partition);
  }
  drawMatches();
  await Promise.all([drawChart(), selectCommunity(detail.labels[followed] ?? 0, state.node)]);
}

function nearestHeld(x) {
  const distance = (one) => Math.abs(content.axes ? one.x - x : Math.log(one.x / x));
  return held.reduce((nearest, one) => (distance(one) < distance(nearest) ? one : nearest));
}

if (content.axes) byId("guide").textContent = "Each point is a partition that no other beats in all objectives.";
noteLimit("chart-limit", held.length, content.partitions.length, "partitions, shown as large points");
noteLimit("nodes-limit", names.length, content.nodeCount, "nodes, the strongest");
byId("doubt").textContent = content.doubt;
byId("slider").max = held.length - 1;
byId("slider").oninput = (event) => selectPartition(held[event.target.value]);
for (const partition of held.filter((one) => one.role)) {
  const name = partition.role === "best" ? "recommended" : "scale";
  const text = `${name}: ${formatted(partition.communities)}`;
  const button = element("button", text, () => selectPartition(partition));
  byId("scales").append(Object.assign(button, { partition }), " ");
}
await selectPartition(held.find((one) => one.role === "best"));
byId("chart").on("plotly_click", ({ points: [point] }) => {
  const clicked = content.partitions[point.pointIndex];
  selectPartition(clicked.detail === null ? nearestHeld(clicked.x) : clicked);
});
byId("picture").on("plotly_click", ({ points: [point] }) => selectCommunity(point.pointIndex));
byId("search").oninput = () => {
  drawMatches();
  const [first] = matchesOf(byId("search").value);
  if (first !== undefined) selectNode(first);
};
document.body.dataset.ready = "true";

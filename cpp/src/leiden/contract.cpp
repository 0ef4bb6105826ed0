// Each thread writes the rows of a range of groups into arrays of its own. Once their lengths are
// known, they are copied into the contracted graph, again in parallel. `Weight` is the type in
// which that stores its weights: doubles, or whole multiples of `weight_step`.

#include "mocd/leiden/contract.hpp"

#include <algorithm>
#include <cassert>
#include <tuple>
#include <type_traits>
#include <vector>

#include "mocd/graph/label_sums.hpp"
#include "mocd/graph/rows.hpp"
#include "mocd/leiden/read_ahead.hpp"
#include "mocd/quality/invariants.hpp"

namespace mocd {
namespace {

/// Calls `body(weight_of)` with a function from an arc to its weight, as a `Weight` stores it.
template <class Weight, class Body>
void with_stored_weights(const Graph& graph, const Body& body) {
  if (!graph.weighted()) {
    body([](Offset /*arc*/) { return Weight{1}; });
  } else if (graph.whole_weights.empty()) {
    const double scale = std::is_same_v<Weight, double> ? 1 : 1 / graph.weight_step;
    body([all = graph.weights.data(), scale](Offset arc) {
      return static_cast<Weight>(scale * all[arc]);
    });
  } else if constexpr (!std::is_same_v<Weight, double>) {
    body([all = graph.whole_weights.data()](Offset arc) { return all[arc]; });
  }
}

/// Rows of consecutive groups. Those from an unweighted graph travel without weights.
template <class Weight>
struct GroupRows {
  Buffer<Offset> offsets;
  Buffer<Node> targets;
  Buffer<Weight> weights;

  auto fields() { return std::tie(offsets, targets, weights); }
};

/// Writes the rows of a contracted graph, with one arc for each target.
template <class Weight>
struct RowWriter {
  Scheduler& scheduler;
  Graph& contracted;
  Buffer<Weight>& weights;

  /// Pages that are never written take no memory, and growing would copy. So the arrays first get
  /// room for all arcs of the members, and are cut to size at the end.
  void resize(Offset arcs) const {
    contracted.neighbours.resize_unset(arcs);
    weights.resize_unset(arcs);
  }

  /// Writes the rows after those so far, with a piece between each two of the rising `borders`.
  /// `list(group, add)` calls `add(target, weight)` for a group's arcs, and `arcs_of(begin, end)`
  /// counts those of some groups.
  template <class ArcsOf, class List>
  void append(const std::vector<Node>& borders, const ArcsOf& arcs_of, const List& list) const {
    const std::size_t count = borders.size() - 1;
    auto& pieces = scheduler.thread_scratch<std::vector<GroupRows<Weight>>>();
    pieces.resize(std::max(pieces.size(), count));
    Buffer<Offset>& offsets = contracted.offsets;
    Helpers(scheduler).parallel_for(count, [&](std::size_t piece) {
      const Node begin = borders[piece];
      const Node end = borders[piece + 1];
      if (piece == 0) {  // it writes in place
        write(begin, end, arcs_of, list, offsets[begin], contracted.neighbours, weights);
        return;
      }
      GroupRows<Weight>& rows = pieces[piece];
      rows.targets.clear();
      rows.weights.clear();
      rows.targets.resize_unset(arcs_of(begin, end) + 1);
      rows.weights.resize_unset(rows.targets.size());
      write(begin, end, arcs_of, list, 0, rows.targets, rows.weights);
    });
    std::vector<Offset> starts{0};
    for (std::size_t piece = 0; piece < count; ++piece) {
      starts.push_back(starts.back() + offsets[borders[piece + 1]]);
    }
    Helpers(scheduler).parallel_for(count - 1, [&](std::size_t index) {
      const std::size_t piece = index + 1;
      const Offset size = starts[piece + 1] - starts[piece];
      std::copy_n(pieces[piece].targets.data(), size, contracted.neighbours.data() + starts[piece]);
      std::copy_n(pieces[piece].weights.data(), size, weights.data() + starts[piece]);
      for (Node group = borders[piece]; group < borders[piece + 1]; ++group) {
        offsets[group + 1] += starts[piece];
      }
      if (weights.size() > kLargeLevelArcs) {
        pieces[piece] = {};
      }
    });
  }

  /// Writes the rows of one piece from place `size` on, and the end of each into the offsets.
  template <class ArcsOf, class List>
  [[gnu::noinline]] void write(Node begin, Node end, const ArcsOf& arcs_of, const List list,
                               Offset size, Buffer<Node>& targets, Buffer<Weight>& totals) const {
    auto& sums = scheduler.thread_scratch<LabelSums<Weight>>();
    const Node group_count = contracted.node_count();
    for (Node group = begin; group < end; ++group) {
      const Offset additions = group_count > kCachedNodes ? 1 + arcs_of(group, group + 1) : 0;
      contracted.offsets[group + 1] = size +=
          sums.write_row(group_count, additions, group, targets.data() + size, totals.data() + size,
                         [&](const auto& add) MOCD_INLINE { list(group, add); });
    }
  }
};

/// Writes the edges between the groups of a whole graph.
template <class Weight>
void link_groups(const Problem& graph, const Labels& groups, const Members& members,
                 const std::vector<Node>& borders, const RowWriter<Weight>& writer) {
  const auto arcs_of = [&](Node begin, Node end) {
    Offset arcs = 0;
    for (const Node node : members.of_range(begin, end)) {
      arcs += graph.degree(node);
    }
    return arcs;
  };
  const Node* const group_of = groups.data();
  const Node* const neighbours = graph.neighbours.data();
  const ReadAhead read_ahead(graph, members.nodes, group_of);
  writer.resize(graph.neighbours.size() + 1);
  with_stored_weights<Weight>(graph, [&](const auto weight_of) {
    writer.append(borders, arcs_of, [=, &graph, &members](Node group, const auto& add) MOCD_INLINE {
      for (Node place = members.starts[group], last = members.starts[group + 1]; place < last;
           ++place) {
        read_ahead(place);
        const Node member = members.nodes[place];
        read_in_fours(
            graph.offsets[member], graph.offsets[member + 1],
            [&](Offset arc)
                MOCD_INLINE { return std::pair(group_of[neighbours[arc]], weight_of(arc)); },
            [&](auto arc) MOCD_INLINE { add(arc.first, arc.second); });
      }
    });
  });
  writer.resize(writer.contracted.offsets.back());
}

/// The arcs that leave the groups [begin, end) from members that this rank owns.
template <class Weight>
GroupRows<Weight> owned_part(const Graph& graph, const Labels& groups, const Members& members,
                             Node begin, Node end) {
  constexpr Node kPrefetchDistance = 4;
  const Node first_owned = graph.split.first();
  const Node owned_count = graph.split.end() - first_owned;
  Buffer<Node> owned;
  Offset arcs = 0;
  for (const Node node : members.of_range(begin, end)) {
    if (node - first_owned < owned_count) {
      owned.push_back(node);
      arcs += graph.degree(node);
    }
  }
  GroupRows<Weight> rows{Buffer<Offset>(end - begin + 1), {}, {}};
  const bool weighted = graph.split.weighted;
  rows.targets.resize_unset(arcs);
  rows.weights.resize_unset(weighted ? arcs : 0);
  Offset size = 0;
  with_stored_weights<Weight>(graph, [&](const auto& weight_of) {
    for (std::size_t place = 0; place < owned.size(); ++place) {
      graph.prefetch_neighbours(owned[std::min(place + kPrefetchDistance, owned.size() - 1)]);
      const Node node = owned[place];
      const Node group = groups[node];
      for (Offset arc = graph.offsets[node], stop = graph.offsets[node + 1]; arc < stop; ++arc) {
        const Node target = rows.targets[size] = groups[graph.neighbours[arc]];
        if (weighted) {
          rows.weights[size] = weight_of(arc);
        }
        size += target != group ? 1 : 0;
      }
      rows.offsets[group - begin + 1] = size;
    }
  });
  for (Node row = 0; row < end - begin; ++row) {
    rows.offsets[row + 1] = std::max(rows.offsets[row + 1], rows.offsets[row]);
  }
  rows.targets.resize_unset(size);
  rows.weights.resize_unset(weighted ? size : 0);
  return rows;
}

/// Writes the edges between the groups of a split graph (graph/split.hpp).
///
///     divide the groups among the ranks, by the arcs of their members
///     for each step, which covers a slice of the groups of every rank:
///         send the arcs of the owned members of those groups to the groups' owners
///         add up the arcs that have come in, group by group
///
/// The ranks own rising ranges of nodes, so a group's arcs come in the order of its members. The
/// rows are therefore those of a whole graph to the bit, on any number of ranks.
template <class Weight>
void link_across_ranks(const Graph& graph, const Labels& groups, const Members& members,
                       const RowWriter<Weight>& writer) {
  Buffer<Offset> arcs_before(members.count() + 1);  // those of the members of all lower groups
  for (Node node = graph.split.first(); node < graph.split.end(); ++node) {
    arcs_before[groups[node]] += graph.degree(node);
  }
  graph.split.add_up(arcs_before);
  Helpers().exclusive_sums(arcs_before);
  const Split owners = graph.split.balanced(arcs_before);
  const Offset step_count = 1 + (arcs_before.back() / owners.ranks->size / kArcsAnExchange);
  const auto slice_start = [&](std::size_t rank, Offset step) {
    const Offset* const first = arcs_before.data() + owners.borders[rank];
    const Offset* const end = arcs_before.data() + owners.borders[rank + 1];
    const Offset* const start =
        step == step_count
            ? end
            : std::lower_bound(first, end, *first + ((*end - *first) / step_count * step));
    return static_cast<Node>(start - arcs_before.data());
  };

  Graph& contracted = writer.contracted;
  std::fill_n(contracted.offsets.begin(), owners.first() + 1, 0);
  writer.resize(arcs_before[owners.end()] - arcs_before[owners.first()] + 1);
  for (Offset step = 0; step < step_count; ++step) {
    std::vector<Bytes> messages(owners.ranks->size);
    writer.scheduler.parallel_for(messages.size(), [&](std::size_t rank) {
      Writer{messages[rank]}(owned_part<Weight>(graph, groups, members, slice_start(rank, step),
                                                slice_start(rank, step + 1)));
    });
    std::vector<GroupRows<Weight>> parts;
    for (Reader& reader : owners.ranks->exchange(messages)) {
      reader(parts.emplace_back());
    }
    const Node first = slice_start(owners.ranks->rank, step);
    const Node last = slice_start(owners.ranks->rank, step + 1);
    const Node length = 1 + ((last - first) / writer.scheduler.pieces_for(kArcsAnExchange));
    std::vector<Node> borders{first};
    while (borders.size() == 1 || borders.back() < last) {
      borders.push_back(std::min(borders.back() + length, last));
    }
    const auto arcs_of = [&](Node begin, Node end) {
      return arcs_before[end] - arcs_before[begin];
    };
    writer.append(borders, arcs_of, [&](Node group, const auto& add) MOCD_INLINE {
      for (const GroupRows<Weight>& part : parts) {
        for (Offset arc = part.offsets[group - first], stop = part.offsets[group - first + 1];
             arc < stop; ++arc) {
          add(part.targets[arc], part.weights.empty() ? 1 : part.weights[arc]);
        }
      }
    });
  }
  const Offset size = contracted.offsets[owners.end()];
  std::fill(contracted.offsets.begin() + owners.end(), contracted.offsets.end(), size);
  writer.resize(size);
  contracted.split = owners;
  contracted.split.weighted = true;
  finish_split(contracted);
}

/// Sums the values of the nodes for the groups [begin, end). One loop over all their members is
/// faster than one for each group, whose length the processor could not predict.
void add_up_nodes(const Problem& graph, const Labels& groups, const Members& members, Node begin,
                  Node end, Problem& contracted) {
  const auto reduce = [&](auto& totals, auto start, const auto& combine) {
    std::fill(totals.data() + begin, totals.data() + end, start);
    for (const Node node : members.of_range(begin, end)) {
      totals[groups[node]] = combine(totals[groups[node]], node);
    }
  };
  const auto add_up = [&](const Buffer<double>& values, Buffer<double>& totals) {
    if (!values.empty()) {
      reduce(totals, 0.0, [&](double sum, Node node) { return sum + values[node]; });
    }
  };
  add_up(graph.strengths, contracted.strengths);
  add_up(graph.null.out, contracted.null.out);
  add_up(graph.null.in, contracted.null.in);
  reduce(contracted.sizes, Node{0}, [&](Node sum, Node node) { return sum + graph.size(node); });
  if (!graph.fixed.empty()) {
    reduce(contracted.fixed, kNoLabel,
           [&](Node label, Node node) { return std::min(label, graph.fixed[node]); });
  }
}

}  // namespace

void contract(const Problem& graph, const Labels& groups, Node group_count, Scheduler& scheduler,
              Problem& contracted, Buffer<Node>* representatives) {
  assert(graph.has_sound_weights());
  const Helpers helpers(scheduler);
  auto& members = scheduler.thread_scratch<Members>();
  members.assign(groups, group_count, helpers);
  const std::vector<Node> borders = members.divide(graph, helpers);
  if (representatives != nullptr) {
    helpers.generate(*representatives, group_count,
                     [&](std::size_t group) { return members.nodes[members.starts[group]]; });
  }

  contracted.take_totals_of(graph);
  contracted.offsets.resize_unset(group_count + 1);
  contracted.offsets[0] = 0;
  contracted.neighbours.clear();
  contracted.weights.clear();
  contracted.whole_weights.clear();
  contracted.split = {};
  const auto link = [&](auto& weights) {
    const RowWriter<std::decay_t<decltype(weights[0])>> writer{scheduler, contracted, weights};
    graph.split ? link_across_ranks(graph, groups, members, writer)
                : link_groups(graph, groups, members, borders, writer);
  };
  graph.weight_step > 0 ? link(contracted.whole_weights) : link(contracted.weights);

  contracted.term = graph.term.contracted(groups, group_count);
  contracted.strengths.resize_unset(group_count);
  contracted.sizes.resize_unset(group_count);
  contracted.fixed.resize_unset(graph.fixed.empty() ? 0 : group_count);
  if (graph.null.kind == NullModel::Kind::kChannels) {
    contracted.null.out.clear();  // `contracted` may have held another kind of problem
    contracted.null.in.clear();
    graph.null.contract(groups.data(), group_count, contracted.null);
  } else {
    contracted.null.kind = graph.null.kind;
    contracted.null.factors = graph.null.factors;
    contracted.null.out.resize_unset(group_count);
    contracted.null.in.resize_unset(graph.null.in.empty() ? 0 : group_count);
  }
  helpers.parallel_for(borders.size() - 1, [&](std::size_t piece) {
    add_up_nodes(graph, groups, members, borders[piece], borders[piece + 1], contracted);
  });
  if (graph.arc_count() > kManyArcs) {
    members = {};
  }
  assert(graph.is_signed() || contracted.has_sound_weights());
  assert(contraction_matches(graph, groups, contracted));
}

}  // namespace mocd

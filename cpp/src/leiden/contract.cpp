// Each thread writes the rows of a range of groups into arrays of its own. Once their lengths are
// known, they are copied into the contracted graph, again in parallel.

#include "mocd/leiden/contract.hpp"

#include <algorithm>
#include <cassert>

#include "mocd/graph/label_sums.hpp"
#include "mocd/leiden/read_ahead.hpp"
#include "mocd/quality/invariants.hpp"

namespace mocd {

void Contractor::operator()(const Problem& graph, const Buffer<Node>& groups, Node group_count,
                            Problem& contracted, Buffer<Node>* representatives) {
  assert(graph.has_sound_weights());
  const Helpers helpers(scheduler_);
  members_.assign(groups, group_count, helpers);
  borders_ = members_.divide(graph, helpers);
  if (representatives != nullptr) {
    helpers.generate(*representatives, group_count,
                     [this](std::size_t group) { return members_.nodes[members_.starts[group]]; });
  }

  contracted.take_totals_of(graph);
  contracted.offsets.resize_unset(group_count + 1);
  contracted.weights.clear();
  contracted.whole_weights.clear();
  contracted.split = {};
  if (graph.split) {
    link_across_ranks(graph, groups, contracted);
  } else if (graph.weight_step > 0) {
    link<std::int32_t>(graph, groups, contracted);
  } else {
    link<double>(graph, groups, contracted);
  }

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
  helpers.parallel_for(borders_.size() - 1, [&](std::size_t piece) {
    add_up_nodes(graph, groups, borders_[piece], borders_[piece + 1], contracted);
  });
  if (graph.arc_count() > kManyArcs) {
    members_ = {};
  }
  assert(graph.is_signed() || contracted.has_sound_weights());
  assert(contraction_matches(graph, groups, contracted));
}

/// Sums the values of the nodes for the groups [begin, end). One loop over all their members is
/// faster than one for each group, whose length the processor could not predict.
void Contractor::add_up_nodes(const Problem& graph, const Buffer<Node>& groups, Node begin,
                              Node end, Problem& contracted) const {
  const auto reduce = [&](auto& totals, auto start, const auto& combine) {
    std::fill(totals.data() + begin, totals.data() + end, start);
    for (const Node node : members_.of_range(begin, end)) {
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

template <class Weight>
void Contractor::link(const Problem& graph, const Buffer<Node>& groups, Problem& contracted) {
  const std::size_t piece_count = borders_.size() - 1;
  pieces_.resize(std::max(pieces_.size(), piece_count));
  // The first piece writes in place.
  const auto swap_with_first = [&] {
    pieces_[0].neighbours.swap(contracted.neighbours);
    stored_weights<Weight>(pieces_[0]).swap(stored_weights<Weight>(contracted));
  };
  swap_with_first();
  Helpers(scheduler_).parallel_for(piece_count, [&](std::size_t piece) {
    with_stored_weights<Weight>(graph, [&](const auto& weight_of) {
      write_rows<Weight>(graph, groups, weight_of, piece, contracted.offsets.data() + 1);
    });
  });
  std::vector<Offset> starts{0};
  for (std::size_t piece = 0; piece < piece_count; ++piece) {
    starts.push_back(starts.back() + pieces_[piece].neighbours.size());
  }
  swap_with_first();
  Buffer<Weight>& weights = stored_weights<Weight>(contracted);
  contracted.neighbours.resize_unset(starts.back());
  weights.resize_unset(starts.back());
  Helpers(scheduler_).parallel_for(piece_count - 1, [&](std::size_t index) {
    const std::size_t piece = index + 1;
    Piece& rows = pieces_[piece];
    const Buffer<Weight>& own = stored_weights<Weight>(rows);
    std::copy(rows.neighbours.begin(), rows.neighbours.end(),
              contracted.neighbours.data() + starts[piece]);
    std::copy(own.begin(), own.end(), weights.data() + starts[piece]);
    for (Node group = borders_[piece]; group < borders_[piece + 1]; ++group) {
      contracted.offsets[group + 1] += starts[piece];
    }
    if (graph.neighbours.size() > kLargeLevelArcs) {
      rows = {};
    }
  });
}

/// Writes the rows of a piece, and into `ends` the end of each, counted from the piece's start.
template <class Weight, class WeightOf>
[[gnu::noinline]] void Contractor::write_rows(const Problem& graph, const Buffer<Node>& groups,
                                              WeightOf weight_of, std::size_t piece, Offset* ends) {
  const auto arcs_of = [&](Node begin, Node end) {
    Offset arcs = 0;
    for (const Node node : members_.of_range(begin, end)) {
      arcs += graph.degree(node);
    }
    return arcs;
  };
  // Pages that are never written take no memory, and growing would copy.
  const Offset most_arcs =
      1 + (piece == 0 ? graph.neighbours.size() : arcs_of(borders_[piece], borders_[piece + 1]));
  Buffer<Node>& row_neighbours = pieces_[piece].neighbours;
  Buffer<Weight>& row_weights = stored_weights<Weight>(pieces_[piece]);
  row_neighbours.clear();
  row_weights.clear();
  row_neighbours.resize_unset(most_arcs);
  row_weights.resize_unset(most_arcs);

  auto& sums = scheduler_.thread_scratch<LabelSums<Weight>>();
  const Node group_count = members_.count();
  const Node* const group_of = groups.data();
  const Node* const neighbours = graph.neighbours.data();
  const ReadAhead read_ahead(graph, members_.nodes, group_of);
  Offset size = 0;
  for (Node group = borders_[piece]; group < borders_[piece + 1]; ++group) {
    const Offset additions = group_count > kCachedNodes ? 1 + arcs_of(group, group + 1) : 0;
    const auto list = [&](const auto& add) MOCD_INLINE {
      for (Node place = members_.starts[group], last = members_.starts[group + 1]; place < last;
           ++place) {
        read_ahead(place);
        const Node member = members_.nodes[place];
        read_in_fours(
            graph.offsets[member], graph.offsets[member + 1],
            [&](Offset arc)
                MOCD_INLINE { return std::pair(group_of[neighbours[arc]], weight_of(arc)); },
            [&](auto arc) MOCD_INLINE { add(arc.first, arc.second); });
      }
    };
    ends[group] = size +=
        sums.write_row(group_count, additions, group, row_neighbours.data() + size,
                       row_weights.data() + size, list);
  }
  row_neighbours.resize_unset(size);
  row_weights.resize_unset(size);
}

}  // namespace mocd

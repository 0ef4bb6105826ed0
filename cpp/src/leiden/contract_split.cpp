// The rows of the contraction of a split graph (graph/split.hpp).
//
//     divide the groups among the ranks, by the arcs of their members
//     for each step, which covers a slice of the groups of every rank:
//         send the arcs of the owned members of those groups to the groups' owners
//         add up the arcs that have come in, group by group
//
// The ranks own rising ranges of nodes, so a group's arcs come in the order of its members. The
// rows are therefore those of a whole graph to the bit, on any number of ranks.

#include <algorithm>
#include <cstdint>
#include <tuple>
#include <vector>

#include "mocd/graph/label_sums.hpp"
#include "mocd/graph/rows.hpp"
#include "mocd/leiden/contract.hpp"

namespace mocd {
namespace {

/// Rows of consecutive groups. Those from an unweighted graph travel without weights.
template <class Weight>
struct GroupRows {
  Buffer<Offset> offsets;
  Buffer<Node> targets;
  Buffer<Weight> weights;

  auto fields() { return std::tie(offsets, targets, weights); }
};

template <class Weight>
class SplitContraction {
 public:
  SplitContraction(const Problem& graph, const Labels& groups, const Members& members,
                   Scheduler& scheduler)
      : graph_(graph), groups_(groups), members_(members), scheduler_(scheduler) {
    for (Node node = graph.split.first(); node < graph.split.end(); ++node) {
      arcs_before_[groups[node]] += graph.degree(node);
    }
    graph.split.add_up(arcs_before_);
    Helpers().exclusive_sums(arcs_before_);
    owners_ = graph.split.balanced(arcs_before_);
    step_count_ = 1 + (arcs_before_.back() / owners_.ranks->size / kArcsAnExchange);
  }

  void write_into(Problem& contracted) {
    const unsigned own = owners_.ranks->rank;
    Buffer<Weight>& weights = stored_weights<Weight>(contracted);
    // Pages that are never written take no memory, and growing would copy.
    const Offset most_arcs = arcs_before_[owners_.end()] - arcs_before_[owners_.first()];
    contracted.neighbours.clear();
    contracted.neighbours.reserve(most_arcs);
    weights.reserve(most_arcs);
    contracted.offsets.assign(owners_.first() + 1, 0);
    for (Offset step = 0; step < step_count_; ++step) {
      const std::vector<GroupRows<Weight>> received = exchange(step);
      const Node count = slice_start(own, step + 1) - slice_start(own, step);
      const std::size_t length = 1 + (count / scheduler_.pieces_for(kArcsAnExchange));
      const auto merge_range = [&](std::size_t begin, std::size_t end) {
        return merged(received, begin, end);
      };
      for (const auto& rows : Helpers(scheduler_).of_ranges(count, length, merge_range)) {
        for (const Offset end : rows.offsets) {
          contracted.offsets.push_back(contracted.neighbours.size() + end);
        }
        contracted.neighbours.insert(contracted.neighbours.end(), rows.targets.begin(),
                                     rows.targets.end());
        weights.insert(weights.end(), rows.weights.begin(), rows.weights.end());
      }
    }
    contracted.offsets.resize(members_.count() + 1, contracted.neighbours.size());
    contracted.split = owners_;
    contracted.split.weighted = true;
    finish_split(contracted);
  }

 private:
  /// The first group that a rank takes in this step.
  [[nodiscard]] Node slice_start(unsigned rank, Offset step) const {
    const Offset* const first = arcs_before_.data() + owners_.borders[rank];
    const Offset* const end = arcs_before_.data() + owners_.borders[rank + 1];
    const Offset* const start =
        step == step_count_
            ? end
            : std::lower_bound(first, end, *first + ((*end - *first) / step_count_ * step));
    return static_cast<Node>(start - arcs_before_.data());
  }

  /// Sends each rank the arcs of its slice, and returns those that each rank has sent here.
  std::vector<GroupRows<Weight>> exchange(Offset step) {
    std::vector<Bytes> messages(owners_.ranks->size);
    scheduler_.parallel_for(messages.size(), [&](std::size_t index) {
      const auto rank = static_cast<unsigned>(index);
      Writer{messages[rank]}(owned_part(slice_start(rank, step), slice_start(rank, step + 1)));
    });
    std::vector<GroupRows<Weight>> received;
    for (Reader& reader : owners_.ranks->exchange(messages)) {
      reader(received.emplace_back());
    }
    return received;
  }

  /// The arcs that leave the groups [begin, end) from members that this rank owns.
  [[nodiscard]] GroupRows<Weight> owned_part(Node begin, Node end) const {
    constexpr Node kPrefetchDistance = 4;
    const Node first_owned = graph_.split.first();
    const Node owned_count = graph_.split.end() - first_owned;
    Buffer<Node> owned;
    Offset arcs = 0;
    for (const Node node : members_.of_range(begin, end)) {
      if (node - first_owned < owned_count) {
        owned.push_back(node);
        arcs += graph_.degree(node);
      }
    }
    GroupRows<Weight> rows{Buffer<Offset>(end - begin + 1), {}, {}};
    const bool weighted = graph_.split.weighted;
    rows.targets.resize_unset(arcs);
    rows.weights.resize_unset(weighted ? arcs : 0);
    Offset size = 0;
    with_stored_weights<Weight>(graph_, [&](const auto& weight_of) {
      for (std::size_t place = 0; place < owned.size(); ++place) {
        graph_.prefetch_neighbours(owned[std::min(place + kPrefetchDistance, owned.size() - 1)]);
        const Node node = owned[place];
        const Node group = groups_[node];
        for (Offset arc = graph_.offsets[node], stop = graph_.offsets[node + 1]; arc < stop;
             ++arc) {
          const Node target = rows.targets[size] = groups_[graph_.neighbours[arc]];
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

  /// The rows [begin, end) of the slice, with one arc for each target. `offsets` has their ends.
  [[nodiscard]] GroupRows<Weight> merged(const std::vector<GroupRows<Weight>>& parts,
                                         std::size_t begin, std::size_t end) const {
    const auto arcs_of = [&](std::size_t from, std::size_t to) {
      Offset arcs = 0;
      for (const GroupRows<Weight>& part : parts) {
        arcs += part.offsets[to] - part.offsets[from];
      }
      return arcs;
    };
    GroupRows<Weight> rows;
    rows.targets.resize_unset(arcs_of(begin, end) + 1);
    rows.weights.resize_unset(rows.targets.size());
    auto& sums = scheduler_.thread_scratch<LabelSums<Weight>>();
    Offset size = 0;
    for (std::size_t row = begin; row < end; ++row) {
      const auto list = [&](const auto& add) MOCD_INLINE {
        for (const GroupRows<Weight>& part : parts) {
          for (Offset arc = part.offsets[row], stop = part.offsets[row + 1]; arc < stop; ++arc) {
            add(part.targets[arc], part.weights.empty() ? 1 : part.weights[arc]);
          }
        }
      };
      size += sums.write_row(members_.count(), arcs_of(row, row + 1), kNoLabel,
                             rows.targets.data() + size, rows.weights.data() + size, list);
      rows.offsets.push_back(size);
    }
    rows.targets.resize_unset(size);
    rows.weights.resize_unset(size);
    return rows;
  }

  const Problem& graph_;
  const Labels& groups_;
  const Members& members_;
  Scheduler& scheduler_;
  /// For each group, the arcs of the members of all lower groups.
  Buffer<Offset> arcs_before_ = Buffer<Offset>(members_.count() + 1);
  Split owners_;
  Offset step_count_ = 1;
};

}  // namespace

void Contractor::link_across_ranks(const Problem& graph, const Buffer<Node>& groups,
                                   Problem& contracted) {
  if (graph.weight_step > 0) {
    SplitContraction<std::int32_t>(graph, groups, members_, scheduler_).write_into(contracted);
  } else {
    SplitContraction<double>(graph, groups, members_, scheduler_).write_into(contracted);
  }
}

}  // namespace mocd

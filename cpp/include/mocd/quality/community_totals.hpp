#pragma once

// The totals of each community: its amounts in the null model (see null_model.hpp), its size, and
// whether it holds a fixed node. They are updated as nodes move, so that the null-model term of a
// move takes constant time. For a node v and a community C,
//
//     null_cost(v, C) = γ / W · Σ over channels of factor · (out(v) · in(C) + in(v) · out(C))
//
// where W is the graph's total weight. For undirected modularity, this is the usual γ·k_v·K_C / 2W.
//
// Under a second objective (community_term.hpp), the null cost also has what the node adds to the
// term in C, beyond what it costs alone. That can be negative.
//
// Invariant: the totals equal a recount from the labels, except for rounding.

#include <algorithm>
#include <type_traits>

#include "mocd/graph/members.hpp"
#include "mocd/quality/channel_table.hpp"
#include "mocd/quality/invariants.hpp"
#include "mocd/quality/limits.hpp"
#include "mocd/quality/problem.hpp"

namespace mocd {

class CommunityTotals {
 public:
  using Kind = NullModel::Kind;

  /// One node's null cost as a function of the community, where there is one channel.
  template <Kind OfKind>
  struct NullCost {
    double per_out;
    double per_in;
    const double* out_totals;
    const double* in_totals;
    /// null_cost(v, {v}).
    double of_itself;

    /// The null cost to the rest of the node's own community.
    [[nodiscard]] double to_rest_of(Node own) const { return (*this)(own)-of_itself; }

    double operator()(Node label) const {
      if constexpr (OfKind == Kind::kProduct) {
        return (per_out * out_totals[label]) + (per_in * in_totals[label]);
      } else {
        return (per_out + per_in) * out_totals[label];
      }
    }
  };

  /// The same for several channels.
  struct ChannelNullCost {
    const NullModel& null;
    const ChannelTable& table;
    Node node;
    double scale;
    double of_itself;

    [[nodiscard]] double to_rest_of(Node own) const { return (*this)(own)-of_itself; }

    [[gnu::always_inline]] double operator()(Node label) const {
      double sum = 0;
      for (Offset entry = null.starts[node]; entry < null.starts[node + 1]; ++entry) {
        const NullModel::Amount& own = null.amounts[entry];
        const ChannelTable::Cell& total = table.at(label, own.channel);
        sum += null.factors[own.channel] * ((own.out * total.in) + (own.in * total.out));
      }
      return scale * sum;
    }

    /// Whether `sweep` is cheaper than asking for `count` communities one by one. The latter takes
    /// the node's channels times `count` lookups, and both factors grow with the number of layers.
    [[nodiscard]] bool prefers_sweep(std::size_t count) const {
      constexpr std::size_t kCellsPerLookup = 16;  // a sweep reads so many in the time of a lookup
      if (!table.has_lists() || count < 2) {
        return false;
      }
      std::size_t cells = 0;
      for (const NullModel::Amount& own : null.channels_of(node)) {
        cells += table.list(own.channel).size();
      }
      return cells < kCellsPerLookup * count * null.channels_of(node).size();
    }

    /// Adds the null cost, divided by `scale`, to `sums[label]` for every community at once.
    void sweep(double* sums) const {
      for (const NullModel::Amount own : null.channels_of(node)) {
        const double factor = null.factors[own.channel];
        for (const ChannelTable::Cell& total : table.list(own.channel)) {
          sums[total.label] += factor * ((own.out * total.in) + (own.in * total.out));
        }
      }
    }
  };

  /// The same under a term, with any kind of null model.
  struct CostWithTerm {
    const Problem& problem;
    const CommunityTotals& totals;
    Node node;
    /// λ times the graph's total weight.
    double weight;
    const double* values = problem.term.row(node);
    double alone = problem.term.cost(values);

    double operator()(Node label) const {
      return with_null([&](const auto& cost) { return cost(label); }) + of_term(label, 1);
    }
    [[nodiscard]] double to_rest_of(Node own) const {
      return with_null([&](const auto& cost) { return cost.to_rest_of(own); }) + of_term(own, -1);
    }

    /// The term's part, for a community that the node joins (+1) or is in (−1).
    [[nodiscard]] double of_term(Node label, double sign) const {
      const CommunityTerm& term = problem.term;
      const double* const sums = &totals.of_term_[label * term.width];
      return weight * ((sign * (term.cost(sums, values, sign) - term.cost(sums))) - alone);
    }
    template <class Use>
    [[nodiscard]] double with_null(const Use& use) const {
      const double scale = problem.term.resolution / problem.total_weight;
      return with_null_kind(problem.null, [&](auto kind) {
        return use(totals.null_cost<kind>(problem, node, scale));
      });
    }
  };

  template <Kind OfKind>
  using CostOf = std::conditional_t<
      OfKind == Kind::kAnyWithTerm, CostWithTerm,
      std::conditional_t<OfKind == Kind::kChannels, ChannelNullCost, NullCost<OfKind>>>;

  /// Makes every community empty.
  void clear(const Problem& problem, Helpers helpers = {}) {
    if (problem.null.kind == Kind::kChannels) {
      channels_.reset(problem.null);
    }
    helpers.fill(out_, problem.null.out.size(), 0);
    helpers.fill(in_, problem.null.in.size(), 0);
    helpers.fill(of_term_, problem.term.rows.size(), 0);
    helpers.fill(sizes_, problem.node_count(), 0);
    helpers.fill(has_fixed_, problem.fixed.size(), 0);
    count_ = 0;
    freed_.clear();
    unsearched_ = 0;
  }

  /// Counts the totals from the labels.
  void reset(const Problem& problem, const Labels& labels, Helpers helpers = {}) {
    clear(problem, helpers);
    const Node count = problem.node_count();
    if (has_separate_labels(problem) && helpers.are_many_for(count)) {
      add_by_community(problem, labels, helpers);
    } else if (problem.null.kind != Kind::kSquare || !problem.fixed.empty() || problem.term) {
      for (Node node = 0; node < count; ++node) {
        add(problem, node, labels[node]);
      }
    } else {
      // The same loop for the most common case, without the branches of `add`.
      const double* const amounts = problem.null.out.data();
      const Node* const sizes = problem.sizes.empty() ? nullptr : problem.sizes.data();
      for (Node node = 0; node < count; ++node) {
        const Node label = labels[node];
        out_[label] += amounts[node];
        sizes_[label] += sizes == nullptr ? 1 : sizes[node];
      }
    }
    count_ = helpers.sum_ranges(count, Helpers::kLightRange, [&](auto begin, auto end) {
      return static_cast<Node>(end - begin -
                               std::count(sizes_.data() + begin, sizes_.data() + end, 0U));
    });
  }

  /// Whether the sizes, and each node's null cost to its community, equal a recount. It is for
  /// assertions.
  [[nodiscard]] bool match(const Problem& problem, const Labels& labels) const {
    CommunityTotals recount;
    recount.reset(problem, labels);
    if (count_ != recount.count_ || sizes_ != recount.sizes_ || has_fixed_ != recount.has_fixed_) {
      return false;
    }
    const double weight = std::max(problem.total_weight, 1.0);
    return with_null_kind(problem.null, [&](auto kind) {
      for (Node node = 0; node < problem.node_count(); ++node) {
        const double kept = null_cost<kind>(problem, node, 1 / weight)(labels[node]);
        const double counted = recount.null_cost<kind>(problem, node, 1 / weight)(labels[node]);
        if (!nearly_equal(kept, counted, problem.null.magnitude(node, weight))) {
          return false;
        }
      }
      return true;
    });
  }

  /// A node's null cost as a function of the community. `scale` is γ over the total weight.
  template <Kind OfKind>
  [[nodiscard]] CostOf<OfKind> null_cost(const Problem& problem, Node node, double scale) const {
    const NullModel& null = problem.null;
    if constexpr (OfKind == Kind::kAnyWithTerm) {
      return CostWithTerm{problem, *this, node,
                          scale * problem.total_weight * problem.total_weight};
    } else if constexpr (OfKind == Kind::kChannels) {
      return ChannelNullCost{null, channels_, node, scale, 2 * scale * null.within(node)};
    } else {
      const double out = null.out[node];
      const double per_out = scale * (OfKind == Kind::kProduct ? null.in[node] : out);
      return NullCost<OfKind>{per_out, scale * out, out_.data(), in_.data(), 2 * per_out * out};
    }
  }

  /// Prefetches a community's total. With several channels it has no effect.
  void prefetch_label(Node label) const { prefetch(out_.empty() ? nullptr : &out_[label]); }

  /// The number of the caller's nodes in the community.
  [[nodiscard]] Node size(Node label) const { return sizes_[label]; }

  [[nodiscard]] bool may_join(const Problem& problem, const Limits& limits, Node node,
                              Node label) const {
    return sizes_[label] > 0 && sizes_[label] + problem.size(node) <= limits.max_size &&
           !(problem.is_fixed(node) && has_fixed_[label] != 0);
  }
  [[nodiscard]] bool may_leave(const Problem& problem, const Limits& limits, Node node,
                               Node label) const {
    const Node others = sizes_[label] - problem.size(node);
    return others > 0 ? others >= limits.min_size : count_ > limits.min_count;
  }
  [[nodiscard]] bool may_start_community(const Problem& problem, const Limits& limits,
                                         Node node) const {
    return problem.size(node) >= limits.min_size && count_ < limits.max_count;
  }

  [[gnu::always_inline]] void move(const Problem& problem, Node node, Node source, Node target) {
    remove(problem, node, source);
    if (sizes_[source] == 0) {
      note_empty(source);
    }
    count_ += sizes_[target] == 0 ? 1 : 0;
    add(problem, node, target);
  }

  /// The halves of `move`, which touch only the totals of that label, and not the count. So threads
  /// can call them for different labels at once, if `has_separate_labels`.
  void add(const Problem& problem, Node node, Node label) {
    add_amounts(problem, node, label, 1);
    sizes_[label] += problem.size(node);
    if (problem.is_fixed(node)) {
      has_fixed_[label] = 1;
    }
  }
  void remove(const Problem& problem, Node node, Node label) {
    add_amounts(problem, node, label, -1);
    sizes_[label] -= problem.size(node);
    if (problem.is_fixed(node)) {
      has_fixed_[label] = 0;
    }
  }
  /// Whether the totals of different labels lie apart. With many channels, they share hash tables.
  [[nodiscard]] bool has_separate_labels(const Problem& problem) const {
    return problem.null.kind != Kind::kChannels || !channels_.has_lists();
  }

  /// Records that `remove` has emptied a community. Call it for each such one.
  void note_empty(Node label) {
    --count_;
    if (label < unsearched_) {
      freed_.push_back(label);
    }
  }

  /// A label that no node has. There is one whenever some community holds two nodes.
  Node unused_label() {
    while (true) {
      Node label = unsearched_;
      if (freed_.empty()) {
        ++unsearched_;
      } else {
        label = freed_.back();
        freed_.pop_back();
      }
      if (sizes_[label] == 0) {
        return label;
      }
    }
  }

 private:
  /// Counts the totals on many threads. Each community adds its nodes in rising order, so the sums
  /// round as in a single loop.
  void add_by_community(const Problem& problem, const Labels& labels, Helpers helpers) {
    const Members members(labels, count_of(labels, helpers), helpers);
    const std::vector<Node> borders = members.divide(problem, helpers);
    helpers.parallel_for(borders.size() - 1, [&](std::size_t piece) {
      for (Node label = borders[piece]; label < borders[piece + 1]; ++label) {
        if (problem.null.kind == Kind::kChannels || !problem.fixed.empty() || problem.term) {
          for (const Node node : members[label]) {
            add(problem, node, label);
          }
          continue;
        }
        // Writing each total once keeps threads from fighting over the cache lines of few labels.
        out_[label] = sum_of(problem.null.out, members[label]);
        if (!in_.empty()) {
          in_[label] = sum_of(problem.null.in, members[label]);
        }
        sizes_[label] =
            problem.sizes.empty() ? members.size(label) : sum_of(problem.sizes, members[label]);
      }
    });
  }

  [[gnu::always_inline]] void add_amounts(const Problem& problem, Node node, Node label,
                                          double sign) {
    for (std::size_t column = 0, width = problem.term.width; column < width; ++column) {
      of_term_[(label * width) + column] += sign * problem.term.row(node)[column];
    }
    const NullModel& null = problem.null;
    if (null.kind == Kind::kSquare) {
      out_[label] += sign * null.out[node];
    } else if (null.kind == Kind::kProduct) {
      out_[label] += sign * null.out[node];
      in_[label] += sign * null.in[node];
    } else {
      add_channels(null, node, label, sign);
    }
  }

  [[gnu::noinline]] void add_channels(const NullModel& null, Node node, Node label, double sign) {
    for (const NullModel::Amount& own : null.channels_of(node)) {
      channels_.add(label, own, sign);
    }
  }

  Buffer<double> out_;
  Buffer<double> in_;
  ChannelTable channels_;
  /// A row of the term for each label.
  Buffer<double> of_term_;
  Buffer<Node> sizes_;
  Marks has_fixed_;
  Node count_ = 0;
  /// Each unused label is in `freed_`, or is `unsearched_` or above.
  Buffer<Node> freed_;
  Node unsearched_ = 0;
};

}  // namespace mocd

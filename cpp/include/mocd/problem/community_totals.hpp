#pragma once

#include "mocd/problem/channel_table.hpp"
#include "mocd/problem/limits.hpp"
#include "mocd/problem/problem.hpp"

namespace mocd {

/// What each community adds up to, kept current as nodes move. It prices a move, and says whether
/// one is allowed.
class CommunityTotals {
 public:
  using Kind = NullModel::Kind;

  /// γ times the weight that chance would put between one node and a community.
  template <Kind OfKind>
  struct Price {
    double per_out;
    double per_in;
    const double* out_totals;
    const double* in_totals;
    /// The part of its own community's price that is the node itself.
    double of_itself;

    double operator()(Node label) const {
      if constexpr (OfKind == Kind::kProduct) {
        return (per_out * out_totals[label]) + (per_in * in_totals[label]);
      } else {
        return (per_out + per_in) * out_totals[label];
      }
    }
  };

  struct ChannelPrice {
    const NullModel& null;
    const ChannelTable& table;
    Node node;
    double scale;
    double of_itself;

    double operator()(Node label) const {
      double sum = 0;
      for (Offset entry = null.starts[node]; entry < null.starts[node + 1]; ++entry) {
        const NullModel::Amount& own = null.amounts[entry];
        const ChannelTable::Cell& total = table.at(label, own.channel);
        sum += null.factors[own.channel] * ((own.out * total.in) + (own.in * total.out));
      }
      return scale * sum;
    }
  };

  /// Every community is empty.
  void clear(const Problem& problem) {
    if (problem.null.kind == Kind::kChannels) {
      channels_.reset(problem.null);
    }
    out_.assign(problem.null.out.size(), 0);
    in_.assign(problem.null.in.size(), 0);
    sizes_.assign(problem.node_count(), 0);
    pinned_.assign(problem.pins.size(), 0);
    count_ = 0;
    freed_.clear();
    unsearched_ = 0;
  }

  void reset(const Problem& problem, const Labels& labels);

  /// `scale` is γ over the graph's total weight.
  template <Kind OfKind>
  [[nodiscard]] auto price(const Problem& problem, Node node, double scale) const {
    const NullModel& null = problem.null;
    if constexpr (OfKind == Kind::kChannels) {
      return ChannelPrice{null, channels_, node, scale, 2 * scale * null.within(node)};
    } else {
      const double out = null.out[node];
      const double per_out = scale * (OfKind == Kind::kProduct ? null.in[node] : out);
      return Price<OfKind>{per_out, scale * out, out_.data(), in_.data(), 2 * per_out * out};
    }
  }

  /// The number of communities, after `reset`.
  [[nodiscard]] Node count() const { return count_; }
  /// In the caller's nodes.
  [[nodiscard]] Node size(Node label) const { return sizes_[label]; }

  [[nodiscard]] bool may_join(const Problem& problem, const Limits& limits, Node node,
                              Node label) const {
    return sizes_[label] > 0 && sizes_[label] + problem.size(node) <= limits.max_size &&
           !(problem.pinned(node) && pinned_[label] != 0);
  }
  [[nodiscard]] bool may_leave(const Problem& problem, const Limits& limits, Node node,
                               Node label) const {
    const Node others = sizes_[label] - problem.size(node);
    return others > 0 ? others >= limits.min_size : count_ > limits.min_count;
  }
  [[nodiscard]] bool may_found(const Problem& problem, const Limits& limits, Node node) const {
    return problem.size(node) >= limits.min_size && count_ < limits.max_count;
  }

  void join(const Problem& problem, Node node, Node label) {
    count_ += sizes_[label] == 0 ? 1 : 0;
    add(problem, node, label);
    if (problem.pinned(node)) {
      pinned_[label] = 1;
    }
  }

  /// The amounts and the size alone. With one channel, threads can add to different labels at once.
  void add(const Problem& problem, Node node, Node label) {
    add_amounts(problem.null, node, label, 1);
    sizes_[label] += problem.size(node);
  }

  void leave(const Problem& problem, Node node, Node label) {
    add_amounts(problem.null, node, label, -1);
    sizes_[label] -= problem.size(node);
    count_ -= sizes_[label] == 0 ? 1 : 0;
    if (problem.pinned(node)) {
      pinned_[label] = 0;
    }
    if (sizes_[label] == 0 && label < unsearched_) {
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
  [[gnu::always_inline]] void add_amounts(const NullModel& null, Node node, Node label,
                                          double sign) {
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
    for (Offset entry = null.starts[node]; entry < null.starts[node + 1]; ++entry) {
      channels_.add(label, null.amounts[entry], sign);
    }
  }

  Buffer<double> out_;
  Buffer<double> in_;
  ChannelTable channels_;
  Buffer<Node> sizes_;
  Marks pinned_;
  Node count_ = 0;
  /// Each unused label is in `freed_`, or is `unsearched_` or above.
  Buffer<Node> freed_;
  Node unsearched_ = 0;
};

}  // namespace mocd

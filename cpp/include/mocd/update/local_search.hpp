#pragma once

// Improves a partition around a few nodes. A round reads only their edges, and takes O(n) besides.
//
// The nodes that may move are called *free*. The other members of a community are its *remainder*.
//
//     while some nodes are free, for a few rounds:
//         build a small problem: the free nodes, and one node for each remainder that they touch
//         make Leiden passes on it, in which two remainders never share a community
//         the next free nodes are the neighbours that gained or lost a fellow member
//
// A remainder has the size and the null-model amounts of its members, so every move has the same
// gain as in the whole graph. A move must gain a set share of the strength of what moves. Ties and
// tiny gains therefore move nothing, which keeps the communities as they were. If all members of a
// community are free, the passes can split it, or merge it into another.
//
// Moves and removed edges can disconnect a community. The nodes at which that may have happened are
// called *loose ends*. `reconnect` searches from all loose ends of a community at once, and stops
// as soon as the searches have met, which is usually long before they have read the community.

#include <algorithm>
#include <utility>

#include "mocd/base/counting_sort.hpp"
#include "mocd/base/tuning.hpp"
#include "mocd/graph/meeting_searches.hpp"
#include "mocd/leiden/leiden.hpp"

namespace mocd {

/// The most rounds in which moves spread from the free nodes, and the most passes in each.
inline const Tunable<int> kUpdateRounds{"update_rounds", 3, 1};
inline const Tunable<int> kUpdatePasses{"update_passes", 4, 1};
/// A further pass is made if the last one gained this many typical edges for each arc.
inline const Tunable<double> kUpdatePassGain{"update_pass_gain", 1e-3};

/// The search around the changes of one partition. One object serves one thread.
class LocalSearch {
 public:
  /// Starts from `labels`, which are any under 2^31. Each community is connected except at the
  /// `loose_ends`. If there are `parents`, every community lies within one of those, and stays so.
  LocalSearch(const Problem& problem, Labels labels, const Labels* parents, Buffer<Node> loose_ends,
              Effort& effort)
      : problem_(problem),
        parents_(parents),
        effort_(effort),
        leiden_(effort, LargeRounds::kSynchronous),
        labels_(std::move(labels)),
        label_count_(count_of(labels_, effort.helpers())),
        loose_ends_(std::move(loose_ends)) {}

  void improve(Buffer<Node> free, const MoveSettings& settings, Random& random) {
    const Tuning& tuning = effort_.tuning();
    if (first_nodes_.empty()) {
      first_nodes_ = first_nodes(labels_, label_count_);
    }
    for (int round = 0; round < tuning[kUpdateRounds]; ++round) {
      // A fixed node stays in its remainder, which keeps it apart from all other fixed nodes.
      erase_where(free, [&](Node node) { return problem_.is_fixed(node); });
      if (!std::is_sorted(free.begin(), free.end())) {
        std::sort(free.begin(), free.end());
      }
      free.erase(std::unique(free.begin(), free.end()), free.end());
      if (free.empty()) {
        return;
      }
      const Subproblem part = effort_.step("small problems", [&] { return subproblem_of(free); });
      MoveSettings within = settings;
      within.limits.min_count -= std::min(within.limits.min_count, part.omitted);
      if (within.limits.max_count < Limits::kNone) {
        within.limits.max_count -= std::min(within.limits.max_count, part.omitted);
      }
      Labels found(part.labels);
      number_by_first_node(found);
      // Each pass refines at random, so a further one can find more. It is made while they pay.
      const double worthwhile = tuning[kUpdatePassGain] *
                                static_cast<double>(part.problem.neighbours.size()) /
                                std::max(problem_.effective_edges, 1.0);
      for (int pass = 0; pass < tuning[kUpdatePasses] && !part.problem.neighbours.empty(); ++pass) {
        if (!(leiden_.pass(part.problem, within, random, found) > worthwhile)) {
          break;
        }
      }
      free = take_over(free, part, found);
    }
  }

  /// Splits each community into its connected components, as `Problem::connect` does.
  /// Every component of a community holds a loose end, or else is a whole community of before, and
  /// then holds that one's first node. So a community is connected if all those nodes in it are.
  void reconnect() {
    if (problem_.is_signed()) {
      return;
    }
    Buffer<Node> seeds(loose_ends_);
    std::copy_if(first_nodes_.begin(), first_nodes_.end(), std::back_inserter(seeds),
                 [](Node node) { return node != kNoLabel; });
    Buffer<Node> starts;
    Buffer<Node> sorted;
    sort_by_key(seeds, label_count_, [&](Node node) { return labels_[node]; }, starts, sorted);
    effort_.step("reconnecting", [&] {
      for (std::size_t label = 0; label + 1 < starts.size(); ++label) {
        if (starts[label + 1] - starts[label] > 1) {
          std::sort(sorted.data() + starts[label], sorted.data() + starts[label + 1]);
          separate({sorted.data() + starts[label], sorted.data() + starts[label + 1]});
        }
      }
    });
    first_nodes_.clear();
  }

  /// The labels are under `label_count()`, and some may be unused.
  [[nodiscard]] const Labels& labels() const { return labels_; }
  Labels take_labels() && { return std::move(labels_); }
  [[nodiscard]] Node label_count() const { return label_count_; }
  /// All loose ends so far. A node may be listed more than once.
  [[nodiscard]] const Buffer<Node>& loose_ends() const { return loose_ends_; }

 private:
  /// The small problem of one round. Its nodes are the free nodes in their order, and then the
  /// remainders.
  struct Subproblem {
    Problem problem;
    /// The community that each of its nodes is in.
    Labels labels;
    /// The number of communities that it leaves out.
    Node omitted = 0;
  };

  [[nodiscard]] bool are_siblings(Node one, Node other) const {
    return parents_ == nullptr || (*parents_)[one] == (*parents_)[other];
  }

  Subproblem subproblem_of(const Buffer<Node>& free) {
    const auto free_count = static_cast<Node>(free.size());
    effort_.helpers().generate(groups_, labels_.size(), [=, labels = labels_.data()](auto node) {
      return free_count + labels[node];
    });
    for (Node place = 0; place < free_count; ++place) {
      groups_[free[place]] = place;
    }
    // First every remainder becomes a node. Those that no free node touches are then left out.
    Problem all;
    const Node group_count = free_count + label_count_;
    all.take_totals_of(problem_);
    all.sizes.resize(group_count);
    all.strengths.resize(group_count);
    effort_.helpers().parallel_for(2, [&](std::size_t half) {
      if (half == 0) {
        problem_.null.contract(groups_.data(), group_count, all.null);
        return;
      }
      for (Node node = 0; node < groups_.size(); ++node) {
        all.sizes[groups_[node]] += problem_.size(node);
        all.strengths[groups_[node]] += problem_.strength(node);
      }
    });

    Buffer<Node> kept = singletons(free_count);
    Labels place_of_group(group_count, kNoLabel);
    std::copy(kept.begin(), kept.end(), place_of_group.begin());
    const auto keep = [&](Node group) {
      if (place_of_group[group] == kNoLabel && all.sizes[group] > 0) {
        place_of_group[group] = static_cast<Node>(kept.size());
        kept.push_back(group);
      }
    };
    for (const Node node : free) {
      effort_.count_visit(problem_, node);
      keep(free_count + labels_[node]);
      for (const Node other : problem_.neighbours_of(node)) {
        if (are_siblings(node, other)) {
          keep(groups_[other]);
        }
      }
    }

    Subproblem part{nodes_of(all, kept), {}};
    for (Node place = 0; place < kept.size(); ++place) {
      part.labels.push_back(place < free_count ? labels_[free[place]] : kept[place] - free_count);
      if (kept.size() > free_count) {
        part.problem.fixed.push_back(place < free_count ? kNoLabel : place);
      }
    }
    for (Node group = free_count; group < group_count; ++group) {
      part.omitted += all.sizes[group] > 0 && place_of_group[group] == kNoLabel ? 1 : 0;
    }
    link(free, place_of_group, part.problem);
    return part;
  }

  /// Writes the rows. Several edges between a free node and one remainder stay parallel edges.
  void link(const Buffer<Node>& free, const Labels& place_of_group, Problem& part) const {
    const auto for_each_arc = [&](const auto& add) {
      for (Node place = 0; place < free.size(); ++place) {
        const Node node = free[place];
        for (Offset arc = problem_.offsets[node]; arc < problem_.offsets[node + 1]; ++arc) {
          if (are_siblings(node, problem_.neighbours[arc])) {
            const Node other = place_of_group[groups_[problem_.neighbours[arc]]];
            add(place, other, arc);
            if (other >= free.size()) {
              add(other, place, arc);
            }
          }
        }
      }
    };
    Offset most_arcs = 0;  // pages that are never written take no memory
    for (const Node node : free) {
      most_arcs += 2 * Offset{problem_.degree(node)};
    }
    part.neighbours.resize_unset(most_arcs);
    part.weights.resize_unset(problem_.weighted() ? most_arcs : 0);
    counting_sort(part.strengths.size(), part.offsets, for_each_arc,
                  [&](Offset place, Node target, Offset arc) {
                    part.neighbours[place] = target;
                    if (problem_.weighted()) {
                      part.weights[place] = problem_.weight(arc);
                    }
                  });
    part.neighbours.resize_unset(part.offsets.back());
    part.weights.resize_unset(problem_.weighted() ? part.offsets.back() : 0);
  }

  /// Gives the free nodes the communities that were `found`, and returns the next free nodes.
  Buffer<Node> take_over(const Buffer<Node>& free, const Subproblem& part, const Labels& found) {
    // A community with a remainder keeps that one's label, and any other gets a new label.
    Labels label_of(found.size(), kNoLabel);
    for (std::size_t place = free.size(); place < found.size(); ++place) {
      label_of[found[place]] = part.labels[place];
    }
    for (Node place = 0; place < free.size(); ++place) {
      Node& label = label_of[found[place]];
      labels_[free[place]] = label = label == kNoLabel ? label_count_++ : label;
    }

    Buffer<Node> next;
    for (Node place = 0; place < free.size(); ++place) {
      const Node node = free[place];
      for (const Node other : problem_.neighbours_of(node)) {
        const bool is_free = groups_[other] < free.size();
        const Node label_before = is_free ? part.labels[groups_[other]] : labels_[other];
        const bool was_inside = label_before == part.labels[place];
        if (was_inside == (labels_[other] == labels_[node])) {
          continue;
        }
        if (was_inside) {
          loose_ends_.insert(loose_ends_.end(), {node, other});
        }
        if (!is_free) {
          next.push_back(other);
        }
      }
    }
    return next;
  }

  /// Gives new labels to all but one of the components that hold these seeds of one community.
  void separate(Span<Node> seeds) {
    const Node label = labels_[seeds[0]];
    searches_.reset(problem_.node_count());
    std::for_each(seeds.begin(), seeds.end(), [&](Node seed) { searches_.add_seed(seed); });
    const auto for_each_fellow_neighbour = [&](Node node, const auto& visit) {
      effort_.count_visit(problem_, node);
      for (const Node other : problem_.neighbours_of(node)) {
        if (labels_[other] == label) {
          visit(other);
        }
      }
    };
    Labels new_labels(seeds.size(), kNoLabel);
    searches_.run(for_each_fellow_neighbour, [&](Node node, Node piece) {
      Node& fresh = new_labels[piece];
      labels_[node] = fresh = fresh == kNoLabel ? label_count_++ : fresh;
    });
  }

  const Problem& problem_;
  const Labels* parents_;
  Effort& effort_;
  Leiden leiden_;
  Labels labels_;
  Node label_count_;
  Buffer<Node> loose_ends_;
  /// A node of each community as it was before any moves since the last `reconnect`.
  Buffer<Node> first_nodes_;
  /// For each node, its place among the free nodes, or else their number plus its label.
  Labels groups_;
  MeetingSearches searches_;
};

}  // namespace mocd

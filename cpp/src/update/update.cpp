
#include "mocd/update/update.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <stdexcept>
#include <utility>

#include "mocd/graph/members.hpp"
#include "mocd/limits/feasibility.hpp"
#include "mocd/limits/repair.hpp"
#include "mocd/update/capped_level.hpp"
#include "mocd/update/local_search.hpp"

namespace mocd {
namespace {

void require_fit(bool condition) {
  if (!condition) {
    throw std::invalid_argument("the old partition or the change does not fit the graph");
  }
}

/// The old label of each of the new graph's nodes, or `kNoLabel` for a new node.
Labels carried(const PackedLabels<Node>& old, const GraphChange& change, std::size_t node_count) {
  Labels labels = old.unpacked();
  if (!change.sources.empty() || node_count == 0) {
    const Labels before = std::exchange(labels, {});
    labels.reserve(change.sources.size());
    for (const std::int64_t source : change.sources) {
      require_fit(source < static_cast<std::int64_t>(before.size()));
      labels.push_back(source < 0 ? kNoLabel : before[source]);
    }
  }
  require_fit(labels.size() == node_count);
  return labels;
}

/// What the levels of one update share.
class Update : SingleRun {
 public:
  Update(const Problem& problem, const GraphChange& change, const RunOptions& options)
      : SingleRun(problem, options),
        callers_(problem),
        change_(change),
        // The same seed, day after day, must not reopen the same communities.
        random_(options.seed, problem.neighbours.size(), fingerprint_of_list(touched_)) {
    // Nodes that are fixed to one label connect a community without an edge, and one may have gone.
    for (Node node = 0; !change.sources.empty() && node < problem_.node_count(); ++node) {
      if (problem_.is_fixed(node)) {
        loose_ends_.push_back(node);
      }
    }
  }

  template <class Body>
  auto run(const Body& body) {
    return context_.phase("updating", body);
  }

  /// Updates one level. `min_gain` is as in `MoveSettings`, and `cap` is the hierarchy's
  /// `max_size`. The labels are numbered without gaps.
  Labels update_level(const OldLevel& old, const Limits& limits, double min_gain,
                      const Labels* parents = nullptr, Node cap = Limits::kNone) {
    const auto& [old_labels, resolution] = old;
    require_fit(!std::isnan(resolution));
    const MoveSettings settings{
        std::clamp(resolution, 0.0, kLargestResolution), {}, limits, min_gain};
    Labels labels = starting_labels(old_labels);
    if (parents != nullptr) {
      cut_along(*parents, labels);
    }
    LocalSearch search(problem_, std::move(labels), parents, std::move(loose_ends_), effort_);
    if (parents != nullptr) {
      // Nodes that the level above has cut off must find a place, however little that gains.
      search.reconnect();
      search.improve(lone_nodes(search), {settings.resolution, {}, limits, 0}, random_);
    }
    Buffer<Node> free(touched_);
    if (resolution >= 0) {
      reopen(search, parents, settings.resolution, free);
    }
    search.improve(std::move(free), settings, random_);
    search.reconnect();

    loose_ends_ = Buffer<Node>(search.loose_ends());
    labels = std::move(search).take_labels();
    if (parents != nullptr && resolution < 0) {
      const bool is_last = limits.max_size == cap;
      join_siblings(problem_, *parents, loose_ends_, cap, is_last, labels);
      if (is_last) {
        divide_afresh(problem_, *parents, loose_ends_, cap, context_, random_, labels);
      }
    }
    compact_labels(labels, scheduler_);
    if (parents != nullptr && problem_.is_signed()) {
      cut_along(*parents, labels);  // a node may have joined a community that it has no edge to
      compact_labels(labels, scheduler_);
    }
    return labels;
  }

  void keep_limits(const Limits& limits, double resolution, Labels& labels) {
    if (!limits.any()) {
      return;
    }
    // A component that was a guest may have lost its tie, and that leaves no loose end.
    const Node count = limits.bound_counts() ? problem_.connect(labels) : count_of(labels);
    if (limits.hold(problem_, labels, count)) {
      return;
    }
    check_feasible(limits, problem_);
    const RepairBudget budget{kLastRepairRounds, last_repair_work(problem_, context_.tuning)};
    if (!repair(problem_, limits, resolution, budget, random_, effort_, labels)) {
      throw std::invalid_argument(
          "the update found no partition of the new graph within the limits of n_communities, "
          "min_size and max_size; search the new graph afresh, or with wider limits");
    }
  }

  /// Scores communities that are connected already, and numbered without gaps.
  Solution solution(Labels labels) {
    return effort_.step("scoring", [&] { return solution_of(labels, true); });
  }

 private:
  static std::uint64_t fingerprint_of_list(const Buffer<Node>& nodes) {
    std::uint64_t hash = 0;
    for (const Node node : nodes) {
      hash += Random::mix(node);
    }
    return hash;
  }

  [[nodiscard]] Buffer<Node> as_nodes(const std::vector<std::int64_t>& given) const {
    Buffer<Node> nodes;
    for (const std::int64_t node : given) {
      require_fit(static_cast<std::uint64_t>(node) < callers_.node_count());
      nodes.push_back(contracted_ ? contracted_->position[node] : static_cast<Node>(node));
    }
    std::sort(nodes.begin(), nodes.end());
    nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
    return nodes;
  }

  Labels starting_labels(const PackedLabels<Node>& packed) {
    Labels labels = carried(packed, change_, callers_.node_count());
    Node count =
        change_.sources.empty() ? count_of(labels, scheduler_) : count_of(packed.unpacked());
    for (Node node = 0; node < change_.sources.size(); ++node) {
      labels[node] = labels[node] == kNoLabel ? count++ : labels[node];
    }
    if (contracted_) {
      const Labels of_callers = std::exchange(labels, Labels(problem_.node_count()));
      for (Node node = 0; node < of_callers.size(); ++node) {
        labels[contracted_->position[node]] = of_callers[node];
      }
    }
    // With negative weights no search for components would take such a node out of its community.
    for (const Node node : touched_) {
      labels[node] = problem_.is_signed() && problem_.is_isolated(node) ? count++ : labels[node];
    }
    if (count > labels.size()) {
      compact_labels(labels, scheduler_);
    }
    problem_.separate_fixed(labels);
    return labels;
  }

  /// The touched nodes and loose ends that have a community to themselves.
  [[nodiscard]] Buffer<Node> lone_nodes(const LocalSearch& search) const {
    const Buffer<Node> sizes = problem_.community_sizes(search.labels(), search.label_count());
    Buffer<Node> nodes;
    for (const Buffer<Node>* const list : {&touched_, &search.loose_ends()}) {
      std::copy_if(list->begin(), list->end(), std::back_inserter(nodes),
                   [&](Node node) { return sizes[search.labels()[node]] == problem_.size(node); });
    }
    return nodes;
  }

  /// Adds the members of the communities that are reopened to `free`.
  void reopen(const LocalSearch& search, const Labels* parents, double resolution,
              Buffer<Node>& free) {
    const Labels& labels = search.labels();
    Marks chosen = choose_communities(labels, search.label_count());
    if (parents != nullptr) {
      unmark_finer_ones(labels, *parents, resolution, chosen);
    }
    const auto touched_count = static_cast<std::ptrdiff_t>(free.size());
    for (Node node = 0; node < labels.size(); ++node) {
      if (chosen[labels[node]] != 0) {
        free.push_back(node);
      }
    }
    std::inplace_merge(free.begin(), free.begin() + touched_count, free.end());
  }

  /// Chooses the communities to reopen. Each draws u from [0, 1), and is chosen if u is under its
  /// probability. More are chosen, by rising u over probability, while their work is too small to
  /// matter.
  Marks choose_communities(const Labels& labels, Node count) {
    const Tuning& tuning = context_.tuning;
    const auto work_of = [&](Node node) { return Effort::of_visits(1, problem_.degree(node)); };
    const Buffer<std::uint64_t> work = sum_by_label(labels, count, work_of);
    Buffer<std::uint64_t> touched_work(count);
    for (const Node node : touched_) {
      touched_work[labels[node]] += work_of(node);
    }
    std::vector<std::pair<double, Node>> draws;
    for (Node label = 0; label < count; ++label) {
      const auto untouched = std::max<std::uint64_t>(work[label] - touched_work[label], 1);
      const double odds = static_cast<double>(touched_work[label]) / static_cast<double>(untouched);
      const double probability =
          (tuning[kReopeningFactor] * odds) + (tuning[kGrowthFactor] * change_.growth);
      const double ratio = probability > 0 ? random_.unit() / probability : HUGE_VAL;
      if (work[label] > 0 && (ratio < 1 || odds > 0)) {
        draws.emplace_back(ratio, label);
      }
    }
    std::sort(draws.begin(), draws.end());
    Marks chosen(count);
    double total = 0;
    for (const auto& [ratio, label] : draws) {
      const double with_it = total + static_cast<double>(work[label]);
      if (ratio < 1 || with_it <= tuning[kNegligibleReopeningWork]) {
        chosen[label] = 1;
        total = with_it;
      }
    }
    return chosen;
  }

  /// Keeps closed the children of a parent that is whole at its level's resolution, and was divided
  /// at a finer one. Reopening them would undo that. They are known by gaining from a merge with
  /// all their siblings.
  void unmark_finer_ones(const Labels& labels, const Labels& parents, double resolution,
                         Marks& chosen) const {
    Buffer<double> to_siblings(chosen.size());
    Labels parent_of(chosen.size());
    for (Node node = 0; node < labels.size(); ++node) {
      parent_of[labels[node]] = parents[node];
      const Offset end = chosen[labels[node]] != 0 ? problem_.offsets[node + 1] : 0;
      for (Offset arc = problem_.offsets[node]; arc < end; ++arc) {
        const Node other = problem_.neighbours[arc];
        const bool counts = labels[other] != labels[node] && parents[other] == parents[node];
        to_siblings[labels[node]] += counts ? problem_.weight(arc) : 0;
      }
    }
    NullModel of_children;
    NullModel of_parents;
    problem_.null.contract(labels.data(), chosen.size(), of_children);
    problem_.null.contract(parents.data(), count_of(parents), of_parents);
    for (Node label = 0; label < chosen.size(); ++label) {
      if (chosen[label] != 0 && to_siblings[label] > 0) {
        const double expected = problem_.null.between(of_children.amounts_of(label),
                                                      of_parents.amounts_of(parent_of[label])) -
                                (2 * of_children.within(label));
        chosen[label] = to_siblings[label] <= resolution * expected / problem_.total_weight ? 1 : 0;
      }
    }
  }

  const Problem& callers_;
  const GraphChange& change_;
  Effort effort_{context_};
  Buffer<Node> touched_ = as_nodes(change_.touched);
  /// The loose ends of the change, and of all levels so far.
  Buffer<Node> loose_ends_ = as_nodes(change_.weakened);
  Random random_;
};

/// The mean over the nodes of the size of their community.
double typical_size(const Labels& labels) {
  double sum = 0;
  for (const double size : sizes_of(labels, labels.size())) {
    sum += size * size;
  }
  return sum / std::max(static_cast<double>(labels.size()), 1.0);
}

/// In a hierarchy, a community that one level leaves whole is never divided again. Where an update
/// has broken that rule, the levels below move up. Levels at the end that divide nothing are
/// dropped.
void close_up(std::vector<Labels>& levels) {
  // From the bottom up, so that the levels below a community are in order when it is looked at.
  for (std::size_t level = levels.size() - 1; level-- > 1;) {
    const auto count = static_cast<Node>(levels[level].size());
    const Buffer<Node> above = sizes_of(levels[level - 1], count);
    const Buffer<Node> here = sizes_of(levels[level], count);
    Marks is_whole(count);
    for (Node node = 0; node < count; ++node) {
      is_whole[node] = above[levels[level - 1][node]] == here[levels[level][node]] ? 1 : 0;
    }
    for (std::size_t below = level; below + 1 < levels.size(); ++below) {
      for (Node node = 0; node < count; ++node) {
        levels[below][node] =
            is_whole[node] != 0 ? count + levels[below + 1][node] : levels[below][node];
      }
      compact_labels(levels[below]);
    }
  }
  while (levels.size() > 1 && count_of(levels.back()) == count_of(levels[levels.size() - 2])) {
    levels.pop_back();
  }
}

}  // namespace

Solution update_partition(const Problem& problem, const OldLevel& old, const GraphChange& change,
                          const Limits& limits, const RunOptions& options) {
  const std::optional<Problem> tied =
      limits.bound_counts()
          ? with_guests_tied(problem, limits, carried(old.first, change, problem.node_count()))
          : std::nullopt;
  Update update(tied ? *tied : problem, change, options);
  return update.run([&] {
    Labels labels = update.update_level(old, limits, options.tuning[kUpdateMinGain]);
    update.keep_limits(limits, std::clamp(old.second, 0.0, kLargestResolution), labels);
    return update.solution(std::move(labels));
  });
}

std::vector<Solution> update_levels(const Problem& problem, const std::vector<OldLevel>& old,
                                    const GraphChange& change, Node max_size,
                                    const RunOptions& options) {
  require_fit(!old.empty() && max_size > 0);
  Update update(problem, change, options);
  return update.run([&] {
    const Tuning& tuning = options.tuning;
    std::vector<Labels> levels;
    for (const OldLevel& level : old) {
      const Limits limits = Limits::capped(&level == &old.back() ? max_size : Limits::kNone);
      const auto& [old_labels, resolution] = level;
      const bool is_coarse =
          levels.empty() ||
          (resolution >= 0 && typical_size(old_labels.unpacked()) >= tuning[kCoarseLevelSize]);
      Labels labels = update.update_level(
          level, limits, is_coarse ? tuning[kCoarseLevelMinGain] : tuning[kFineLevelMinGain],
          levels.empty() ? nullptr : &levels.back(), max_size);
      levels.push_back(std::move(labels));
    }
    close_up(levels);
    return mapped(levels, [&](Labels& labels) { return update.solution(std::move(labels)); });
  });
}

std::vector<std::int64_t> shared_nodes(const PackedLabels<Node>& before,
                                       const PackedLabels<Node>& after, const GraphChange& change) {
  Labels old_labels = carried(before, change, after.size());
  for (Node& label : old_labels) {
    ++label;  // `kNoLabel` becomes 0
  }
  const Labels new_labels = after.unpacked();
  const Members members(new_labels, count_of(new_labels));
  Overlaps overlaps(before.size() + 1);
  std::vector<std::int64_t> rows;
  for (Node label = 0; label < members.count(); ++label) {
    overlaps.tally(members[label], old_labels);
    for (const Node old : overlaps.labels()) {
      rows.insert(rows.end(), {std::int64_t{old} - 1, label, static_cast<Node>(overlaps[old])});
    }
  }
  return rows;
}

}  // namespace mocd

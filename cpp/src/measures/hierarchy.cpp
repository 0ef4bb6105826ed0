#include <algorithm>
#include <stdexcept>
#include <utility>

#include "mocd/graph/members.hpp"
#include "mocd/leiden/arrangement.hpp"
#include "mocd/limits/feasibility.hpp"
#include "mocd/measures/divider.hpp"
#include "mocd/measures/measures.hpp"

namespace mocd {
namespace {

/// A division for `max_size` leaves parts this many times smaller, which keeps the levels few.
constexpr Node kLeastShrinkage = 4;

/// Makes `coarse` a union of communities of `fine`. Each of those goes whole to the label that has
/// most of its strength, or to that of its fixed node.
Labels gathered(const Problem& problem, const Labels& fine, Labels coarse) {
  const Members members(fine, problem.node_count());
  const Buffer<double> shares = strength_shares(problem);
  Overlaps overlaps(fine.size());
  for (Node community = 0; community < members.count(); ++community) {
    overlaps.tally(members[community], coarse, [&](Node node) { return shares[node]; });
    const Span<Node> met = overlaps.labels();
    Node label = met.size() > 0 ? max_by(met, [&](Node one) { return overlaps[one]; }) : kNoLabel;
    for (const Node node : members[community]) {
      label = label == kNoLabel || problem.is_fixed(node) ? coarse[node] : label;
    }
    for (const Node node : members[community]) {
      coarse[node] = label;
    }
  }
  problem.connect(coarse);
  return coarse;
}

class Nesting {
 public:
  Nesting(const Arrangement& searched, const std::vector<Solution>& scales, std::size_t anchor,
          Node max_size, Run& run)
      : problem_(searched.problem),
        scales_(scales),
        anchor_(anchor),
        max_size_(max_size),
        run_(run) {
    for (std::size_t scale = scales.size(); scale-- > 0;) {
      borders_[scale] = searched.from_callers_order(scales[scale].labels);
      if (scale < anchor) {
        borders_[scale] = gathered(problem_, borders_[scale + 1], std::move(borders_[scale]));
      }
    }
  }

  [[nodiscard]] const Labels& labels() const { return labels_; }

  /// Goes one level down. Returns false if no community divides.
  bool descend() {
    members_.assign(labels_, static_cast<Node>(next_scales_.size()));
    places_.resize(labels_.size());
    bool above_anchor = false;
    for (Node community = 0; community < members_.count(); ++community) {
      Node place = 0;
      for (const Node node : members_[community]) {
        places_[node] = place++;
        above_anchor |= next_scales_[community] <= anchor_ &&
                        borders_[anchor_][node] != borders_[anchor_][members_[community][0]];
      }
    }

    Labels parts(labels_.size());
    std::vector<Node> counts(members_.count());
    run_.scheduler().for_each(members_.count(), [&](std::size_t community, unsigned worker) {
      counts[community] = divide(static_cast<Node>(community), above_anchor,
                                 dividers_.get(worker, run_.context()), parts);
    });

    std::vector<std::size_t> next_scales;
    for (Node community = 0; community < members_.count(); ++community) {
      for (const Node node : members_[community]) {
        labels_[node] = static_cast<Node>(next_scales.size()) + parts[node];
      }
      next_scales.insert(next_scales.end(), counts[community], next_scales_[community]);
    }
    next_scales_ = std::move(next_scales);
    ++depth_;
    return next_scales_.size() > members_.count();
  }

 private:
  /// Divides by the next scale that does so, and returns the number of parts.
  Node divide(Node community, bool above_anchor, Divider& divider, Labels& all_parts) {
    const Span<Node> nodes = members_[community];
    const Node size =
        problem_.sizes.empty() ? members_.size(community) : sum_of(problem_.sizes, nodes);
    const bool oversize = size > max_size_;
    // No community runs ahead of the anchor, so that the anchor is a level.
    const std::size_t end = above_anchor && !oversize ? anchor_ + 1 : scales_.size();
    std::size_t& scale = next_scales_[community];
    if (nodes.size() < 2 || (scale >= end && !oversize)) {
      scale = scales_.size();
      return 1;
    }
    const Problem inside = part_of(problem_, nodes, [&](Node node) {
      return labels_[node] == community ? places_[node] : kNoLabel;
    });
    Random random(run_.seed(), depth_, community);
    Labels parts(nodes.size());
    Node count = 1;
    for (; count == 1 && scale < end; ++scale) {
      parts = picked(borders_[scale], nodes);
      count = inside.connect(parts);
      if (count > 1 && scale > anchor_) {
        count = divider.polish(inside, scales_[scale].stability.resolution, random, parts);
      }
    }
    if (count == 1) {
      scale = scales_.size();
      count =
          oversize ? divider.force(inside, max_size_, size / kLeastShrinkage, random, parts) : 1;
    }
    for (const Node node : nodes) {
      all_parts[node] = parts[places_[node]];
    }
    return count;
  }

  const Problem& problem_;
  const std::vector<Solution>& scales_;
  std::size_t anchor_;
  Node max_size_;
  Run& run_;
  /// The labels of each scale; nested down to the anchor.
  std::vector<Labels> borders_{scales_.size()};
  Labels labels_ = Labels(problem_.node_count());
  /// For each community, the first scale that it has not been through.
  std::vector<std::size_t> next_scales_{0};
  Members members_;
  /// Each node's place among the members of its community.
  Buffer<Node> places_;
  std::size_t depth_ = 0;
  PerWorker<Divider> dividers_{run_.scheduler()};
};

}  // namespace

std::vector<Solution> nest_scales(const Problem& problem, const std::vector<Solution>& scales,
                                  std::size_t anchor, Node max_size, const RunOptions& options) {
  const auto fits = [&](const Solution& scale) {
    return scale.labels.size() == problem.node_count() && scale.stability.resolution >= 0;
  };
  if (anchor >= scales.size() || max_size == 0 ||
      !std::all_of(scales.begin(), scales.end(), fits)) {
    throw std::invalid_argument("the scales must fit the graph, and max_size be at least 1");
  }
  Run run(options);
  const Arrangement searched = arrange(problem, run.context(), kMaxNodes);
  check_feasible(Limits::capped(max_size), searched.problem);
  Nesting nesting(searched, scales, anchor, max_size, run);
  std::vector<Solution> levels;
  run.context().phase("nesting", [&] {
    while (nesting.descend() || levels.empty()) {
      Labels labels(nesting.labels());
      levels.push_back(make_solution(searched, labels));
    }
  });
  return levels;
}

}  // namespace mocd

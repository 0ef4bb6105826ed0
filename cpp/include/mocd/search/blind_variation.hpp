#pragma once

// Crossover and mutation for objectives that the kernel cannot price, such as a function in Python.
// They know only the quality, so they make changes that cost little of it. Selection then keeps
// those that happen to help the other objectives.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "mocd/graph/members.hpp"
#include "mocd/leiden/local_moving.hpp"
#include "mocd/search/seeds.hpp"

namespace mocd::memetic {

/// One object serves one thread. All labels are numbered without gaps, and their communities are
/// connected but for any crumbs.
class BlindVariation {
 public:
  BlindVariation(const Problem& problem, const SearchRequest& request, const Seeds& seeds,
                 const Context& context)
      : problem_(problem), request_(request), seeds_(seeds), effort_(context) {}

  /// A *cell* is what a community shares with one of `mate`. Each community of `mate` is matched to
  /// the one with which it shares its largest cell. Each of its other cells goes there with a
  /// chance of 1/2. So the child gets about half of the moves and merges in which the two differ.
  void cross(const Labels& mate, Random& random, Labels& labels) {
    cells_.copy_from(labels);
    cut_along(mate, cells_);
    const Buffer<Node> sizes = problem_.community_sizes(cells_, count_of(cells_));
    std::vector<std::pair<Node, Node>> matches(count_of(mate));  // the cell's size, and the label
    for (Node node = 0; node < problem_.node_count(); ++node) {
      matches[mate[node]] = std::max(matches[mate[node]], {sizes[cells_[node]], labels[node]});
    }
    attempt(labels, seeds_.crumbs.are_attached(labels), [&, seed = random.next()] {
      for (Node node = 0; node < problem_.node_count(); ++node) {
        labels[node] =
            Random::mix(seed + cells_[node]) % 2 == 0 ? matches[mate[node]].second : labels[node];
      }
    });
  }

  void mutate(Random& random, Labels& labels) {
    attempt(labels, seeds_.crumbs.are_attached(labels) != random.chance(0.02), [&] {
      random.chance(0.25) ? move_piece(random, labels) : move_border_nodes(random, labels);
    });
  }

 private:
  /// Makes a change, and takes it back if the result breaks a limit or joins two fixed nodes.
  template <class Change>
  void attempt(Labels& labels, bool attaches, const Change& change) {
    before_.copy_from(labels);
    change();
    if (const Node count = problem_.connect(labels);
        !request_.limits.hold(problem_, labels, count)) {
      labels.swap(before_);
    } else if (attaches) {
      seeds_.crumbs.attach(labels);
      compact_labels(labels);
    }
  }

  /// Visits from one node to all, each once. A node takes its best move, even at a small loss.
  void move_border_nodes(Random& random, Labels& labels) {
    const Node size = problem_.node_count();
    visited_.assign(size, 0);
    for (Node count = size >> random.below(std::ilogb(size) + 1); count > 0; --count) {
      visited_[random.below(size)] = 1;
    }
    const double temperature = std::ldexp(4.0, -static_cast<int>(random.below(8)));
    MoveSettings settings{request_.main_resolution(), {temperature}, request_.limits};
    settings.max_rounds = 1;
    settings.keeps_connected = request_.limits.need_repair();
    moving_.move_marked(problem_, settings, random, labels, visited_);
  }

  /// A *piece* is what a community shares with one community of a random seed, or one node. It
  /// joins an adjacent community, or becomes one. So a coarse seed gives a merge, and a fine one a
  /// split.
  void move_piece(Random& random, Labels& labels) {
    seeds_.partitions[random.index(seeds_.partitions)]->labels.unpack(of_seed_);
    Node member = random.below(problem_.node_count());
    if (random.chance(0.5)) {  // or else small communities would seldom be chosen
      const Node label = random.below(count_of(labels));
      member = static_cast<Node>(std::find(labels.begin(), labels.end(), label) - labels.begin());
    }
    const auto is_in_piece = [&, is_alone = random.chance(0.25)](Node node) {
      return is_alone ? node == member
                      : before_[node] == before_[member] && of_seed_[node] == of_seed_[member];
    };
    Node target = problem_.node_count();
    const bool joins = random.chance(request_.limits.bound_counts() ? 0.9 : 0.6);
    std::uint32_t leaving = 0;
    for (Node node = 0; joins && node < problem_.node_count(); ++node) {
      if (!is_in_piece(node)) {
        continue;
      }
      for (const Node other : problem_.neighbours_of(node)) {
        // Each edge that leaves the community has the same chance to be the last one chosen.
        if (labels[other] != labels[member] && random.below(++leaving) == 0) {
          target = labels[other];
        }
      }
    }
    for (Node node = 0; node < problem_.node_count(); ++node) {
      labels[node] = is_in_piece(node) ? target : labels[node];
    }
  }

  const Problem& problem_;
  const SearchRequest& request_;
  const Seeds& seeds_;
  Effort effort_;
  LocalMoving moving_{effort_};
  Labels cells_;
  Labels before_;
  Labels of_seed_;
  Marks visited_;
};

}  // namespace mocd::memetic

#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <vector>

#include "mocd/base/random.hpp"
#include "mocd/quality/pareto.hpp"

namespace mocd {

inline std::vector<Indices> occupied_cells(const std::vector<Point>& points, const Indices& front) {
  constexpr std::size_t kBins = 8;
  const auto members = mapped(front, [&](std::size_t index) { return points[index]; });
  Indices keys(front.size());
  for (std::size_t axis = 0; axis < members[0].size(); ++axis) {
    const auto [least, most] = extent_of(members, axis);
    for (std::size_t member = 0; member < front.size(); ++member) {
      const double share = most > least ? (members[member][axis] - least) / (most - least) : 0;
      const auto bin = static_cast<std::size_t>(share * kBins);
      keys[member] = (keys[member] * kBins) + std::min(bin, kBins - 1);
    }
  }
  std::map<std::size_t, std::size_t> cell_of_key;
  std::vector<Indices> cells;
  for (std::size_t member = 0; member < front.size(); ++member) {
    const auto [entry, is_new] = cell_of_key.try_emplace(keys[member], cells.size());
    (is_new ? cells.emplace_back() : cells[entry->second]).push_back(front[member]);
  }
  return cells;
}

/// PESA-II's selection (Corne and others 2001): a grid over the range of the non-dominated points.
class GridArchive {
 public:
  /// Selects the distinct non-dominated points, and thins the fullest cells until `count` are left.
  std::vector<Standing> select(const std::vector<Point>& points, std::size_t count,
                               Random& random) {
    const Indices front = distinct_non_dominated(points);
    cells_ = occupied_cells(points, front);
    random.shuffle(cells_);  // among cells that are equally full
    for (std::size_t size = front.size(); size > count; --size) {
      Indices& fullest = max_by(cells_, [](const Indices& cell) { return cell.size(); });
      fullest.erase(fullest.begin() + random.index(fullest));
    }
    cells_.erase(std::remove(cells_.begin(), cells_.end(), Indices()), cells_.end());
    std::vector<Standing> survivors;
    for (const Indices& cell : cells_) {
      for (const std::size_t index : cell) {
        survivors.push_back({index, 0, 0});
      }
    }
    return survivors;
  }

  /// Picks a parent among the points last selected, from the emptier of two random cells.
  std::size_t pick(Random& random) const {
    const Indices& first = cells_[random.index(cells_)];
    const Indices& second = cells_[random.index(cells_)];
    const Indices& emptier = second.size() < first.size() ? second : first;
    return emptier[random.index(emptier)];
  }

 private:
  /// The points in each occupied cell.
  std::vector<Indices> cells_;
};

}  // namespace mocd

#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <tuple>
#include <utility>
#include <vector>

#include "mocd/base/random.hpp"
#include "mocd/graph/packed_labels.hpp"
#include "mocd/quality/pareto.hpp"
#include "mocd/quality/problem.hpp"

namespace mocd::cacd {

// The conical-area decomposition of two objectives: equal cones fan out from the ideal point.

/// The cone, of `count`, that holds the point.
inline std::size_t cone_of(const Point& point, const Point& ideal, std::size_t count) {
  const double x = point[0] - ideal[0];
  const double y = point[1] - ideal[1];
  const double share = x + y > 0 ? x / (x + y) : 0;
  return static_cast<std::size_t>(std::floor((static_cast<double>(count - 1) * share) + 0.5));
}

/// The area of its own cone that the point leaves undominated; less is better.
inline double conical_area(const Point& point, const Point& ideal, std::size_t count) {
  // The objectives lie in [0, 1], so this closes the two outer cones from far away.
  constexpr double kFar = 1000;
  const double x = point[0] - ideal[0];
  const double y = point[1] - ideal[1];
  const auto cone = static_cast<double>(cone_of(point, ideal, count));
  const auto last = static_cast<double>(count - 1);
  // The area between the ray through the point and one side of the cone, short of the point.
  const auto beside = [&](double across, double along, double cones_to_axis) {
    if (cones_to_axis == 0) {
      return across * (kFar - (along / 2));
    }
    const double slope = (last - cones_to_axis + 0.5) / (cones_to_axis - 0.5);
    return across * ((slope * across) - along) / 2;
  };
  return beside(x, y, cone) + beside(y, x, last - cone);
}

struct Individual {
  PackedLabels<Node> genes;
  Terms terms;

  auto fields() { return std::tie(genes, terms); }
};

using IndividualPtr = std::shared_ptr<const Individual>;

/// One whole conical-area population: an individual for each cone, and an ideal point.
class Island {
 public:
  explicit Island(std::size_t cone_count) : incumbents_(cone_count), changed_(cone_count) {}

  /// Gives each cone the best of `population` inside it, and the cones left empty the others.
  void settle(const std::vector<IndividualPtr>& population) {
    incumbents_ = population;
    ideal_ = population.front()->terms.point();
    for (const IndividualPtr& member : population) {
      lower_ideal(*member);
    }
    stable_sort_by(incumbents_, [&](const IndividualPtr& member) { return cone(*member); });
    changed_.assign(incumbents_.size(), 1);
    for (const IndividualPtr& member : population) {
      offer(member);
    }
  }

  /// Gives the newcomer its cone if the incumbent lies outside that, or leaves more area.
  void offer(IndividualPtr newcomer) {
    lower_ideal(*newcomer);
    // An incumbent that the moving ideal point has left outside its cone goes on to its own.
    while (true) {
      const std::size_t place = cone(*newcomer);
      const bool holder_inside = cone(*incumbents_[place]) == place;
      if (holder_inside && area(*incumbents_[place]) <= area(*newcomer)) {
        return;
      }
      std::swap(incumbents_[place], newcomer);
      changed_[place] = 1;
      if (holder_inside) {
        return;
      }
    }
  }

  /// The genes that win a binary tournament by conical area among the cones [begin, end).
  const PackedLabels<Node>& pick(std::size_t begin, std::size_t end, Random& random) const {
    const auto span = static_cast<std::uint32_t>(end - begin);
    const Individual& first = *incumbents_[begin + random.below(span)];
    const Individual& second = *incumbents_[begin + random.below(span)];
    return area(second) < area(first) ? second.genes : first.genes;
  }

  [[nodiscard]] const std::vector<IndividualPtr>& incumbents() const { return incumbents_; }
  [[nodiscard]] bool changed(std::size_t cone) const { return changed_[cone] != 0; }
  void forget_changes() { changed_.assign(incumbents_.size(), 0); }

  /// Writes or reads the changes, so that another rank's copy can follow.
  template <class Message>
  void transfer_changes(Message& message) {
    message(ideal_, changed_);
    for (std::size_t place = 0; place < incumbents_.size(); ++place) {
      if (changed(place)) {
        message(incumbents_[place]);
      }
    }
  }

 private:
  [[nodiscard]] std::size_t cone(const Individual& individual) const {
    return cone_of(individual.terms.point(), ideal_, incumbents_.size());
  }

  [[nodiscard]] double area(const Individual& individual) const {
    return conical_area(individual.terms.point(), ideal_, incumbents_.size());
  }

  void lower_ideal(const Individual& individual) {
    ideal_ = {std::min(ideal_[0], individual.terms.intra),
              std::min(ideal_[1], individual.terms.inter)};
  }

  std::vector<IndividualPtr> incumbents_;
  std::vector<std::uint8_t> changed_;
  Point ideal_;
};

}  // namespace mocd::cacd

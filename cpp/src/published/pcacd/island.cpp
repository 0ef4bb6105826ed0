#include "mocd/published/pcacd/island.hpp"

#include <algorithm>
#include <utility>

#include "mocd/published/selection/cones.hpp"

namespace mocd::cacd {

std::size_t Island::cone(const Individual& individual) const {
  return cone_of(individual.terms.point(), ideal_, incumbents_.size());
}

double Island::area(const Individual& individual) const {
  return conical_area(individual.terms.point(), ideal_, incumbents_.size());
}

void Island::lower_ideal(const Individual& individual) {
  ideal_ = {std::min(ideal_[0], individual.terms.intra),
            std::min(ideal_[1], individual.terms.inter)};
}

void Island::settle(const std::vector<IndividualPtr>& population) {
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

void Island::offer(IndividualPtr newcomer) {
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

const Individual& Island::pick(std::size_t begin, std::size_t end, Random& random) const {
  const auto span = static_cast<std::uint32_t>(end - begin);
  const Individual& first = *incumbents_[begin + random.below(span)];
  const Individual& second = *incumbents_[begin + random.below(span)];
  return area(second) < area(first) ? second : first;
}

}  // namespace mocd::cacd

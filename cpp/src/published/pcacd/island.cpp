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
  std::stable_sort(incumbents_.begin(), incumbents_.end(),
                   [&](const auto& left, const auto& right) {
                     return cone_of(left->terms.point(), ideal_, population.size()) <
                            cone_of(right->terms.point(), ideal_, population.size());
                   });
  changed_.assign(incumbents_.size(), true);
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
    changed_[place] = true;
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

void Island::write_changes(Writer& writer) const {
  writer(ideal_);
  for (std::size_t place = 0; place < incumbents_.size(); ++place) {
    writer(changed(place));
    if (changed(place)) {
      writer(incumbents_[place]->terms);
      incumbents_[place]->genes.write(writer);
    }
  }
}

void Island::read_changes(Reader& reader, std::size_t cone_count) {
  incumbents_.resize(cone_count);
  changed_.resize(cone_count);
  reader(ideal_);
  for (std::size_t place = 0; place < cone_count; ++place) {
    bool has_changed = false;
    reader(has_changed);
    changed_[place] = has_changed;
    if (has_changed) {
      auto individual = std::make_shared<Individual>();
      reader(individual->terms);
      individual->genes.read(reader);
      incumbents_[place] = std::move(individual);
    }
  }
}

}  // namespace mocd::cacd

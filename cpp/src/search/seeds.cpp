#include "mocd/search/seeds.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include "mocd/search/hpmocd_memetic.hpp"

namespace mocd::memetic {
namespace {

/// The term is scaled to cost this much for the partition of the highest quality. The usual λ of
/// the queue, from 1/8 to 128, then offer from 1/256 to 4 of Q for removing all of that cost.
constexpr double kCostOfBest = 1.0 / 32;
/// The λ that stands for the quality alone.
constexpr double kLeastWeight = 1.0 / 1024;

/// The parts' shares of the term, and the number of communities that an imbalance aims at.
struct Mix {
  std::vector<double> shares;
  Node count;
};

/// The first mix is even. Each next one favours one part, and any further ones are random.
std::vector<Mix> mixes_for(const CommunityTerm& term, const Limits& limits, Node count,
                           bool is_large, Random& random) {
  const std::size_t parts = term.parts.size();
  const bool counts_vary =
      limits.min_count < limits.max_count &&
      std::any_of(
          term.parts.begin(), term.parts.end(),
          [](const auto& part) { return part.kind == CommunityTerm::Kind::kImbalance; });
  constexpr double kCountFactors[] = {1, 1.5, 0.7, 3};
  std::size_t wanted = parts > 1 ? (2 * parts) + 3 : 1 + (counts_vary ? 3 : 0);
  wanted = is_large ? std::min(wanted, parts + (parts > 1 ? 1 : 0)) : wanted;

  std::vector<Mix> mixes;
  for (std::size_t index = 0; index < wanted; ++index) {
    std::vector<double> shares(parts, 1);
    for (std::size_t part = 0; part < parts && index > 0; ++part) {
      const double drawn = random.unit();
      shares[part] = index > parts ? 1e-3 + (drawn * drawn) : (part + 1 == index ? 1 : 1e-3);
    }
    const double scale = kCostOfBest / std::accumulate(shares.begin(), shares.end(), 0.0);
    const auto aimed = static_cast<Node>(std::lround(count * kCountFactors[index % 4]));
    mixes.push_back({mapped(shares, [&](double share) { return scale * share; }),
                     std::clamp(std::max<Node>(aimed, 2), limits.min_count, limits.max_count)});
  }
  return mixes;
}

/// The partitions along the term, from the searches for all its mixes.
Individuals search_against_term(Arrangement& searched, const CommunityTerm& term,
                                const SearchRequest& request, const Individual& best,
                                const Crumbs& crumbs, Run& run) {
  Problem& problem = searched.problem;
  Labels labels = best.labels.unpacked();
  SearchRequest against{kLeastWeight, request.limits, request.initial};
  against.initial.push_back(for_caller(searched, labels, count_of(labels)));
  // A host carries the values of its crumbs, so the kernel prices them as attached.
  Labels carriers = singletons(problem.node_count());
  crumbs.attach(carriers);
  crumbs.attach(labels);
  const Node count = compact_labels(labels);
  problem.term = term.contracted(picked(carriers, searched.position), problem.node_count());
  problem.term.resolution = request.main_resolution();

  Random random(run.seed(), 1, Random::kNoChild);
  const bool is_large = Effort::is_large(problem, run.tuning());
  const std::vector<Mix> mixes = mixes_for(term, request.limits, count, is_large, random);
  const auto found = mapped(mixes, [&](const Mix& mix) {
    problem.term.balance(mix.shares, mix.count, labels, count);
    return search_as_stage(searched, against, 1 / static_cast<double>(mixes.size()), run);
  });
  problem.term = {};
  return joined(found);
}

}  // namespace

Seeds find_seeds(Arrangement& searched, const Objectives& objectives, const SearchRequest& request,
                 Run& run) {
  const Problem& problem = searched.problem;
  // If the term is all that stands against the quality, other resolutions are of no interest. They
  // still improve the best partition, but on a large graph or under limits that takes too long.
  const bool needs_front = !objectives.are_quality_and_term();
  const bool is_costly = request.limits.any() || Effort::is_large(problem, run.tuning());
  const double share = needs_front ? 1 : (is_costly ? 0 : 0.5);
  Individuals seeds = search_as_stage(searched, request, share, run);
  const IndividualPtr best = max_by(seeds, [&](const IndividualPtr& one) {
    return one->terms.quality(request.main_resolution());
  });
  seeds.resize(needs_front ? seeds.size() : 0);

  const bool attaches = objectives.may_gain_from_joining() && !request.limits.any();
  Crumbs crumbs = attaches ? Crumbs(problem, run.seed()) : Crumbs();
  if (objectives.term()) {
    seeds = joined(
        {seeds, search_against_term(searched, objectives.term(), request, *best, crumbs, run)});
  }
  Random(run.seed(), 2, Random::kNoChild).shuffle(seeds);
  seeds.insert(seeds.begin(), best);
  run.scheduler().for_each(seeds.size(), [&](std::size_t index, unsigned /*worker*/) {
    Labels labels = seeds[index]->labels.unpacked();
    if (!seeds[index]->is_connected) {
      problem.connect(labels, run.scheduler());
    }
    if (index > 0) {
      crumbs.attach(labels);
    }
    seeds[index] = make_individual(problem, labels, run.scheduler());
  });
  const auto is_whole = [](const IndividualPtr& one) { return one->community_count == 1; };
  if (objectives.best_undivided() && !std::all_of(seeds.begin(), seeds.end(), is_whole)) {
    erase_where(seeds, is_whole);
  }
  return {std::move(seeds), std::move(crumbs)};
}

}  // namespace mocd::memetic

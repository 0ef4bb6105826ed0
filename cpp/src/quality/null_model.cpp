#include "mocd/quality/null_model.hpp"

#include <algorithm>
#include <functional>

#include "mocd/base/counting_sort.hpp"

namespace mocd {
namespace {

template <class Label>
void add_up(const Buffer<double>& amounts, const Label* groups, std::size_t group_count,
            Buffer<double>& totals) {
  totals.assign(group_count, 0);
  for (std::size_t node = 0; node < amounts.size(); ++node) {
    totals[groups[node]] += amounts[node];
  }
}

}  // namespace

void NullModel::merge_channels() {
  std::vector<Offset> place_after(factors.size());  // of each channel's latest sum
  Offset size = 0;
  for (std::size_t node = 0, entry = 0; node < node_count(); ++node) {
    const Offset first = size;
    for (; entry < starts[node + 1]; ++entry) {
      const Amount amount = amounts[entry];
      if (Offset& after = place_after[amount.channel]; after > first) {
        amounts[after - 1].out += amount.out;
        amounts[after - 1].in += amount.in;
      } else {
        amounts[size] = amount;
        after = ++size;
      }
    }
    std::sort(amounts.data() + first, amounts.data() + size, by(std::mem_fn(&Amount::channel)));
    starts[node + 1] = size;
  }
  amounts.resize(size);
}

NullModel::Amounts NullModel::amounts_of(Node node) const {
  return kind == Kind::kChannels ? Amounts(channels_of(node).begin(), channels_of(node).end())
                                 : Amounts{amount(node)};
}

double NullModel::within(Node node) const {
  if (kind != Kind::kChannels) {
    return out[node] * amount(node).in;
  }
  double sum = 0;
  for (const Amount& own : channels_of(node)) {
    sum += factors[own.channel] * own.out * own.in;
  }
  return sum;
}

double NullModel::between(const Amounts& one, const Amounts& other) const {
  double sum = 0;
  auto theirs = other.begin();
  for (const Amount& own : one) {
    theirs = std::find_if(theirs, other.end(),
                          [&](const Amount& next) { return next.channel >= own.channel; });
    if (theirs != other.end() && theirs->channel == own.channel) {
      sum += factors[own.channel] * ((own.out * theirs->in) + (own.in * theirs->out));
    }
  }
  return sum;
}

NullModel::Amounts NullModel::joined(const Amounts& one, const Amounts& other) {
  Amounts sums;
  auto theirs = other.begin();
  for (Amount own : one) {
    for (; theirs != other.end() && theirs->channel < own.channel; ++theirs) {
      sums.push_back(*theirs);
    }
    if (theirs != other.end() && theirs->channel == own.channel) {
      own.out += theirs->out;
      own.in += theirs++->in;
    }
    sums.push_back(own);
  }
  sums.insert(sums.end(), theirs, other.end());
  return sums;
}

template <class Label>
void NullModel::contract(const Label* groups, std::size_t group_count,
                         NullModel& contracted) const {
  contracted.kind = kind;
  contracted.factors = factors;
  if (kind == Kind::kChannels) {
    const auto list = [&](const auto& add) {
      for (Node node = 0; node < node_count(); ++node) {
        for (const Amount& own : channels_of(node)) {
          add(groups[node], own);
        }
      }
    };
    contracted.amounts.resize_unset(amounts.size());
    counting_sort(group_count, contracted.starts, list,
                  [&](Offset place, const Amount& own) { contracted.amounts[place] = own; });
    contracted.merge_channels();
    return;
  }
  add_up(out, groups, group_count, contracted.out);
  add_up(in, groups, kind == Kind::kProduct ? group_count : 0, contracted.in);
}

template <class Label>
double NullModel::total(const Label* labels, std::size_t label_count) const {
  NullModel communities;
  contract(labels, label_count, communities);
  double sum = 0;
  for (Node label = 0; label < label_count; ++label) {
    sum += communities.within(label);
  }
  return sum;
}

template void NullModel::contract(const Node*, std::size_t, NullModel&) const;
template double NullModel::total(const Node*, std::size_t) const;
template double NullModel::total(const std::uint16_t*, std::size_t) const;

NullModel NullModel::of_nodes(Span<Node> nodes, Helpers helpers) const {
  NullModel part{kind, factors, picked(out, nodes, helpers), picked(in, nodes, helpers), {}, {}};
  if (kind == Kind::kChannels) {
    part.starts.push_back(0);
    for (const Node node : nodes) {
      part.amounts.insert(part.amounts.end(), channels_of(node).begin(), channels_of(node).end());
      part.starts.push_back(part.amounts.size());
    }
  }
  return part;
}

}  // namespace mocd

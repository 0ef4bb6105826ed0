#include "mocd/quality/null_model.hpp"

#include <algorithm>
#include <functional>

#include "mocd/base/counting_sort.hpp"

namespace mocd {
namespace {

using Amount = NullModel::Amount;

template <class Label>
void add_up(const Buffer<double>& amounts, const Label* groups, std::size_t group_count,
            Buffer<double>& totals) {
  totals.assign(group_count, 0);
  for (std::size_t node = 0; node < amounts.size(); ++node) {
    totals[groups[node]] += amounts[node];
  }
}

template <class Label>
void contract_channels(const NullModel& model, const Label* groups, std::size_t group_count,
                       NullModel& contracted) {
  // The amounts are sorted by group, and each group's are then added up in place.
  Buffer<Offset>& starts = contracted.starts;
  Buffer<Amount>& amounts = contracted.amounts;
  amounts.resize(model.amounts.size());
  const auto list = [&](const auto& add) {
    for (Node node = 0; node < model.node_count(); ++node) {
      for (const Amount& own : model.channels_of(node)) {
        add(groups[node], own);
      }
    }
  };
  counting_sort(group_count, starts, list,
                [&](Offset place, const Amount& own) { amounts[place] = own; });

  std::vector<Offset> place_after(model.factors.size());  // of each channel's latest sum
  Offset size = 0;
  for (std::size_t group = 0, entry = 0; group < group_count; ++group) {
    const Offset first = size;
    for (; entry < starts[group + 1]; ++entry) {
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
    starts[group + 1] = size;
  }
  amounts.resize(size);
}

}  // namespace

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

double NullModel::attraction(Node node) const {
  double sum = 0;
  for (const Amount& own : channels_of(node)) {
    sum -= std::min(factors[own.channel], 0.0) * (own.out + own.in);
  }
  return sum;
}

bool NullModel::attracts() const { return *std::min_element(factors.begin(), factors.end()) < 0; }

template <class Label>
void NullModel::contract(const Label* groups, std::size_t group_count,
                         NullModel& contracted) const {
  contracted.kind = kind;
  contracted.factors = factors;
  if (kind == Kind::kChannels) {
    contract_channels(*this, groups, group_count, contracted);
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


#include <tuple>

#include "bindings.hpp"
#include "mocd/parallel/run.hpp"

namespace mocd::bindings {
namespace {

/// Lets the core use Python's ranks. `ranks` has `rank`, `size`, and `exchange(messages)`, which
/// sends each rank its message and returns those that have come in.
Communicator make_communicator(const py::object& ranks) {
  struct Link {
    py::object exchange;
    std::vector<Array<std::uint8_t>> received;

    std::vector<Reader> send(const std::function<const Bytes&(unsigned)>& message_for,
                             unsigned size) {
      const py::gil_scoped_acquire gil;
      received.clear();
      py::list messages;
      for (unsigned rank = 0; rank < size; ++rank) {
        const Bytes& message = message_for(rank);
        // The bytes are copied, since a traceback may outlive the message. Equal ones share a copy.
        const bool repeats = rank > 0 && &message == &message_for(0);
        messages.append(repeats ? py::object(messages[0])
                                : py::bytes(message.data(), message.size()));
      }
      received = exchange(messages).cast<std::vector<Array<std::uint8_t>>>();
      std::vector<Reader> readers;
      for (const Array<std::uint8_t>& message : received) {
        const auto* const begin = reinterpret_cast<const char*>(message.data());
        readers.emplace_back(begin, begin + message.size());
      }
      return readers;
    }
  };
  const auto rank = ranks.attr("rank").cast<unsigned>();
  const auto size = ranks.attr("size").cast<unsigned>();
  if (rank >= size) {
    throw py::value_error("a rank must be under the number of ranks");
  }
  // The options and the problems that Python holds outlive each search, so the link is always freed
  // with the GIL.
  const auto link = std::make_shared<Link>(Link{ranks.attr("exchange"), {}});
  return {rank, size,
          [=](const Bytes& mine) {
            return link->send([&](unsigned /*rank*/) -> const Bytes& { return mine; }, size);
          },
          [=](const std::vector<Bytes>& each) {
            return link->send([&](unsigned to) -> const Bytes& { return each[to]; }, size);
          }};
}

RunOptions make_run_options(std::uint64_t seed, unsigned threads, std::size_t generations,
                            double time_limit, Callback<bool(Progress)> on_generation,
                            bool watch_signals, const py::object& ranks,
                            const std::optional<Tuning>& tuning, const py::object& log,
                            Callback<void(const char*, double)> on_status) {
  RunOptions options{seed, threads, generations, time_limit, {}, {}, {}, tuning.value_or(Tuning())};
  // What one call learns about the load serves the next, which may be too short to learn it. The
  // options are made and used by one Python thread.
  static thread_local const auto backoff = std::make_shared<Backoff>();
  options.backoff = backoff;
  if (!log.is_none()) {
    options.log = &log.cast<PhaseLog&>();
  }
  options.on_generation = std::move(on_generation).value_or(nullptr);
  options.on_status = std::move(on_status).value_or(nullptr);
  if (watch_signals) {
    options.check_interrupt = raise_pending_signal;
  }
  if (!ranks.is_none()) {
    options.communicator = make_communicator(ranks);
  }
  return options;
}

}  // namespace

void bind_run_options(py::module_& module) {
  py::class_<Tuning>(module, "Tuning").def(py::init<const Tuning::Values&>(), "changes"_a);

  py::class_<PhaseLog>(module, "PhaseLog")
      .def(py::init<>())
      .def("entries", [](const PhaseLog& log) {
        return mapped(log.entries(), [](const PhaseLog::Entry& one) {
          return std::tuple(one.phase, one.step, one.calls, one.seconds, one.work);
        });
      });

  py::class_<RunOptions>(module, "RunOptions")
      .def(py::init(&make_run_options), "seed"_a, "threads"_a, "generations"_a, "time_limit"_a,
           "on_generation"_a, "watch_signals"_a, "ranks"_a = py::none(), "tuning"_a = py::none(),
           "log"_a = py::none(), "on_status"_a = py::none(),
           py::keep_alive<1, 10>());  // the options point to the log
}

}  // namespace mocd::bindings

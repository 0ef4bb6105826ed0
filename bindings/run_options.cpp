#include <pybind11/functional.h>
#include <pybind11/stl.h>

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "bindings.hpp"
#include "mocd/parallel/run.hpp"

namespace mocd::bindings {
namespace {

/// `ranks` has `rank`, `size`, and `exchange(messages)`, which sends each rank its message and
/// returns those that have come in.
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
        // A copy, because the traceback of an exception may outlive the message. One serves for
        // all.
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

Tuning make_tuning(const std::map<std::string, double>& changes) {
  Tuning tuning;
  for (const auto& [name, value] : changes) {
    tuning.set(name, value);
  }
  return tuning;
}

RunOptions make_run_options(std::uint64_t seed, unsigned threads, std::size_t generations,
                            double time_limit, std::function<bool(Progress)> on_generation,
                            bool watch_signals, const py::object& ranks,
                            const std::optional<Tuning>& tuning, const py::object& log,
                            std::function<void(const char*, double)> on_status) {
  RunOptions options{seed, threads, generations, time_limit, {}, {}, {}, tuning.value_or(Tuning())};
  // What one call learns about the load serves the next, which may be too short to learn it. The
  // options are made and used by one Python thread.
  static thread_local const auto backoff = std::make_shared<Backoff>();
  options.backoff = backoff;
  if (!log.is_none()) {
    options.log = &log.cast<PhaseLog&>();
  }
  if (on_generation) {
    options.on_generation = std::move(on_generation);
  }
  options.on_status = std::move(on_status);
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
  py::class_<Tuning>(module, "Tuning")
      .def(py::init(&make_tuning), py::arg("changes"))
      .def("values", [](const Tuning& tuning) {
        py::dict values;
        for (const std::string& name : Tuning::names()) {
          values[name.c_str()] = tuning.get(name);
        }
        return values;
      });

  py::class_<PhaseLog>(module, "PhaseLog")
      .def(py::init<>())
      .def("entries", [](const PhaseLog& log) {
        py::list rows;
        for (const auto& [phase, step, calls, seconds, work] : log.entries()) {
          rows.append(py::make_tuple(phase, step, calls, seconds, work));
        }
        return rows;
      });

  py::class_<RunOptions>(module, "RunOptions")
      .def(py::init(&make_run_options), py::arg("seed"), py::arg("threads"), py::arg("generations"),
           py::arg("time_limit"), py::arg("on_generation"), py::arg("watch_signals"),
           py::arg("ranks") = py::none(), py::arg("tuning") = py::none(),
           py::arg("log") = py::none(), py::arg("on_status") = py::none(),
           py::keep_alive<1, 10>());  // the options point to the log
}

}  // namespace mocd::bindings

#pragma once

#include <benchmark/benchmark.h>

#include <functional>
#include <string>

namespace epicycle::bench {

struct ChildRun {
  std::string outcome;
  double seconds = 0;
  double megabytes = 0;
};

/// Runs `work` in a child process, which is ended at a limit of processor time.
ChildRun run_in_child(const std::function<std::string()>& work);
/// The same as a benchmark of processor time and memory, labelled with the outcome.
std::string measure_in_child(benchmark::State& state, const std::function<std::string()>& work);

}  // namespace epicycle::bench

#include "child_run.hpp"

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>

#include "numeric/check.hpp"

namespace epicycle::bench {

constexpr rlim_t peer_seconds = 120;

ChildRun run_in_child(const std::function<std::string()>& work) {
  std::array<int, 2> pipe_ends{};
  const pid_t child = pipe(pipe_ends.data()) == 0 ? fork() : -1;
  if (child == 0) {
    const rlimit limit{peer_seconds, peer_seconds};
    setrlimit(RLIMIT_CPU, &limit);
    std::string outcome;
    try {
      outcome = work();
    } catch (const std::exception& error) {
      outcome = error.what();
    } catch (...) {
      outcome = "throws";
    }
    _exit(::write(pipe_ends[1], outcome.data(), outcome.size()) < 0 ? 1 : 0);
  }
  int status = 0;
  rusage usage{};
  if (child < 0 || wait4(child, &status, 0, &usage) < 0) detail::fail("cannot run a child process");
  close(pipe_ends[1]);
  std::array<char, 256> outcome{};
  const bool told = ::read(pipe_ends[0], outcome.data(), outcome.size() - 1) > 0;
  close(pipe_ends[0]);
  const char* const end =
      WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL ? "stopped unfinished" : "crashes";
  const auto seconds = [](const timeval& time) { return time.tv_sec + time.tv_usec / 1e6; };
  return {told ? outcome.data() : end, seconds(usage.ru_utime) + seconds(usage.ru_stime),
          usage.ru_maxrss * 1024 / 1e6};
}

std::string measure_in_child(benchmark::State& state, const std::function<std::string()>& work) {
  ChildRun run;
  while (state.KeepRunning()) {
    run = run_in_child(work);
    state.SetIterationTime(run.seconds);
  }
  state.counters["MB"] = run.megabytes;
  state.SetLabel(run.outcome);
  return run.outcome;
}

}  // namespace epicycle::bench

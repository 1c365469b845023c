#pragma once

#include <cstddef>
#include <functional>

namespace epicycle::detail {

/// Runs `work` for each index below `count`, on the cores there are, starting them in order. After a failure
/// no more are started, and that of the lowest index is thrown, as if they had run one by one. `started` is
/// told each index, by one thread at a time.
void in_parallel(std::size_t count, const std::function<void(std::size_t)>& work,
                 const std::function<void(std::size_t)>& started = {});

}  // namespace epicycle::detail

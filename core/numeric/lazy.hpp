#pragma once

#include <mutex>
#include <optional>

namespace epicycle::detail {

/// A value of an immutable object that is computed on first use, by whichever thread comes first.
template <class Value>
class Lazy {
 public:
  template <class Compute>
  const Value& get(Compute&& compute) const {
    const std::lock_guard lock(mutex_);
    if (!value_) value_.emplace(compute());
    return *value_;
  }

 private:
  mutable std::mutex mutex_;
  mutable std::optional<Value> value_;
};

}  // namespace epicycle::detail

#include "launcher/service/api/rate_limit.hpp"

namespace almanac::service {

bool RateLimit::allows(const std::string& key, std::chrono::steady_clock::time_point now) {
  constexpr std::size_t kKeysBeforeTidying = 5000;
  const std::lock_guard lock(mutex_);
  if (paid_until_.size() > kKeysBeforeTidying)
    std::erase_if(paid_until_, [&](const auto& entry) { return entry.second <= now; });
  auto& paid_until = paid_until_.try_emplace(key, now).first->second;
  const auto next = std::max(paid_until, now) + pause_;
  if (next > now + allowance_) return false;
  paid_until = next;
  return true;
}

}  // namespace almanac::service

#include "common/runtime/sealing.hpp"

#include <fmt/format.h>
#include <sodium.h>

#include <algorithm>
#include <array>

namespace almanac {
namespace {

// BLAKE2b, in hexadecimal.
std::string hash_of(const std::string& text) {
  std::array<unsigned char, crypto_generichash_BYTES_MIN> hash{};
  crypto_generichash(hash.data(), hash.size(), reinterpret_cast<const unsigned char*>(text.data()), text.size(),
                     nullptr, 0);
  return fmt::format("{:02x}", fmt::join(hash, ""));
}

}  // namespace

std::optional<Address> own_delegate(const proto::NodeConfig& config) {
  const bool has_others = config.events_size() + config.owners_size() + config.orders_size() > 0;
  if (!config.settings().sealed() || (config.has_synchronizer() && !has_others)) return std::nullopt;
  return delegate_of(config, NodeId(config.node()));
}

const proto::Sealing::Meeting* sealed_meeting(const proto::NodeConfig& config, Address event) {
  const auto& meetings = config.sealing().meetings();
  const auto found = std::ranges::lower_bound(meetings, event.value, {}, &proto::Sealing::Meeting::event);
  return found != meetings.end() && found->event() == event.value ? &*found : nullptr;
}

const proto::Sealing::Attendance* attendance_of(const proto::Sealing::Meeting& meeting, NodeId node) {
  const auto found = std::ranges::lower_bound(meeting.hosts(), node.value, {}, &proto::Sealing::Attendance::node);
  return found != meeting.hosts().end() && found->node() == node.value ? &*found : nullptr;
}

std::vector<NodeId> required_hosts(const proto::Sealing::Meeting& meeting) {
  std::vector<NodeId> hosts;
  for (const proto::Sealing::Attendance& host : meeting.hosts()) {
    if (host.has_required()) hosts.emplace_back(host.node());
  }
  return hosts;
}

bool may_know_who_attends(const proto::NodeConfig& config, std::uint32_t event, NodeId node) {
  if (!has_masks(config)) return true;
  const proto::Sealing::Meeting* meeting = sealed_meeting(config, Address(event));
  return meeting != nullptr && attendance_of(*meeting, node) != nullptr;
}

// Spelled out, since protobuf does not promise the same bytes in every version.
std::string digest_of(const proto::Sealing::Meeting& meeting) {
  std::string text = fmt::format("{} {}:{} {} {} {} [{}]", meeting.salt(), meeting.id().size(), meeting.id(),
                                 meeting.event(), meeting.node(), meeting.length(), fmt::join(meeting.window(), " "));
  for (const proto::Sealing::Attendance& host : meeting.hosts()) {
    text += fmt::format(" {} {} [{}] [{}]", host.node(), host.has_required(), fmt::join(host.required(), " "),
                        fmt::join(host.others(), " "));
    if (!host.dispensable().empty()) text += fmt::format(" [{}]", fmt::join(host.dispensable(), " "));
  }
  return hash_of(text);
}

std::string fingerprint_of(const proto::NodeConfig& config) {
  constexpr std::size_t kGroups = 6;
  constexpr std::size_t kDigitsInGroup = 4;
  std::string text =
      fmt::format("{} {} [{}]", config.run(), config.settings().strategy(), fmt::join(config.sealing().digests(), " "));
  for (const proto::Sealing::Host& host : config.sealing().hosts())
    text += fmt::format(" {}:{} {}", host.name().size(), host.name(), host.public_key());
  const std::string hash = hash_of(text);
  std::vector<std::string> groups;
  groups.reserve(kGroups);
  for (std::size_t group = 0; group < kGroups; ++group)
    groups.push_back(hash.substr(group * kDigitsInGroup, kDigitsInGroup));
  return fmt::format("{}", fmt::join(groups, "-"));
}

}  // namespace almanac

#include "common/runtime/membership.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "common/support/text.hpp"

namespace almanac {

Membership::Membership(Peers& peers, std::uint64_t incarnation, bool skip_missing, Notice notice)
    : peers_(peers),
      incarnation_(incarnation),
      skip_missing_(skip_missing),
      notice_(std::move(notice)),
      entries_(peers.size()),
      unregistered_(peers.size()) {}

void Membership::hear(std::size_t peer, const proto::Packet& control) {
  if (control.has_enrol()) return enrol(peer, control.enrol());
  if (control.epoch() != epoch_ || epoch_ == 0 || peers_[peer].absent) return;
  if (control.has_done() && !std::exchange(entries_[peer].done, true)) {
    --unfinished_;
    messages_ += control.done().messages();
  } else if (control.has_unreachable()) {
    const auto other = peers_.find(NodeId(control.unreachable()));
    if (!other || peers_[*other].absent) return;
    failure_ = fmt::format(
        "{} cannot reach {}, though both reach the synchronizer. Check the route and the firewall between them.",
        peers_[peer].name, peers_[*other].name);
  }
}

void Membership::enrol(std::size_t peer, const proto::Register& registration) {
  constexpr std::uint64_t kHighestBelievable = std::uint64_t{1} << 62U;
  if (registration.hub_incarnation() != incarnation_) return;
  if (peers_[peer].absent) return dismiss(peer, "the run has gone on without this host, which stayed away too long");
  if (closed_with_) return dismiss(peer, *closed_with_);
  if (std::exchange(entries_[peer].registered, true)) {
    notice_(peers_[peer].name + " has restarted; negotiating again");
  } else {
    --unregistered_;
  }
  highest_epoch_ = std::max(highest_epoch_, std::min(registration.highest_epoch(), kHighestBelievable));
  epoch_due_ = true;
}

void Membership::check_silence(Instant now) {
  if (!first_check_) first_check_ = now;
  const Duration noticeable = std::min(peers_.timeout() / 2, Duration(10'000));
  std::vector<std::string> late;
  std::vector<std::string> gone;
  for (std::size_t peer = 0; peer < peers_.size(); ++peer) {
    if (peers_[peer].absent) continue;
    const bool registered = entries_[peer].registered;
    const Duration silence = now - (registered ? peers_[peer].link.last_heard() : *first_check_);
    if (silence <= peers_.timeout()) {
      if (silence > (registered ? noticeable : Duration(1000))) late.push_back(peers_[peer].name);
      continue;
    }
    gone.push_back(peers_[peer].name);
    if (!skip_missing_) continue;
    peers_[peer].absent = true;
    unregistered_ -= registered ? 0 : 1;
    epoch_due_ = true;
  }
  announce_missing(listed(late), now);
  if (gone.empty()) return;
  const std::string who =
      fmt::format("no word from {} for {:g} s", listed(gone), static_cast<double>(peers_.timeout().count()) / 1000);
  if (skip_missing_) {
    notice_(who + "; going on without the meetings that need them");
  } else {
    failure_ = who + ". Start what is missing, raise --timeout, or use --skip-missing.";
  }
}

void Membership::announce_missing(const std::string& names, Instant now) {
  if (now < announce_after_ || std::exchange(announced_, names) == names || names.empty()) return;
  announce_after_ = now + Duration(2000);
  notice_("waiting for " + names);
  proto::Packet packet;
  packet.set_waiting_for(names);
  for (std::size_t peer = 0; peer < peers_.size(); ++peer) {
    if (entries_[peer].registered && !peers_[peer].absent) peers_.send(peer, packet.SerializeAsString());
  }
}

std::optional<std::uint64_t> Membership::issue_epoch() {
  if (!epoch_due_ || unregistered_ > 0 || closed_with_) return std::nullopt;
  // The low half tells this hub's epochs from those that a dead hub issued and nobody alive remembers.
  epoch_ = highest_epoch_ = ((highest_epoch_ >> 32U) + 1) << 32U | (incarnation_ & UINT32_MAX);
  epoch_due_ = false;
  messages_ = 0;
  unfinished_ = 0;
  proto::Packet packet;
  packet.set_epoch(epoch_);
  for (std::size_t peer = 0; peer < peers_.size(); ++peer) {
    if (peers_[peer].absent) packet.mutable_begin()->add_absent(peers_[peer].node.value);
  }
  for (std::size_t peer = 0; peer < peers_.size(); ++peer) {
    if (peers_[peer].absent) continue;
    entries_[peer].done = false;
    ++unfinished_;
    packet.mutable_begin()->set_incarnation(peers_[peer].link.peer_incarnation());
    peers_.send(peer, packet.SerializeAsString());
  }
  return epoch_;
}

std::optional<std::uint64_t> Membership::messages_of_finished_run() const {
  return epoch_due_ || unfinished_ > 0 ? std::nullopt : std::optional(messages_);
}

void Membership::close(const std::string& failure) {
  closed_with_ = failure;
  for (std::size_t peer = 0; peer < peers_.size(); ++peer) {
    if (!peers_[peer].absent) dismiss(peer, failure);
  }
}

void Membership::dismiss(std::size_t peer, const std::string& failure) {
  proto::Packet packet;
  packet.mutable_close()->set_failure(failure);
  peers_.send(peer, packet.SerializeAsString());
}

bool Membership::everyone_told() const {
  for (std::size_t peer = 0; peer < peers_.size(); ++peer) {
    if (entries_[peer].registered && !peers_[peer].absent && !peers_[peer].link.drained()) return false;
  }
  return true;
}

}  // namespace almanac

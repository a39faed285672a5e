#include "common/runtime/membership.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "common/support/text.hpp"

namespace almanac {

Membership::Membership(Peers& peers, std::uint64_t incarnation, Missing missing, Notice notice, Concern concerns)
    : peers_(peers),
      incarnation_(incarnation),
      missing_(std::move(missing)),
      notice_(std::move(notice)),
      concerns_(std::move(concerns)),
      entries_(peers.size()),
      unregistered_(peers.size()) {}

void Membership::hear(std::size_t peer, const proto::Packet& control) {
  if (control.has_enrol()) return enrol(peer, control.enrol());
  if (control.epoch() != epoch_ || epoch_ == 0 || peers_[peer].absent) return;
  if (control.has_done() && !std::exchange(entries_[peer].done, true)) {
    note_done(peer, control.done());
  } else if (control.has_findings()) {
    entries_[peer].findings = control.findings();
  } else if (control.has_keys()) {
    collect_key(peer, control.keys());
  } else if (control.has_unreachable()) {
    const auto other = peers_.find(NodeId(control.unreachable()));
    if (!other || peers_[*other].absent) return;
    failure_ = fmt::format(
        "{} cannot reach {}, though both reach the synchronizer. Check the route and the firewall between them, or, if "
        "neither has an address, that the hub is sound and that both have the same deployment's bundles.",
        peers_[peer].name, peers_[*other].name);
  }
}

void Membership::note_done(std::size_t peer, const proto::Done& done) {
  --unfinished_;
  messages_ += done.messages();
  figures_.resize(std::max<std::size_t>(figures_.size(), done.figures_size()));
  std::transform(done.figures().begin(), done.figures().end(), figures_.begin(), figures_.begin(), std::plus());
  if (!done.failure().empty()) failure_ = peers_[peer].name + ": " + printable(done.failure());
}

void Membership::begin_afresh() {
  epoch_due_ = true;
  keeps_places_ = false;
  step_.reset();
}

void Membership::enrol(std::size_t peer, const proto::Register& registration) {
  constexpr std::uint64_t kHighestBelievable = std::uint64_t{1} << 62U;
  if (registration.hub_incarnation() != incarnation_) return;
  if (peers_[peer].absent || closed_with_) return dismiss(peer);
  if (std::exchange(entries_[peer].registered, true)) {
    notice_(peers_[peer].name + " has restarted; negotiating again");
  } else {
    --unregistered_;
  }
  highest_epoch_ = std::max(highest_epoch_, std::min(registration.highest_epoch(), kHighestBelievable));
  entries_[peer].first_findings = registration.findings();
  begin_afresh();
}

void Membership::collect_key(std::size_t peer, const proto::EpochKeys& own) {
  if (own.keys_size() != 1 || own.keys(0).public_key().empty() || !entries_[peer].epoch_key.empty()) return;
  entries_[peer].epoch_key = own.keys(0).public_key();
  if (--keyless_ > 0) return;
  proto::Packet packet;
  packet.set_epoch(epoch_);
  for (std::size_t other = 0; other < peers_.size(); ++other) {
    if (peers_[other].absent) continue;
    proto::EpochKeys::Key& key = *packet.mutable_keys()->add_keys();
    key.set_node(peers_[other].node.value);
    key.set_public_key(entries_[other].epoch_key);
  }
  send_to_present(packet);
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
    if (!missing_.skip) continue;
    peers_[peer].absent = true;
    unregistered_ -= registered ? 0 : 1;
    entries_[peer].first_findings.Clear();
    begin_afresh();
  }
  announce_missing(listed(late), now);
  if (gone.empty()) return;
  const std::string who =
      fmt::format("no word from {} for {:g} s", listed(gone), static_cast<double>(peers_.timeout().count()) / 1000);
  bool anyone_left = false;
  for (std::size_t peer = 0; peer < peers_.size(); ++peer) anyone_left |= !peers_[peer].absent;
  if (!missing_.skip) {
    failure_ = who + ". " + missing_.advice;
  } else if (!anyone_left) {
    failure_ = who + ", so nobody has joined this run. Start the other hosts, or raise --timeout.";
  } else {
    notice_(who + "; going on without the meetings that need them");
  }
}

void Membership::announce_missing(const std::string& names, Instant now) {
  if (now < announce_after_ || std::exchange(announced_, names) == names || names.empty()) return;
  announce_after_ = now + Duration(2000);
  notice_("waiting for " + names);
  proto::Packet packet;
  packet.set_waiting_for(names);
  send_to_present(packet);
}

void Membership::announce(const proto::Attendance& attendance) {
  for (std::size_t peer = 0; peer < peers_.size(); ++peer) {
    if (!entries_[peer].registered || peers_[peer].absent) continue;
    proto::Packet packet;
    packet.set_epoch(epoch_);
    proto::Attendance& told = *packet.mutable_attendance();
    *told.mutable_ruling() = attendance.ruling();
    for (const proto::Attendance::Absence& absence : attendance.absences()) {
      if (concerns_(absence.event(), peers_[peer].node)) *told.add_absences() = absence;
    }
    for (const std::uint32_t event : attendance.left_out()) {
      if (concerns_(event, peers_[peer].node)) told.add_left_out(event);
    }
    for (const std::uint32_t event : attendance.lacking()) {
      if (concerns_(event, peers_[peer].node)) told.add_lacking(event);
    }
    for (const proto::Guest& guest : attendance.in_doubt()) {
      if (concerns_(guest.event(), peers_[peer].node)) *told.add_in_doubt() = guest;
    }
    peers_.send(peer, packet.SerializeAsString());
  }
}

void Membership::ask_for(proto::Step step) {
  if (!std::exchange(epoch_due_, true)) step_ = std::move(step);
}

// A bound shows the time of another meeting, and a choice its people.
proto::Step Membership::told_to(std::size_t peer, proto::Step step) const {
  auto& bounds = *step.mutable_scope()->mutable_bounds();
  const auto is_foreign = [&](const auto& part) { return !concerns_(part.event(), peers_[peer].node); };
  bounds.erase(std::remove_if(bounds.begin(), bounds.end(), is_foreign), bounds.end());
  for (auto* choices : {step.mutable_scope()->mutable_inherited(), step.mutable_scope()->mutable_settled()})
    choices->erase(std::remove_if(choices->begin(), choices->end(), is_foreign), choices->end());
  return step;
}

void Membership::survey(const proto::Step& step) {
  for (Entry& entry : entries_) entry.findings.reset();
  proto::Packet packet;
  packet.set_epoch(epoch_);
  *packet.mutable_survey() = step;
  send_to_present(packet);
}

std::optional<proto::Findings> Membership::findings() const {
  if (!std::ranges::all_of(entries_, [](const Entry& entry) { return entry.findings.has_value(); }))
    return std::nullopt;
  proto::Findings all;
  for (const Entry& entry : entries_) all.MergeFrom(*entry.findings);
  return all;
}

void Membership::send_to_present(const proto::Packet& packet) {
  for (std::size_t peer = 0; peer < peers_.size(); ++peer) {
    if (entries_[peer].registered && !peers_[peer].absent) peers_.send(peer, packet.SerializeAsString());
  }
}

std::optional<std::uint64_t> Membership::issue_epoch(const FirstStep& first_step) {
  if (!epoch_due_ || unregistered_ > 0 || closed_with_ || failure_) return std::nullopt;
  // The low half tells this hub's epochs from those that a dead hub issued and nobody alive remembers.
  epoch_ = highest_epoch_ = ((highest_epoch_ >> 32U) + 1) << 32U | (incarnation_ & UINT32_MAX);
  epoch_due_ = false;
  messages_ = 0;
  unfinished_ = keyless_ = 0;
  figures_.clear();
  if (!step_ && !keeps_places_) {
    proto::Findings all;
    for (const Entry& entry : entries_) all.MergeFrom(entry.first_findings);
    step_ = first_step(std::move(all));
  }
  proto::Packet packet;
  packet.set_epoch(epoch_);
  packet.mutable_begin()->set_keeps_places(keeps_places_);
  for (std::size_t peer = 0; peer < peers_.size(); ++peer) {
    if (peers_[peer].absent) packet.mutable_begin()->add_absent(peers_[peer].node.value);
  }
  for (std::size_t peer = 0; peer < peers_.size(); ++peer) {
    if (peers_[peer].absent) continue;
    entries_[peer].done = false;
    entries_[peer].epoch_key.clear();
    ++unfinished_;
    ++keyless_;
    if (step_) *packet.mutable_begin()->mutable_step() = told_to(peer, *step_);
    packet.mutable_begin()->set_incarnation(peers_[peer].link.peer_incarnation());
    peers_.send(peer, packet.SerializeAsString());
  }
  return epoch_;
}

std::optional<std::uint64_t> Membership::messages_of_finished_run() const {
  return epoch_due_ || unfinished_ > 0 ? std::nullopt : std::optional(messages_);
}

void Membership::close(const std::string& failure, std::uint64_t settled_epoch) {
  closed_with_.emplace().set_failure(failure);
  closed_with_->set_settled_epoch(settled_epoch);
  for (std::size_t peer = 0; peer < peers_.size(); ++peer) {
    if (!peers_[peer].absent) dismiss(peer);
  }
}

void Membership::dismiss(std::size_t peer) {
  proto::Packet packet;
  proto::Close& close = *packet.mutable_close() = closed_with_.value_or(proto::Close());
  close.set_left_out(peers_[peer].absent);
  if (close.left_out()) close.set_failure("the run has gone on without this host, which stayed away too long");
  peers_.send(peer, packet.SerializeAsString());
}

bool Membership::everyone_told() const {
  for (std::size_t peer = 0; peer < peers_.size(); ++peer) {
    if (entries_[peer].registered && !peers_[peer].absent && !peers_[peer].link.drained()) return false;
  }
  return true;
}

}  // namespace almanac

#include "common/runtime/node.hpp"

#include <fmt/core.h>

#include <utility>

#include "common/runtime/sealing.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

constexpr std::size_t kHubPosition = 0;  // Among another node's peers, which are in order of number.
constexpr std::size_t kMostHeldBytes = std::size_t{512} << 20U;
// How long the hub keeps telling nodes to exit. After a failure, some may never hear it.
constexpr Duration kFarewell{10'000};
constexpr Duration kFarewellAfterFailure{2000};

// Before delivering a wave this large, a node sends what it has for its peers, so that they work at the same time.
constexpr std::size_t kLongWave = 128;

Membership::Missing rule_for_missing(const proto::NodeConfig& config, const NodeListener& listener) {
  if (config.output().supervisor() != 0) return {.advice = "If the machine is that slow, raise --timeout."};
  if (listener.settled_epoch() != 0)
    return {.advice = "This run has finished before, and that result stays. To negotiate again, start every host."};
  return {config.network().skip_missing(), "Start what is missing, raise --timeout, or use --skip-missing."};
}

double in_seconds(Duration duration) { return static_cast<double>(duration.count()) / 1000; }

}  // namespace

Node::Node(const proto::NodeConfig& config, AgentFactory& local_agents, NodeListener& listener,
           std::uint64_t incarnation, Instant now, SecretSource secret_source)
    : config_(config),
      local_agents_(local_agents),
      replanning_(local_agents.replanning()),
      listener_(listener),
      incarnation_(incarnation),
      secret_source_(std::move(secret_source)),
      peers_(config, incarnation, now),
      born_(now) {
  if (NodeId(config.node()) != kHub) return;
  membership_.emplace(
      peers_, incarnation, rule_for_missing(config, listener),
      [this](const std::string& text) { listener_.notice(text); },
      [this](std::uint32_t event, NodeId node) { return may_know_who_attends(config_, event, node); });
}

Node::Reception Node::receive(std::optional<NodeId> authenticated, std::string_view bytes, Instant now) {
  proto::Frame frame;
  if (bytes.size() > kLargestPacket || !frame.ParseFromArray(bytes.data(), static_cast<int>(bytes.size()))) {
    listener_.complaint("a frame could not be decoded");
    return {};
  }
  if (const auto why = peers_.why_foreign(frame)) return refuse_foreign(authenticated, frame, *why);
  const NodeId sender(frame.from());
  const auto peer = peers_.find(sender);
  if (!peer || authenticated.value_or(sender) != sender || peers_[*peer].relayed) {
    listener_.complaint(fmt::format("a peer claimed to be node {}, which it is not", sender.value));
    return {};
  }
  frame.has_relayed() ? take_relayed(sender, std::move(*frame.mutable_relayed()), now) : take_frame(*peer, frame, now);
  return {.sender = sender};
}

// Frames of an earlier epoch are ordinary after a restart, so one that does not open is dropped without a word.
void Node::take_relayed(NodeId sender, proto::Relayed relayed, Instant now) {
  if (membership_) return peers_.forward(sender, std::move(relayed));
  const std::optional<std::string> bytes = sender == kHub ? peers_.unwrap(relayed) : std::nullopt;
  if (proto::Frame frame; bytes && frame.ParseFromString(*bytes))
    take_frame(*peers_.find(NodeId(relayed.node())), frame, now);
}

void Node::take_frame(std::size_t peer, proto::Frame& frame, Instant now) {
  Link::Arrival arrival = peers_.receive(peer, frame, now);
  if (arrival.new_peer && peers_[peer].node == kHub) {
    refusal_.clear();
    proto::Packet packet;
    packet.mutable_enrol()->set_highest_epoch(issued_epoch_);
    packet.mutable_enrol()->set_hub_incarnation(frame.incarnation());
    if (replanning_ != nullptr) *packet.mutable_enrol()->mutable_findings() = replanning_->first_findings();
    tell_hub(packet);
  }
  for (std::string& packet : arrival.packets) take_packet(peer, std::move(packet), now);
}

Node::Reception Node::refuse_foreign(std::optional<NodeId> sender, const proto::Frame& frame, const std::string& why) {
  const auto peer = sender ? peers_.find(*sender) : std::nullopt;
  const std::string text = (peer ? peers_[*peer].name : "a peer") + ' ' + why;
  // The hub of an earlier run may be about to make way for the right one.
  if (frame.refusal() && sender == kHub && peer) refusal_ = text;
  listener_.complaint(text);
  return {.reply = frame.refusal() ? "" : peers_.refusal()};
}

void Node::take_packet(std::size_t peer, std::string bytes, Instant now) {
  constexpr std::size_t kParsedPerWireByte = 12;
  constexpr std::size_t kLargestBlock = std::size_t{4} << 20U;
  parse_block_.resize(std::clamp(kParsedPerWireByte * bytes.size() + 1024, parse_block_.size(), kLargestBlock));
  std::optional<google::protobuf::Arena> arena(std::in_place, parse_block_.data(), parse_block_.size());
  auto& packet = *google::protobuf::Arena::CreateMessage<proto::Packet>(&*arena);
  if (!packet.ParseFromString(bytes))
    return listener_.complaint("a packet from " + peers_[peer].name + " could not be decoded");

  if (packet.control_case() != proto::Packet::CONTROL_NOT_SET) {
    const proto::Packet control = packet;  // Beginning an epoch parses the held packets in the same block.
    arena.reset();
    if (membership_) return membership_->hear(peer, control);
    if (peer == kHubPosition) obey_hub(control, now);
  } else if (packet.epoch() == epoch_ && agents_ && !peers_[peer].absent) {
    agents_->accept(peer, packet);
  } else if (packet.epoch() > epoch_ && held_bytes_ + bytes.size() <= kMostHeldBytes) {
    held_bytes_ += bytes.size() + sizeof(Held);
    held_.push_back({peer, std::move(bytes)});
  }
}

void Node::obey_hub(const proto::Packet& control, Instant now) {
  if (control.has_waiting_for()) {
    listener_.notice("waiting for " + printable(control.waiting_for()));
  } else if (control.has_attendance() && control.epoch() == issued_epoch_) {
    attendance_ = control.attendance();
  } else if (control.has_survey() && control.epoch() == issued_epoch_ && step_) {
    survey_ = control.survey();
  } else if (control.has_close()) {
    listener_.hub_closed(control.close());
    failure_ = printable(control.close().failure());
    ended_ = true;
    peers_.greet(kHubPosition);
  } else if (control.has_begin() && control.begin().incarnation() == incarnation_ && control.epoch() > issued_epoch_) {
    obey_begin(control, now);
  } else if (control.has_keys() && next_secrets_ && control.epoch() == issued_epoch_) {
    take_keys(control, now);
  }
}

void Node::obey_begin(const proto::Packet& control, Instant now) {
  issued_epoch_ = control.epoch();
  keeps_places_ = control.begin().keeps_places();
  step_ = control.begin().has_step() && replanning_ != nullptr ? std::optional(control.begin().step()) : std::nullopt;
  attendance_.reset();
  survey_.reset();
  for (std::size_t peer = 0; peer < peers_.size(); ++peer) peers_[peer].absent = false;
  for (const std::uint32_t node : control.begin().absent()) {
    if (const auto peer = peers_.find(NodeId(node))) peers_[*peer].absent = true;
  }
  if (!control.begin().absent().empty())
    listener_.notice("the run goes on without " + counted(control.begin().absent_size(), "host") + " that stayed away");
  end_epoch();
  if (!config_.network().agrees_keys()) return begin(issued_epoch_, now);
  next_secrets_ = std::make_unique<EpochSecrets>(config_, secret_source_, issued_epoch_);
  proto::Packet packet;
  packet.set_epoch(issued_epoch_);
  *packet.mutable_keys() = next_secrets_->own_half();
  peers_.send(kHubPosition, packet.SerializeAsString());
}

void Node::take_keys(const proto::Packet& control, Instant now) {
  if (!next_secrets_->meet(control.keys())) return listener_.complaint("the hub's list of keys is malformed");
  secrets_ = std::move(next_secrets_);
  peers_.open_relay(*secrets_, now);
  local_agents_.take_secrets(*secrets_);
  begin(issued_epoch_, now);
}

void Node::tell_hub(proto::Packet packet) {
  packet.set_epoch(epoch_);
  peers_.send(kHubPosition, packet.SerializeAsString());
}

// `step_` is already that of the next epoch.
void Node::end_epoch() {
  messages_of_earlier_steps_ = agents_ && step_ && !step_->scope().is_first() ? messages_sent() : 0;
  agents_.reset();
}

void Node::begin_as_hub(Instant now) {
  const auto epoch = membership_->issue_epoch([this](proto::Findings findings) -> std::optional<proto::Step> {
    if (replanning_ == nullptr) return std::nullopt;
    findings.MergeFrom(replanning_->first_findings());
    return replanning_->first_step(findings, peers_.size() + 1);
  });
  if (!epoch) return;
  keeps_places_ = membership_->keeps_places();
  step_ = membership_->step();
  attendance_.reset();
  survey_.reset();
  end_epoch();
  begin(*epoch, now);
}

void Node::begin(std::uint64_t epoch, Instant now) {
  Absentees absent;
  for (std::size_t peer = 0; peer < peers_.size(); ++peer) {
    if (epoch_ != 0) peers_.greet(peer);  // A restarted listener has no route to this node until it hears from it.
    if (!peers_[peer].absent) continue;
    for (const std::uint32_t agent : config_.network().peers(static_cast<int>(peer)).agents()) absent.emplace(agent);
  }
  epoch_ = epoch;
  began_ = last_progress_ = now;
  done_ = reported_unreachable_ = false;
  if (!step_ || step_->scope().is_first()) first_step_began_ = now;
  if (!config_.has_plan() && !config_.may_be_mended() && !step_) attendance_.emplace();
  if (replanning_ != nullptr) replanning_->begin(step_);
  local_agents_.set_keeps_places(keeps_places_);
  agents_.emplace(
      config_, local_agents_.assemble(absent), epoch, [this](const std::string& text) { listener_.complaint(text); },
      listener_.observer());
  if (wound_up_ || keeps_places_) agents_->wind_up();
  agents_->start();
  held_bytes_ = 0;
  for (Held& held : std::exchange(held_, {})) take_packet(held.peer, std::move(held.packet), now);
}

bool Node::work(Instant now, const FrameSink& sink) {
  if (membership_) begin_as_hub(now);
  const auto flush = [&] {
    agents_->flush([&](std::size_t peer, std::string packet) { peers_.send(peer, std::move(packet)); });
  };
  if (agents_ && agents_->backlog() > 0 && !ended_) {
    if (agents_->backlog() >= kLongWave) {
      flush();
      peers_.transmit(now, sink);
    }
    agents_->deliver_wave();
    return true;
  }
  if (agents_) flush();
  const bool was_epoch_due = membership_ && membership_->is_epoch_due();
  note_progress(now);
  peers_.transmit(now, sink);
  return membership_ && membership_->is_epoch_due() && !was_epoch_due;
}

// Returns the last ruling, once the re-plan is over.
std::optional<proto::Ruling> Node::take_steps() {
  while (!membership_->is_epoch_due()) {
    std::optional<proto::Findings> findings = survey_ ? membership_->findings() : std::nullopt;
    if (survey_ && !findings) break;
    if (survey_) findings->MergeFrom(replanning_->answer(*std::exchange(survey_, std::nullopt)));
    proto::Step step = replanning_->next_step(findings);
    if (step.next_case() == proto::Step::NEXT_NOT_SET) return step.ruling();
    step.has_scope() ? membership_->ask_for(std::move(step)) : membership_->survey(survey_.emplace(std::move(step)));
  }
  return std::nullopt;
}

void Node::announce_attendance() {
  if (std::optional<proto::Step> step =
          step_ || replanning_ == nullptr ? std::nullopt : replanning_->first_mending_step())
    return membership_->ask_for(std::move(*step));
  const std::optional<proto::Ruling> ruling = step_ ? take_steps() : proto::Ruling();
  if (!ruling) return;
  *attendance_.emplace(listener_.attendance()).mutable_ruling() = *ruling;
  membership_->announce(*attendance_);
}

void Node::finish_epoch(Instant now) {
  proto::Packet packet;
  if (membership_ && !step_ && local_agents_.has_lost_places()) return membership_->ask_to_keep_places();
  if (membership_ && !attendance_) announce_attendance();
  if (!membership_ && survey_) {
    *packet.mutable_findings() = replanning_->answer(*std::exchange(survey_, std::nullopt));
    return tell_hub(packet);
  }
  if (!attendance_) return;
  done_ = true;
  packet.mutable_done()->set_messages(messages_sent());
  if (replanning_ != nullptr) {
    for (const std::uint64_t figure : replanning_->settle(*attendance_)) packet.mutable_done()->add_figures(figure);
  }
  try {
    listener_.agents_finished(epoch_, *attendance_);
  } catch (const std::exception& error) {
    if (membership_) return close(error.what(), now);
    packet.mutable_done()->set_failure(printable(error.what()));
  }
  if (!membership_) tell_hub(packet);
}

void Node::note_progress(Instant now) {
  if (agents_ && !done_ && !ended_ && agents_->finished()) finish_epoch(now);
  if (!membership_) return;
  if (membership_->failure()) close(*membership_->failure(), now);
  if (const auto others = membership_->messages_of_finished_run(); others && done_ && !closing_until_) {
    try {
      if (step_) replanning_->take_figures(membership_->figures());
      listener_.run_finished(epoch_, *others + messages_sent());
      close("", now);
    } catch (const std::exception& error) {
      close(error.what(), now);
    }
  }
  if (closing_until_ && (now >= *closing_until_ || membership_->everyone_told())) ended_ = true;
}

void Node::close(const std::string& failure, Instant now) {
  if (closing_until_) return;
  failure_ = failure;
  closing_until_ = now + (failure.empty() ? kFarewell : kFarewellAfterFailure);
  membership_->close(printable(failure), listener_.settled_epoch());
}

void Node::tick(Instant now) {
  peers_.check_timers();
  if (!membership_) return watch_as_member(now);
  if (!closing_until_) watch_as_hub(now);
}

void Node::watch_as_hub(Instant now) {
  membership_->check_silence(now);
  if (!agents_) return;
  const double limit = config_.settings().time_limit_seconds();
  if (limit > 0 && in_seconds(now - first_step_began_) >= limit) wind_up();
  if (std::exchange(messages_at_last_progress_, agents_->messages_sent()) != agents_->messages_sent())
    last_progress_ = now;
  // A silent or unreachable node is noticed sooner, and with a better message.
  if (const Duration stall = now - last_progress_; stall > 3 * peers_.timeout()) {
    close(fmt::format("the negotiation has stood still for {:.0f} s, waiting for {}. See the logs of their hosts.",
                      in_seconds(stall), done_ ? "the other hosts to finish" : agents_->awaited()),
          now);
  }
}

void Node::watch_as_member(Instant now) {
  const Peers::Peer& hub = peers_[kHubPosition];
  const Duration silence = now - hub.link.last_heard();
  const bool missed = hub.link.peer_incarnation() == 0 ? now - born_ > Duration(1000) : silence > peers_.timeout() / 2;
  if (!std::exchange(hub_missed_, missed) && missed) listener_.notice("waiting for " + hub.name);
  if (silence > peers_.timeout()) {
    failure_ = fmt::format("no word from {} for {:g} s. Check that it runs and can be reached, or raise --timeout.",
                           hub.name, in_seconds(peers_.timeout()));
    if (!refusal_.empty()) failure_ = refusal_;
    ended_ = true;
  }
  for (std::size_t peer = kHubPosition + 1;
       agents_ && !agents_->finished() && !reported_unreachable_ && peer < peers_.size(); ++peer) {
    if (peers_[peer].absent || now - std::max(began_, peers_[peer].link.last_heard()) <= peers_.timeout() * 3 / 2)
      continue;
    proto::Packet packet;
    packet.set_unreachable(peers_[peer].node.value);
    tell_hub(packet);
    reported_unreachable_ = true;
  }
}

void Node::wind_up() {
  wound_up_ = true;
  if (agents_) agents_->wind_up();
}

}  // namespace almanac

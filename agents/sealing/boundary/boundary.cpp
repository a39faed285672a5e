#include "agents/sealing/boundary/boundary.hpp"

#include "common/runtime/sealing.hpp"

namespace almanac {
namespace {

bool is_required(const proto::Sealing::Meeting& meeting, NodeId node, Address person) {
  return std::ranges::binary_search(attendance_of(meeting, node)->required(), person.value);
}

bool is_asked(const proto::Sealing::Meeting& meeting, NodeId node, Address person) {
  return is_required(meeting, node, person) ||
         std::ranges::binary_search(attendance_of(meeting, node)->others(), person.value);
}

// 0 if it is no message of a meeting's set-up between hosts.
std::uint32_t subject_of(const proto::Message& message) {
  return std::max(
      {message.canvass().event(), message.matches().event(), message.sums().event(), message.common_starts().event()});
}

}  // namespace

class Boundary::Gate final : public Agent {
 public:
  Gate(Boundary& boundary, const AgentFactory::Member& member) : boundary_(boundary), member_(member) {}

  void start(Outbox& out) override {
    boundary_.call(member_.address, out, [&](Agent& agent) { agent.start(out); });
  }
  void receive(Address from, const proto::Message& message, Outbox& out) override {
    boundary_.admit(from, member_.address, message, out);
  }
  bool finished() const override { return member_.agent->finished(); }
  void wind_up() override { member_.agent->wind_up(); }
  std::string awaited() const override { return member_.agent->awaited(); }

 private:
  Boundary& boundary_;
  AgentFactory::Member member_;
};

Boundary::Boundary(const proto::NodeConfig& config, const EpochSecrets* secrets,
                   std::vector<AgentFactory::Member>& members)
    : config_(config), delegate_(own_delegate(config)), matcher_(config) {
  for (AgentFactory::Member& member : members) {
    agents_[member.address] = member.agent;
    member.agent = gates_.emplace_back(std::make_unique<Gate>(*this, member)).get();
  }
  if (secrets == nullptr) return;
  const auto deliver = [this](Address from, Address event, const proto::Message& message, Outbox& out) {
    call(event, out, [&](Agent& agent) { agent.receive(from, message, out); });
  };
  host_.emplace(MeetingSetUp::Host{config, *secrets, deliver});
  for (const proto::Sealing::Meeting& meeting : config.sealing().meetings()) {
    if (!attendance_of(meeting, secrets->node())->has_required()) continue;
    if (meeting.node() == config.node()) {
      incoming_.try_emplace(Address(meeting.event()), required_hosts(meeting).size() - 1);
    } else {
      outgoing_.try_emplace(Address(meeting.event()), *secrets, meeting);
    }
  }
}

// Even an agent that throws has nothing that it sent go unseen.
void Boundary::call(Address agent, Outbox& out, const std::function<void(Agent&)>& step) {
  const std::size_t first = out.posts().size();
  out.speak_as(agent);
  std::exception_ptr failure;
  try {
    step(*agents_.at(agent));
  } catch (const ProtocolViolation&) {
    failure = std::current_exception();
  }
  for (Outbox::Draft& draft : out.take_back(first)) let_out(std::move(draft), out);
  if (failure) std::rethrow_exception(failure);
}

void Boundary::admit(Address from, Address to, const proto::Message& message, Outbox& out) {
  if (to == kSynchronizer && message.has_openings()) return matcher_.hear(from, message, out);
  if (to == delegate_ && takes_set_up(from, message, out)) return;
  demand(from != kSynchronizer || to == delegate_ || message.has_standing_time(), "that is for the delegate to say");
  if (OutgoingSums* sums = message.has_propose() ? sums_from(to, from) : nullptr) sums->note(message.propose());
  std::optional<proto::Message> revealed;
  if (!message.collision().words().empty()) {
    demand(incoming_.contains(to), "that meeting awaits no sums");
    revealed = incoming_.at(to).reveal(message);
  }
  const Address sender = from == delegate_ && to != kSynchronizer ? kSynchronizer : from;
  call(to, out, [&](Agent& agent) { agent.receive(sender, revealed ? *revealed : message, out); });
}

bool Boundary::takes_set_up(Address from, const proto::Message& message, Outbox& out) {
  if (subject_of(message) == 0) return false;
  const proto::Sealing::Meeting* meeting = sealed_meeting(config_, Address(subject_of(message)));
  demand(host_ && meeting != nullptr, "this host has nobody in that meeting");
  demand(from == kSynchronizer || from.value > config_.sealing().first_delegate(), "that is for a delegate to say");
  set_up_of(*meeting, message.pass())
      .hear_host(from == kSynchronizer ? kHub : node_of_delegate(config_, from), message, out);
  return true;
}

MeetingSetUp& Boundary::set_up_of(const proto::Sealing::Meeting& meeting, std::uint32_t pass) {
  return set_ups_.try_emplace({pass, meeting.event()}, *host_, meeting, pass).first->second;
}

OutgoingSums* Boundary::sums_from(Address person, Address event) {
  const auto found = outgoing_.find(event);
  if (found == outgoing_.end()) return nullptr;
  return is_required(*sealed_meeting(config_, event), NodeId(config_.node()), person) ? &found->second : nullptr;
}

void Boundary::let_out(Outbox::Draft draft, Outbox& out) {
  proto::Message& message = *draft.message;
  if (draft.to.front() == kSynchronizer && draft.from != delegate_) draft.to = {*delegate_};
  if (!host_) return out.post(draft);
  if (message.has_collision()) return let_out_collision(std::move(draft), out);
  if (message.has_totals()) {
    auto& words = *message.mutable_totals()->mutable_words();
    add_masks(host_->secrets, host_->secrets.present(),
              {.purpose = StreamLabel::Purpose::totals, .number = totals_sent_++},
              {words.mutable_data(), static_cast<std::size_t>(words.size())});
  }
  const proto::Sealing::Meeting* meeting =
      message.has_preferences() ? sealed_meeting(config_, draft.to.front()) : nullptr;
  const bool is_of_a_person = meeting != nullptr && is_asked(*meeting, host_->secrets.node(), draft.from);
  if (!is_of_a_person || meeting->node() == config_.node()) out.post(draft);
  if (is_of_a_person) set_up_of(*meeting, message.pass()).hear_own(draft.from, message.preferences(), out);
}

// Meetings that have no news share one Collision, so each that gets sums is given a copy.
void Boundary::let_out_collision(Outbox::Draft draft, Outbox& out) {
  const bool is_shared = draft.to.size() > 1;
  std::erase_if(draft.to, [&](Address event) {
    OutgoingSums* sums = sums_from(draft.from, event);
    if (sums == nullptr || !sums->has_figures()) return false;
    out.speak_as(draft.from);
    sums->conceal(is_shared ? out.send(event, 0) = *draft.message : *draft.message);
    return is_shared;
  });
  out.post(draft);
}

}  // namespace almanac

#include "tests/support/hostile_run.hpp"

#include <deque>

#include "agents/host/local_agents.hpp"
#include "agents/strategies/registry.hpp"
#include "agents/synchronizer/result.hpp"
#include "common/compile/apply.hpp"
#include "common/compile/steering.hpp"
#include "common/problem/rules/rules_of.hpp"
#include "common/runtime/node.hpp"
#include "launcher/engine/division/topology.hpp"
#include "tests/support/instances.hpp"

namespace almanac::test {
namespace {

enum class Blow { alter_message, add_message, alter_packet, alter_frame, raw_frame, kinds };

class HostileRun final : public NodeListener {
 public:
  explicit HostileRun(std::span<const std::uint8_t> bytes)
      : instance_(random_instance_or_days(bytes[1] % 32, {.most_people = 3, .most_meetings = 4, .most_slots = 6})),
        when_((bytes[2] + 256 * bytes[3]) % (bytes[3] < 128 ? 32 : 320)),
        hurry_(bytes[3] < 128),
        blow_(static_cast<Blow>(bytes[4] % static_cast<int>(Blow::kinds))),
        whom_(bytes[5]),
        payload_(bytes.begin() + kHostileHeader, bytes.end()) {
    const Strategy& strategy = distributed_strategies()[bytes[0] % distributed_strategies().size()];
    proto::Settings settings = request_for(std::string(strategy.name), 1).settings;
    settings.set_sealed(bytes[1] >= 160 && strategy.make_tallier != nullptr);
    const Problem problem = steered_problem_of(instance_);
    const AgentConfigs configs(problem, settings, 1);
    Partition partition(configs.address_map().agents());
    for (const Address agent : partition.ids())
      partition[agent] = NodeId(configs.address_map().is_meeting(agent) ? 1 : 0);
    const Topology topology(configs, partition, 2);
    for (const NodeId node : IdRange<NodeId>{2}) {
      configs_.push_back(topology.config_for(node, IdVector<NodeId, Site>(2), 1, Hosting().network()));
      nodes_.emplace_back(configs_.back(), local_agents_.emplace_back(configs_.back()), *this, 1 + node.value,
                          Instant(0));
      work(node);
    }
  }

  void play() {
    constexpr int kFramesAfterTheBlow = 60;
    for (int frame = 0; !frames_.empty() && frame < when_ + kFramesAfterTheBlow; ++frame) {
      auto [to, bytes] = std::move(frames_.front());
      frames_.pop_front();
      if (frame == when_) bytes = tampered(bytes);
      if (frame == (hurry_ ? 12 : when_ + kFramesAfterTheBlow / 2) && configs_[0].settings().strategy() == "market")
        nodes_[0].wind_up();
      nodes_[to.value].receive(NodeId(1 - to.value), bytes, Instant(0));
      work(to);
    }
  }

  bool agendas_are_valid() const {
    for (std::size_t person = 0; person < std::min(instance_.people.size(), local_agents_[0].owners().size());
         ++person) {
      Agenda agenda(rules_of(instance_, PersonId(person)));
      for (const auto& [id, span, room, event, standing, further_rooms] : local_agents_[0].owners()[person].agenda()) {
        const Meeting& meeting = *std::ranges::find(instance_.meetings, id, &Meeting::id);
        const Attendee& attendee = *std::ranges::find(meeting.attendees, PersonId(person), &Attendee::person);
        if (!agenda.is_free(span) || open_value(instance_, meeting, attendee, span.start) == 0) return false;
        agenda.add(span, 0);
      }
    }
    return true;
  }

  void notice(const std::string& /*text*/) override {}
  void complaint(const std::string& /*text*/) override {}
  void agents_finished(std::uint64_t /*epoch*/, const proto::Attendance& /*attendance*/) override {}
  void run_finished(std::uint64_t /*epoch*/, std::uint64_t messages) override {
    reported_schedule(solution_of(configs_[0], local_agents_[0].result(messages)));
  }

 private:
  void work(NodeId node) {
    while (nodes_[node.value].work(Instant(0),
                                   [&](NodeId to, std::string frame) { frames_.emplace_back(to, std::move(frame)); })) {
    }
  }

  // Protobuf merges messages that are joined, so the payload overrides and extends what was really said.
  std::string tampered(const std::string& bytes) const {
    if (blow_ == Blow::raw_frame) return payload_;
    if (blow_ == Blow::alter_frame) return bytes + payload_;
    proto::Frame frame;
    proto::Packet packet;
    frame.ParseFromString(bytes);
    packet.ParseFromString(frame.packet());
    if (blow_ == Blow::alter_packet || packet.parcels().empty()) {
      *frame.mutable_packet() += payload_;
      return frame.SerializeAsString();
    }
    proto::Parcel* parcel = packet.mutable_parcels(whom_ % packet.parcels_size());
    if (blow_ == Blow::add_message) parcel = &(*packet.add_parcels() = *parcel);
    proto::Message altered = parcel->message();
    if (altered.MergeFromString(payload_)) *parcel->mutable_message() = altered;
    frame.set_packet(packet.SerializeAsString());
    return frame.SerializeAsString();
  }

  Instance instance_;
  int when_;
  bool hurry_;
  Blow blow_;
  int whom_;
  std::string payload_;
  std::deque<proto::NodeConfig> configs_;
  std::deque<LocalAgents> local_agents_;
  std::deque<Node> nodes_;
  std::deque<std::pair<NodeId, std::string>> frames_;
};

}  // namespace

bool survives_hostile_input(std::span<const std::uint8_t> bytes) {
  if (bytes.size() < kHostileHeader) return true;
  const google::protobuf::LogSilencer quiet;
  HostileRun run(bytes);
  run.play();
  return run.agendas_are_valid();
}

}  // namespace almanac::test

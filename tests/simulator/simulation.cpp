#include "tests/simulator/simulation.hpp"

#include <algorithm>

namespace almanac {
namespace {

constexpr Duration kTickEvery{250};
constexpr Duration kForGood = Duration::max() / 2;

Duration up_to(Random& random, Duration most) { return Duration(random.below(most.count() + 1)); }

// TCP and CURVE keep bytes intact, so what is damaged is what a node must refuse as a whole.
std::string garbled(const std::string& bytes, Random& random) {
  proto::Frame frame;
  frame.ParseFromString(bytes);
  switch (random.below(4)) {
    case 0:
      return bytes.substr(0, bytes.size() - 1);
    case 1:
      frame.set_run(frame.run() + 1);
      break;
    case 2:
      frame.set_version(frame.version() + 1);
      break;
    default:
      frame.set_from(frame.from() + 1);
  }
  return frame.SerializeAsString();
}

}  // namespace

Simulation::Simulation(const std::vector<Process>& processes, FaultMix faults, std::uint64_t seed)
    : faults_(std::move(faults)), random_(seed) {
  for (const Process& process : processes) {
    Host& host = hosts_.emplace_back(Host{process, Random(random_())});
    host.clock_rate = 1 + faults_.clock_drift * (2 * random_.unit() - 1);
    host.clock_offset = up_to(random_, Duration(3'600'000));
    at(up_to(random_, faults_.latest_start), [this, id = NodeId(hosts_.size() - 1)] { boot(id); });
  }
}

void Simulation::take_down(NodeId node, std::uint64_t at_frame, Duration lasts) {
  faults_.incidents.push_back({Incident::Kind::crash, at_frame, lasts, node.value});
  std::ranges::stable_sort(faults_.incidents, {}, &Incident::at_frame);
}

bool Simulation::step() {
  if (agenda_.empty()) return false;
  auto next = agenda_.extract(agenda_.begin());
  now_ = next.key();
  next.mapped()();
  return true;
}

void Simulation::at(Instant time, std::function<void()> action) { agenda_.emplace(time, std::move(action)); }

Instant Simulation::clock_of(const Host& host) const {
  return host.clock_offset + Duration(static_cast<Duration::rep>(static_cast<double>(now_.count()) * host.clock_rate));
}

void Simulation::boot(NodeId id) {
  Host& host = hosts_[id];
  if (host.node || now_ < host.down_until) return;
  const Process& process = host.process;
  host.node = std::make_unique<Node>(*process.config, *process.local_agents, *process.listener, host.random() | 1U,
                                     clock_of(host), process.secret_source);
  tick(id, ++host.life);
}

void Simulation::tick(NodeId id, std::uint64_t life) {
  Host& host = hosts_[id];
  if (host.life != life || !host.node || host.node->ended()) return;
  if (now_ < host.stalled_until) return at(host.stalled_until, [this, id, life] { tick(id, life); });
  host.node->tick(clock_of(host));
  at(now_ + kTickEvery + up_to(host.random, faults_.timer_lateness), [this, id, life] { tick(id, life); });
  work(id);
}

void Simulation::work(NodeId id) {
  Host& host = hosts_[id];
  std::vector<std::pair<NodeId, std::string>> frames;
  while (host.node->work(clock_of(host),
                         [&](NodeId to, std::string frame) { frames.emplace_back(to, std::move(frame)); })) {
  }
  for (auto& [to, frame] : frames) {
    while (next_incident_ < faults_.incidents.size() && faults_.incidents[next_incident_].at_frame <= frames_) {
      strike(faults_.incidents[next_incident_++]);
    }
    if (!host.node) return;
    ++frames_;
    carry(id, to, std::move(frame));
  }
}

void Simulation::carry(NodeId from, NodeId to, std::string frame) {
  Random& random = hosts_[from].random;
  const auto happens = [&](const char* fault, bool condition) {
    if (condition) ++fired_[fault];
    return condition;
  };
  const bool cut_off = now_ < hosts_[from].mute_until || now_ < hosts_[to].deaf_until ||
                       (now_ < split_until_ && hosts_[from].far_side != hosts_[to].far_side);
  if (happens("partition", cut_off) || happens("loss", random.chance(faults_.loss))) return;
  if (from == kHub && faults_.tampering > 0) tamper(to, frame);
  if (happens("garble", random.chance(faults_.garble))) frame = garbled(frame, random);
  if (happens("repeat", random.chance(faults_.repeat))) dispatch(from, to, frame, up_to(random, Duration(8000)));
  const bool slow = happens("long delay", random.chance(faults_.long_delay));
  dispatch(from, to, std::move(frame), up_to(random, slow ? Duration(3000) : faults_.usual_delay));
}

void Simulation::tamper(NodeId& to, std::string& bytes) {
  proto::Frame frame;
  if (!frame.ParseFromString(bytes) || !frame.has_relayed()) return;
  relayed_.emplace_back(to, bytes);
  if (!random_.chance(faults_.tampering)) return;
  proto::Relayed& relayed = *frame.mutable_relayed();
  const auto any_host = [&] { return 1 + random_.below(hosts_.size() - 1); };
  switch (random_.below(6)) {
    case 0:
      ++fired_["altered"];
      relayed.mutable_box()->at(random_.below(relayed.box().size())) ^= 1;
      break;
    case 1:
      ++fired_["renumbered"];
      relayed.set_number(relayed.number() + 1);
      break;
    case 2:
      ++fired_["false sender"];
      relayed.set_node(any_host());
      break;
    case 3:
      ++fired_["misrouted"];
      to = NodeId(any_host());
      break;
    case 4:
      ++fired_["turned back"];
      relayed.set_node(std::exchange(to, NodeId(relayed.node())).value);
      break;
    default:
      ++fired_["replayed"];
      const auto& [receiver, old] = relayed_[random_.below(relayed_.size())];
      dispatch(kHub, receiver, old, Duration(0));
  }
  bytes = frame.SerializeAsString();
}

void Simulation::dispatch(NodeId from, NodeId to, std::string frame, Duration delay) {
  at(now_ + delay, [this, from, to, frame = std::move(frame), connection = hosts_[to].connection] {
    arrive(from, to, frame, connection);
  });
}

void Simulation::arrive(NodeId from, NodeId to, const std::string& frame, std::uint64_t connection) {
  Host& host = hosts_[to];
  if (!host.node || host.node->ended() || host.connection != connection) return;
  if (now_ < host.stalled_until) return dispatch(from, to, frame, host.stalled_until - now_);
  hash_ = hash_ * 1'000'003 + std::hash<std::string>{}(frame) + now_.count();
  host.node->receive(from, frame, clock_of(host));
  work(to);
}

void Simulation::strike(const Incident& incident) {
  const NodeId id(incident.node);
  Host& host = hosts_[id];
  const Instant until = now_ + incident.lasts;
  switch (incident.kind) {
    case Incident::Kind::crash:
      if (now_ < host.down_until || (host.node && host.node->ended())) return;
      host.down_until = until;
      ++fired_[id == kHub ? "hub crash" : "crash"];
      host.node.reset();
      if (incident.lasts < kForGood) at(until, [this, id] { boot(id); });
      return;
    case Incident::Kind::split:
      split_until_ = until;
      for (Host& other : hosts_) other.far_side = random_.chance(0.5);
      return;
    case Incident::Kind::isolate:
      host.deaf_until = host.mute_until = until;
      return;
    case Incident::Kind::mute:
      host.mute_until = until;
      return;
    case Incident::Kind::clog:
      return clog(incident.lasts);
    default:
      ++fired_["reconnect"];
      ++host.connection;
  }
}

void Simulation::clog(Duration lasts) {
  for (const NodeId id : hosts_.ids()) {
    if (random_.chance(0.5)) continue;
    ++fired_["stall"];
    const Instant until = now_ + lasts / 2 + up_to(random_, lasts / 2);
    at(now_ + up_to(random_, lasts / 2), [this, id, until] { hosts_[id].stalled_until = until; });
  }
}

}  // namespace almanac

#include "agents/sealing/boundary/meeting_set_up.hpp"

#include <cstring>

#include "common/runtime/sealing.hpp"

namespace almanac {

MeetingSetUp::MeetingSetUp(const Host& host, const proto::Sealing::Meeting& meeting, std::uint32_t pass)
    : host_(host),
      meeting_(meeting),
      pass_(pass),
      required_(required_hosts(meeting)),
      others_(required_),
      offers_(std::in_place, host.config, meeting, pass),
      unheard_(attendance_of(meeting, host.secrets.node())->required_size()) {
  std::erase(others_, NodeId(meeting.node()));
}

bool MeetingSetUp::lacks_a_host() const {
  return !std::ranges::all_of(required_, [&](NodeId node) { return host_.secrets.is_present(node); });
}

proto::Message& MeetingSetUp::send(const std::vector<NodeId>& hosts, Outbox& out) const {
  std::vector<Address> agents;
  agents.reserve(hosts.size());
  for (const NodeId node : hosts) agents.push_back(node == kHub ? kSynchronizer : delegate_of(host_.config, node));
  out.speak_as(delegate_of(host_.config, host_.secrets.node()));
  out.set_pass(pass_);
  return out.send(agents, 0);
}

void MeetingSetUp::hear_own(Address person, const proto::Preferences& preferences, Outbox& out) {
  if (std::ranges::binary_search(attendance_of(meeting_, host_.secrets.node())->required(), person.value)) {
    if (offers_) offers_->add(preferences);
    --unheard_;
  } else if (!runs_it()) {
    guests_.emplace_back(person, preferences);
  }
  if (runs_it() && !std::exchange(has_canvassed_, true)) canvass(out);
  advance(out);
}

// If a host that it needs has stayed away, the event aborts once all the others have offered it nothing.
void MeetingSetUp::canvass(Outbox& out) {
  if (lacks_a_host()) return take_common(std::vector<bool>(offers_->openings().size()), out);
  if (others_.empty()) return;
  const Words seed =
      stream_of(host_.secrets.own(), label(StreamLabel::Purpose::seed), sizeof(SecretKey) / sizeof(std::uint64_t));
  std::memcpy(seed_.emplace().data(), seed.data(), sizeof(SecretKey));
  proto::sealed::Canvass& canvass = *send(others_, out).mutable_canvass();
  canvass.set_event(meeting_.event());
  canvass.set_seed(seed_->data(), seed_->size());
}

void MeetingSetUp::hear_host(NodeId sender, const proto::Message& message, Outbox& out) {
  const bool is_from_its_host = sender == NodeId(meeting_.node()) && !runs_it();
  const auto is_among_others = [&](NodeId node) { return std::ranges::binary_search(others_, node); };
  if (message.has_canvass()) {
    const std::string& seed = message.canvass().seed();
    demand(is_from_its_host && is_among_others(host_.secrets.node()) && !lacks_a_host() && !has_canvassed_ &&
               seed.size() == sizeof(SecretKey),
           "it is out of turn");
    has_canvassed_ = true;
    std::ranges::copy(seed, seed_.emplace().begin());
  } else if (message.has_matches()) {
    demand(sender == kHub && order_.has_value(), "it is out of turn");
    take_common(order_->common_among(offers_->openings(), message.matches().zeros()), out);
  } else if (message.has_sums()) {
    demand(runs_it() && offers_ && is_among_others(sender) && !summed_.contains(sender), "it is out of turn");
    add_words(message.sums().words(), sums_);
    summed_.insert(sender);
    is_distorted_ = is_distorted_ || message.sums().distorted();
  } else if (sender != host_.secrets.node()) {
    const auto& starts = message.common_starts().starts();
    demand(is_from_its_host && !starts_ && std::ranges::is_sorted(starts), "it is out of turn");
    starts_.emplace(starts.begin(), starts.end());
  }
  advance(out);
}

void MeetingSetUp::advance(Outbox& out) {
  if (unheard_ == 0 && seed_) send_openings(out);
  if (unheard_ == 0 && runs_it() && others_.empty() && !starts_) take_common(offers_->openings(), out);
  if (starts_) release_guests(out);
  if (!starts_ || !offers_) return;
  if (runs_it() && summed_.size() < others_.size() && !lacks_a_host()) return;
  if (runs_it()) speak_for_others(out);
  if (runs_it() || !order_) offers_.reset();
}

void MeetingSetUp::send_openings(Outbox& out) {
  const SecretKey seed = *std::exchange(seed_, std::nullopt);
  demand(offers_.has_value(), "it is out of turn");
  Words words = order_.emplace(seed, offers_->openings().size())
                    .words_for(offers_->openings(), host_.secrets.own(), label(StreamLabel::Purpose::closing));
  add_masks(host_.secrets, required_, label(StreamLabel::Purpose::openings), words);
  proto::sealed::Openings& openings = *send({kHub}, out).mutable_openings();
  openings.set_event(meeting_.event());
  openings.mutable_words()->Assign(words.begin(), words.end());
}

void MeetingSetUp::take_common(std::vector<bool> common, Outbox& out) {
  order_.reset();
  starts_ = offers_->starts_among(common_.emplace(std::move(common)));
  std::vector<NodeId> told{host_.secrets.node()};
  for (const proto::Sealing::Attendance& host : meeting_.hosts()) {
    const bool awaits_them = !host.others().empty() && (!host.has_required() || lacks_a_host());
    if (runs_it() && awaits_them && host.node() != meeting_.node() && host_.secrets.is_present(NodeId(host.node())))
      told.emplace_back(host.node());
  }
  proto::sealed::CommonStarts& starts = *send(told, out).mutable_common_starts();
  starts.set_event(meeting_.event());
  starts.mutable_starts()->Assign(starts_->begin(), starts_->end());
  if (runs_it()) return;

  // The meeting's host knows its own masks, so they would hide nothing from it.
  Words words = offers_->sums_at(*common_);
  add_masks(host_.secrets, others_, label(StreamLabel::Purpose::preferences), words);
  proto::sealed::Sums& sums = *send({NodeId(meeting_.node())}, out).mutable_sums();
  sums.set_event(meeting_.event());
  sums.mutable_words()->Assign(words.begin(), words.end());
  sums.set_distorted(offers_->is_distorted());
}

void MeetingSetUp::release_guests(Outbox& out) {
  for (auto& [person, preferences] : std::exchange(guests_, {})) {
    restrict_to(*starts_, preferences);
    out.speak_as(person);
    out.set_pass(pass_);
    *out.send(Address(meeting_.event()), 0).mutable_preferences() = preferences;
  }
}

// Each gets an even share of the sum, which is a valid preference if each true one was.
void MeetingSetUp::speak_for_others(Outbox& out) {
  if (others_.empty()) return;
  Words left = sums_.value_or(Words());
  demand(left.size() == starts_->size(), "there is not one sum for each common start");
  std::vector<Address> people;
  for (const NodeId node : others_) {
    if (!host_.secrets.is_present(node)) continue;
    for (const std::uint32_t person : attendance_of(meeting_, node)->required()) people.emplace_back(person);
  }
  for (std::size_t nth = 0; nth < people.size(); ++nth) {
    proto::Message message;
    message.set_pass(pass_);
    proto::Preferences& preferences = *message.mutable_preferences();
    preferences.set_distorted(is_distorted_);
    preferences.mutable_starts()->Assign(starts_->begin(), starts_->end());
    for (std::uint64_t& sum : left) {
      const std::uint64_t share = sum / (people.size() - nth);
      preferences.add_values(std::min<std::uint64_t>(share, UINT32_MAX));
      sum -= share;
    }
    if (nth == 0) offers_->add_misses(*common_, preferences);
    host_.hand_over(people[nth], Address(meeting_.event()), message, out);
  }
}

}  // namespace almanac

#pragma once

#include "agents/sealing/boundary/intersection.hpp"
#include "agents/sealing/boundary/offer_table.hpp"

namespace almanac {

// One host's part in telling one meeting of its attendees' preferences, in one pass of a sealed run.
//
// 1. The meeting's host sends the other hosts of required attendees a seed (Canvass).
// 2. They and it find their common starts through the hub (Openings, Matches: see intersection.hpp).
// 3. They send it their masked sums of preferences for those (Sums). It names those starts to the hosts of optional
// attendees and pools (CommonStarts), who then speak of no others.
// 4. It hands its event Preferences that add up to the true sums, as if from each required attendee of another host. So
// the event, and every strategy, works as in a plain run.
//
// Invariant: no Preferences of a required attendee leave their host. Messages of different hosts may come in any order.
class MeetingSetUp {
 public:
  struct Host {
    const proto::NodeConfig& config;
    const EpochSecrets& secrets;
    // Gives a message to an event of this host.
    std::function<void(Address from, Address event, const proto::Message&, Outbox&)> hand_over;
  };

  // The host and the meeting must outlive it.
  MeetingSetUp(const Host& host, const proto::Sealing::Meeting& meeting, std::uint32_t pass);

  // The meeting's host has also given them to the event as they are.
  void hear_own(Address person, const proto::Preferences& preferences, Outbox& out);
  void hear_host(NodeId sender, const proto::Message& message, Outbox& out);

 private:
  bool runs_it() const { return NodeId(meeting_.node()) == host_.secrets.node(); }
  bool lacks_a_host() const;
  StreamLabel label(StreamLabel::Purpose purpose) const { return {purpose, pass_, meeting_.event()}; }
  proto::Message& send(const std::vector<NodeId>& hosts, Outbox& out) const;

  void canvass(Outbox& out);
  void advance(Outbox& out);
  void send_openings(Outbox& out);
  void take_common(std::vector<bool> common, Outbox& out);
  void release_guests(Outbox& out);
  void speak_for_others(Outbox& out);

  const Host& host_;
  const proto::Sealing::Meeting& meeting_;
  std::uint32_t pass_;
  std::vector<NodeId> required_;      // The hosts of required attendees,
  std::vector<NodeId> others_;        // and those of them that do not run the meeting.
  std::optional<OfferTable> offers_;  // Until it has served.
  int unheard_;                       // Of this host's required attendees.
  bool has_canvassed_ = false;
  std::optional<SecretKey> seed_;
  std::optional<SecretOrder> order_;  // While the hub's answer is awaited.
  std::optional<std::vector<bool>> common_;
  std::optional<std::vector<Slot>> starts_;
  std::vector<std::pair<Address, proto::Preferences>> guests_;  // Held back until the starts are known.
  std::set<NodeId> summed_;
  std::optional<Words> sums_;
  bool is_distorted_ = false;
};

}  // namespace almanac

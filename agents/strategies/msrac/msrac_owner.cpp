#include "agents/strategies/msrac/msrac.hpp"
#include "common/problem/rules/agenda.hpp"

namespace almanac {
namespace {

// Holds time for the requests that it has accepted, of which no two clash. It accepts a new one if that outranks all in
// its way or enough of a full day, and evicts those.
class MsracOwner final : public OwnerSide {
 public:
  explicit MsracOwner(const OwnerBrief& brief)
      : brief_(brief), claims_(brief.invitations.size()), held_(brief.rules()) {}

  void hear(std::size_t invitation, const proto::Message& message, Outbox& out) override {
    if (message.has_withdraw()) return release(invitation);
    const proto::msrac::Request& request = message.request();
    const Invitation& meeting = brief_.invitations[invitation];
    demand(message.has_request() && request.attempt() > claims_[invitation].attempt, "it is out of turn");
    demand(brief_.calendar.holds(request.start(), meeting.length), "the start is outside the calendar");
    release(invitation);
    claims_[invitation] = {request.attempt(), {request.importance(), request.utility()}};
    proto::msrac::Answer& answer = *out.send(meeting.event, 0).mutable_answer();
    answer.set_attempt(request.attempt());
    answer.set_accepted(!brief_.is_needed_by(meeting, request) || hold(invitation, request.start(), answer, out));
  }

  void forget(std::size_t invitation, Outbox& /*out*/) override { release(invitation); }

 private:
  struct Claim {
    std::uint32_t attempt = 0;
    std::pair<Utility, Utility> rank;
    std::optional<Slot> held;
  };

  bool hold(std::size_t invitation, Slot start, proto::msrac::Answer& answer, Outbox& out) {
    const Span span = brief_.invitations[invitation].span_at(start);
    std::vector<std::uint32_t> victims;
    const bool outranked = held_.any_clash(span, [&](const Agenda::Booking& rival) {
      victims.push_back(rival.meeting);
      return claims_[rival.meeting].rank >= claims_[invitation].rank;
    });
    if (outranked || !brief_.is_open(brief_.invitations[invitation], start)) return false;
    const auto more = held_.to_make_room(span, invitation, [&](const Agenda::Booking& rival) {
      const auto& rank = claims_[rival.meeting].rank;
      return rank < claims_[invitation].rank ? std::optional(rank.first) : std::nullopt;
    });
    if (!more) return false;
    for (const Agenda::Booking& booking : *more) victims.push_back(booking.meeting);
    for (const std::uint32_t victim : victims) {
      release(victim);
      proto::msrac::Evict& evict = *out.send(brief_.invitations[victim].event, 0).mutable_evict();
      evict.set_attempt(claims_[victim].attempt);
      evict.set_eviction(std::uint64_t{brief_.self.value} << 32U | ++evictions_);
      answer.add_evictions(evict.eviction());
    }
    held_.add(span, invitation);
    claims_[invitation].held = start;
    return true;
  }

  void release(std::size_t invitation) {
    if (const auto start = std::exchange(claims_[invitation].held, std::nullopt)) held_.remove(*start, invitation);
  }

  const OwnerBrief& brief_;
  std::vector<Claim> claims_;
  Agenda held_;
  std::uint32_t evictions_ = 0;
};

}  // namespace

std::unique_ptr<OwnerSide> make_msrac_owner(const OwnerBrief& brief) { return std::make_unique<MsracOwner>(brief); }

}  // namespace almanac

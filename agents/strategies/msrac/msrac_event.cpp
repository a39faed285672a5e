#include "agents/strategies/msrac/msrac.hpp"
#include "agents/strategies/ranking.hpp"

namespace almanac {
namespace {

// Requests its candidates one after another, best first. It moves to the next when a party refuses or evicts it, and
// never goes back. At most one request is open at a time.
class MsracEvent final : public EventSide {
 public:
  explicit MsracEvent(const EventBrief& brief)
      : brief_(brief), order_(order_of_trying(brief)), answered_(brief.parties.size()) {
    // The mean preference times the number of attendees.
    for (const Candidate& candidate : brief.candidates) importance_ += candidate.utility / std::ssize(brief.candidates);
  }

  void hear_synchronizer(const proto::Message& message, Outbox& out) override {
    demand(message.has_admit() && attempt_ == 0, "it is out of turn");
    try_next(out);
  }

  void hear_party(std::size_t party, const proto::Message& message, Outbox& out) override {
    if (message.has_answer()) {
      const proto::msrac::Answer& answer = message.answer();
      demand(unanswered_ > 0 && answer.attempt() == attempt_ && answered_[party] != attempt_, "it is out of turn");
      answered_[party] = attempt_;
      --unanswered_;
      holding_ = holding_ && answer.accepted();
      evictions_.insert(evictions_.end(), answer.evictions().begin(), answer.evictions().end());
    } else {
      demand(message.has_evict() && attempt_ > 0 && message.evict().attempt() <= attempt_, "it is out of turn");
      holding_ = holding_ && message.evict().attempt() != attempt_;
      evictions_.push_back(message.evict().eviction());
    }
    if (unanswered_ > 0) return;
    if (holding_ || attempt_ > order_.size()) return settle(out);
    try_next(out);
  }

  std::optional<Choice> conclude(const proto::Finish& /*finish*/) override {
    return holding_ ? std::optional(Choice{order_[attempt_ - 1]}) : std::nullopt;
  }

 private:
  const Candidate& attempted() const { return brief_.candidates[order_[attempt_ - 1]]; }

  void try_next(Outbox& out) {
    holding_ = ++attempt_ <= order_.size();
    if (!holding_) {
      out.send(brief_.addresses, 0).mutable_withdraw();
      return settle(out);
    }
    unanswered_ = brief_.addresses.size();
    proto::msrac::Request& request = *out.send(brief_.addresses, 0).mutable_request();
    request.set_attempt(attempt_);
    request.set_start(attempted().start);
    request.set_room(brief_.room_address(attempted()));
    request.set_importance(importance_ + attempted().bonus + brief_.terms.lead.precedence);
    request.set_utility(attempted().utility);
  }

  void settle(Outbox& out) {
    proto::msrac::Settled& settled = *out.send(kSynchronizer, 0).mutable_settled();
    settled.mutable_evictions()->Assign(evictions_.begin(), evictions_.end());
    evictions_.clear();
    if (!holding_) return;
    settled.set_start(attempted().start);
    settled.set_utility(attempted().utility);
  }

  const EventBrief& brief_;
  std::vector<std::uint32_t> order_;
  Utility importance_ = 0;
  std::uint32_t attempt_ = 0;
  std::vector<std::uint32_t> answered_;  // For each party, the last attempt that it answered.
  std::size_t unanswered_ = 0;
  bool holding_ = false;  // Nobody has refused or evicted this attempt.
  std::vector<std::uint64_t> evictions_;
};

}  // namespace

std::unique_ptr<EventSide> make_msrac_event(const EventBrief& brief) { return std::make_unique<MsracEvent>(brief); }

}  // namespace almanac

#include "agents/strategies/msrac/msrac.hpp"
#include "agents/strategies/pool_chooser.hpp"
#include "agents/strategies/ranking.hpp"

namespace almanac {
namespace {

// Requests its candidates one after another, best first. It moves to the next when a party refuses or evicts it, and
// never goes back. If that party was only chosen from a pool, it first tries the same start with another. At most one
// request is open at a time.
class MsracEvent final : public EventSide {
 public:
  explicit MsracEvent(const EventBrief& brief)
      : brief_(brief), order_(order_of_trying(brief)), answered_(brief.parties.size()), pools_(brief) {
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
      if (!answer.accepted()) lose(party);
      evictions_.insert(evictions_.end(), answer.evictions().begin(), answer.evictions().end());
    } else {
      demand(message.has_evict() && attempt_ > 0 && message.evict().attempt() <= attempt_, "it is out of turn");
      if (message.evict().attempt() == attempt_ && position_ < order_.size()) lose(party);
      evictions_.push_back(message.evict().eviction());
    }
    if (unanswered_ > 0) return;
    if (holding_ || position_ == order_.size()) return settle(out);
    try_next(out);
  }

  std::optional<Choice> conclude(const proto::Finish& /*finish*/) override {
    return holding_ ? std::optional(Choice{order_[position_]}) : std::nullopt;
  }
  std::vector<std::size_t> chosen(const proto::Finish& /*finish*/) const override { return chosen_; }

 private:
  const Candidate& attempted() const { return brief_.candidates[order_[position_]]; }

  void lose(std::size_t party) {
    holding_ = false;
    const bool is_member = brief_.parties[party].role == Role::member;
    if (is_member) pools_.note_refusal(party, attempted().start);
    is_spent_ = is_spent_ || !is_member || !pools_.has_enough_at(attempted().start);
  }

  void try_next(Outbox& out) {
    ++attempt_;
    position_ += std::exchange(is_spent_, false) ? 1 : 0;
    holding_ = position_ < order_.size();
    if (!holding_) {
      out.send(brief_.addresses, 0).mutable_withdraw();
      return settle(out);
    }
    unanswered_ = brief_.addresses.size();
    proto::msrac::Request& request = *out.send(brief_.addresses, 0).mutable_request();
    request.set_attempt(attempt_);
    request.set_start(attempted().start);
    request.set_room(brief_.room_address(attempted()));
    chosen_ = pools_.best_at(attempted().start);
    for (const std::size_t party : chosen_) request.add_chosen(brief_.addresses[party].value);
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
  std::size_t position_ = 0;  // In `order_`.
  bool is_spent_ = false;     // The candidate there is lost for good.
  PoolChooser pools_;
  std::vector<std::size_t> chosen_;
};

}  // namespace

std::unique_ptr<EventSide> make_msrac_event(const EventBrief& brief) { return std::make_unique<MsracEvent>(brief); }

}  // namespace almanac

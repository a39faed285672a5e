#include "agents/strategies/market/market_owner.hpp"

#include <tuple>

#include "agents/strategies/market/market.hpp"

namespace almanac::market {

MarketOwner::MarketOwner(const OwnerBrief& brief)
    : RoundOwner(brief),
      accounts_(brief.invitations.size()),
      pricing_rounds_(std::make_unique<OwnerPricing>(brief)),
      held_(brief.rules()),
      kept_(brief.rules()),
      wanted_(brief.rules()) {
  for (std::size_t i = 0; i < accounts_.size(); ++i) accounts_[i].guest = brief.invitations[i].role == Role::optional;
}

void MarketOwner::note(std::size_t invitation, const proto::Propose& proposal) {
  Account& account = accounts_[invitation];
  demand(!proposal.alone(), "all events trade together");
  if (proposal.has_demand()) {
    demand(!trading_ && proposal.intent() == proto::Propose::NOTHING, "the pricing is over");
    pricing_rounds_->hear(invitation, proposal.demand());
    if (!proposal.demand().starts().empty()) account.token = proposal.demand().token();
    return;
  }
  const proto::market::Position& position = proposal.position();
  demand(proposal.has_position() && position.stake() >= 0 && position.stake() <= kMostStake,
         "the position is missing or out of range");
  trading_ = true;
  account.stake = std::max<Utility>(1, position.stake());
  account.bid = position.bid();
  account.wanted = proposal.intent() == proto::Propose::ACQUIRE ? proposal.start() : kNone;
  account.kept_news = position.kept();
  account.restores = position.restore();
  account.holds = position.holds();
}

void MarketOwner::note(std::size_t invitation, const proto::Decision& decision) {
  demand(!decision.rests(), "no event rests in the market");
  if (decision.verdict() != proto::Decision::ACQUIRE) return;
  Account& account = accounts_[invitation];
  demand(account.wanted == kNone || account.granted || account.guest, "that bid did not lead");
  account.moves = true;
  account.destination = account.granted ? account.wanted : kNone;
  movers_.push_back(invitation);
}

void MarketOwner::answer(std::span<const std::uint32_t> /*proposers*/, Answers& answers) {
  if (!trading_) return pricing_rounds_->answer(points_, answers);
  pricing_rounds_.reset();
  if (!movers_.empty()) apply_moves();
  apply_positions();
  for (std::uint32_t invitation = 0; invitation < accounts_.size(); ++invitation) {
    Account& account = accounts_[invitation];
    if (std::exchange(account.dropped, false)) answers.to(invitation).mutable_news()->set_dropped(true);
    if (account.held != account.told ||
        (account.held != kNone && !account.guest && account.stake != account.told_stake))
      announce(invitation, answers);
    if (account.held == kNone || account.held == account.kept) continue;
    kept_.for_each_clash(span_of(invitation, account.held), [&](const Agenda::Booking& entry) {
      if (entry.meeting != invitation)
        answers.to(invitation).mutable_news()->add_in_the_way(accounts_[entry.meeting].token);
    });
  }
  judge_bids(answers);
}

void MarketOwner::hold(std::uint32_t invitation, Slot start) {
  Slot& held = accounts_[invitation].held;
  if (held == start) return;
  if (held != kNone) held_.remove(held, invitation);
  if (start != kNone) held_.add(span_of(invitation, start), invitation);
  held = start;
}

// All leave before any arrives. Bids that led do not clash; invitations as a guest get what time is left.
void MarketOwner::apply_moves() {
  std::ranges::sort(movers_, {}, [&](std::uint32_t mover) { return std::pair(accounts_[mover].guest, mover); });
  for (const std::uint32_t mover : movers_) hold(mover, kNone);
  for (const std::uint32_t mover : movers_) {
    if (accounts_[mover].destination != kNone) move_in(mover);
  }
  for (const std::uint32_t mover : movers_) accounts_[mover].moves = false;
  movers_.clear();
}

void MarketOwner::move_in(std::uint32_t invitation) {
  Account& account = accounts_[invitation];
  const Span span = span_of(invitation, account.destination);
  const auto stays = [&](const Agenda::Booking& entry) {
    return !accounts_[entry.meeting].guest || accounts_[entry.meeting].moves;
  };
  if (account.guest && held_.any_clash(span, stays)) {
    account.dropped = true;
    return;
  }
  for (std::uint32_t victim = 0;
       held_.any_clash(span, [&](const Agenda::Booking& entry) { return victim = entry.meeting, true; });) {
    hold(victim, kNone);
    accounts_[victim].dropped = true;
  }
  hold(invitation, account.destination);
}

void MarketOwner::apply_positions() {
  for (std::uint32_t invitation = 0; invitation < accounts_.size(); ++invitation) {
    Account& account = accounts_[invitation];
    if (account.kept_news != proto::market::Position::UNCHANGED) {
      if (account.kept != kNone) kept_.remove(account.kept, invitation);
      account.kept = account.kept_news == proto::market::Position::LAST_HOLD ? account.told : kNone;
      if (account.kept != kNone) kept_.add(span_of(invitation, account.kept), invitation);
    }
    if (account.restores || !account.holds) {
      hold(invitation, account.holds ? account.kept : kNone);
      account.dropped = false;
    }
  }
}

template <class Visitor>
void MarketOwner::for_each_neighbour(std::uint32_t invitation, Slot start, Visitor&& visit) {
  if (start != kNone) points_.for_each_near(span_of(invitation, start), invitation, visit);
}

void MarketOwner::announce(std::uint32_t invitation, Answers& answers) {
  Account& account = accounts_[invitation];
  account.told_stake = account.stake;
  if (account.held == account.told) {
    return for_each_neighbour(invitation, account.held, [&](std::uint32_t other) {
      proto::market::News& news = *answers.to(other).mutable_news();
      news.add_restaked(account.token);
      news.add_restaked(account.stake);
    });
  }
  for_each_neighbour(invitation, std::exchange(account.told, account.held),
                     [&](std::uint32_t other) { answers.to(other).mutable_news()->add_gone(account.token); });
  const Invitation& meeting = brief().invitations[invitation];
  const Utility stake = account.guest ? std::max<Utility>(1, value_at(meeting.released, account.held)) : account.stake;
  for_each_neighbour(invitation, account.held, [&](std::uint32_t other) {
    const Invitation& blocked = brief().invitations[other];
    const auto [first, last] =
        held_.rules().starts_blocked_by(meeting.span_at(account.held), blocked.length, blocked.location);
    proto::market::Block& block = *answers.to(other).mutable_news()->add_blocks();
    block.set_token(account.token);
    block.set_first(first);
    block.set_last(last);
    block.set_stake(stake);
    block.set_soft(account.guest);
  });
}

void MarketOwner::judge_bids(Answers& answers) {
  wanted_.clear();
  for (std::uint32_t invitation = 0; invitation < accounts_.size(); ++invitation) {
    Account& account = accounts_[invitation];
    if (account.wanted == kNone) continue;
    account.granted = brief().is_open(brief().invitations[invitation], account.wanted);
    if (!account.granted) answers.to(invitation).set_status(proto::Collision::TAKEN);
    if (account.granted && !account.guest) wanted_.append(span_of(invitation, account.wanted), invitation);
  }
  if (wanted_.bookings().size() < 2) return;
  wanted_.sort();
  const auto rank = [&](std::uint32_t invitation) {
    return std::tuple(!accounts_[invitation].holds, accounts_[invitation].bid, accounts_[invitation].token, invitation);
  };
  for (const Agenda::Booking& bid : wanted_.bookings()) {
    if (!wanted_.any_clash(bid.span,
                           [&](const Agenda::Booking& rival) { return rank(rival.meeting) > rank(bid.meeting); }))
      continue;
    accounts_[bid.meeting].granted = false;
    answers.to(bid.meeting).set_status(proto::Collision::CONTESTED);
  }
}

}  // namespace almanac::market

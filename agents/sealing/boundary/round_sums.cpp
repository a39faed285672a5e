#include "agents/sealing/boundary/round_sums.hpp"

#include "agents/strategies/market/market.hpp"
#include "common/runtime/sealing.hpp"

namespace almanac {
namespace {

bool are_all_zero(std::span<const std::uint64_t> words) { return std::ranges::count(words, 0) == std::ssize(words); }

}  // namespace

OutgoingSums::OutgoingSums(const EpochSecrets& secrets, const proto::Sealing::Meeting& meeting)
    : secrets_(secrets),
      event_(meeting.event()),
      ring_(required_hosts(meeting)),
      attendees_(attendance_of(meeting, secrets.node())->required_size()) {
  std::erase(ring_, NodeId(meeting.node()));
}

void OutgoingSums::note(const proto::Propose& proposal) {
  if (heard_ > 0) return;  // Each attendee gets the same, and one has answered it.
  kind_ = proposal.position().has_days() ? Kind::day_costs : Kind::none;
  if (!proposal.has_demand()) return;
  kind_ = Kind::prices;
  sums_.assign(proposal.demand().shares_size() + 1, 0);
}

void OutgoingSums::take_out(proto::market::Prices& prices) {
  demand(std::max(prices.starts_size(), prices.days_size()) < std::ssize(sums_), "the proposals differ");
  for (int nth = 0; nth < prices.starts_size(); ++nth) sums_[nth] += prices.starts(nth);
  for (int nth = 0; nth < prices.days_size(); ++nth) sums_[nth] += prices.days(nth);
  sums_.back() += prices.days().empty() ? 0 : 1;
  prices.Clear();
}

// What a full day would drop stays, like the other meetings that are in the way.
void OutgoingSums::take_out(proto::market::News& news) {
  demand(!sums_.empty(), "pricing comes first");
  auto& runs = *news.mutable_day_costs();
  for (proto::market::DayCosts& run : runs) {
    demand(run.from_nth() + run.discomfort().size() + 0U < sums_.size(), "the proposals differ");
    std::uint64_t* sum = sums_.data() + run.from_nth();
    for (Utility& change : *run.mutable_discomfort()) *sum++ += std::exchange(change, 0);
  }
  runs.erase(std::remove_if(runs.begin(), runs.end(), [](const auto& run) { return run.evictions().empty(); }),
             runs.end());
  sums_.back() += news.keeping_cost();
  news.clear_keeping_cost();
}

void OutgoingSums::conceal(proto::Message& message) {
  proto::Collision& collision = *message.mutable_collision();
  kind_ == Kind::prices ? take_out(*collision.mutable_prices()) : take_out(*collision.mutable_news());
  if (++heard_ < attendees_) return;
  heard_ = 0;
  // A host that is alone has no masks, and so need not say that nothing has changed.
  if (ring_.size() == 1 && are_all_zero(sums_)) return;
  add_masks(secrets_, ring_, {StreamLabel::Purpose::round, message.pass(), event_, message.round()}, sums_);
  collision.mutable_words()->Assign(sums_.begin(), sums_.end());
  std::ranges::fill(sums_, 0);
}

std::optional<proto::Message> IncomingSums::reveal(const proto::Message& message) {
  add_words(message.collision().words(), sums_);
  if (++heard_ < hosts_) return std::nullopt;
  heard_ = 0;
  const Words sums = *std::exchange(sums_, std::nullopt);
  const std::span by_start(sums.data(), sums.size() - 1);
  proto::Message revealed = message;
  proto::Collision& collision = *revealed.mutable_collision();
  collision.clear_words();
  if (collision.has_prices()) {
    proto::market::Prices& prices = *collision.mutable_prices();
    (sums.back() != 0 ? prices.mutable_days() : prices.mutable_starts())->Assign(by_start.begin(), by_start.end());
    for (Utility& price : *prices.mutable_starts()) price = std::min(price, market::kMostPrice);
    return revealed;
  }
  collision.mutable_news()->set_keeping_cost(static_cast<Utility>(sums.back()));
  if (!are_all_zero(by_start))
    collision.mutable_news()->add_day_costs()->mutable_discomfort()->Assign(by_start.begin(), by_start.end());
  return revealed;
}

}  // namespace almanac

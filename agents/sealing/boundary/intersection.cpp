#include "agents/sealing/boundary/intersection.hpp"

#include <numeric>

#include "common/runtime/sealing.hpp"

namespace almanac {
namespace {

constexpr std::size_t kWordsInPlace = 2;

std::size_t bytes_for(std::size_t bits) { return (bits + CHAR_BIT - 1) / CHAR_BIT; }

}  // namespace

// Fisher and Yates. The remainder of a 64-bit word is as good as uniform for these sizes.
SecretOrder::SecretOrder(const SecretKey& seed, std::size_t positions) : order_(2 * positions) {
  const Words draws = stream_of(seed, {StreamLabel::Purpose::order}, order_.size() + 1);
  std::iota(order_.begin(), order_.end(), 0);
  for (std::size_t left = order_.size(); left > 1; --left) std::swap(order_[left - 1], order_[draws[left] % left]);
  open_dummies_ = draws.front() % (positions + 1);
}

bool SecretOrder::is_open_at(const std::vector<bool>& is_open, std::size_t place) const {
  const std::size_t position = order_[place];
  return position < is_open.size() ? is_open[position] : position - is_open.size() < open_dummies_;
}

Words SecretOrder::words_for(const std::vector<bool>& is_open, const SecretKey& closing,
                             const StreamLabel& label) const {
  Words words = stream_of(closing, label, kWordsInPlace * order_.size());
  for (std::size_t place = 0; place < order_.size(); ++place) {
    if (is_open_at(is_open, place))
      std::ranges::fill(std::span(words).subspan(kWordsInPlace * place, kWordsInPlace), 0);
  }
  return words;
}

std::vector<bool> SecretOrder::common_among(const std::vector<bool>& is_open, const std::string& zeros) const {
  demand(zeros.size() == bytes_for(order_.size()), "there is not one bit for each word");
  std::vector<bool> common(is_open.size());
  for (std::size_t place = 0; place < order_.size(); ++place) {
    const bool is_zero = (static_cast<unsigned char>(zeros[place / CHAR_BIT]) >> place % CHAR_BIT & 1U) != 0;
    const bool is_real = order_[place] < common.size();
    demand(is_zero == is_open_at(is_open, place) || (is_real && !is_zero), "the masks have not cancelled");
    if (is_real) common[order_[place]] = is_zero;
  }
  return common;
}

void Matcher::hear(Address delegate, const proto::Message& message, Outbox& out) {
  const proto::sealed::Openings& openings = message.openings();
  const proto::Sealing::Meeting* meeting = sealed_meeting(config_, Address(openings.event()));
  demand(meeting != nullptr && message.pass() <= config_.passes().size() + 0U, "there is no such meeting");
  const std::vector<NodeId> hosts = required_hosts(*meeting);
  const NodeId sender = node_of_delegate(config_, delegate);
  Search& search = searches_[{message.pass(), openings.event()}];
  demand(std::ranges::binary_search(hosts, sender) && !search.heard.contains(sender), "it is out of turn");
  add_words(openings.words(), search.sums);
  search.heard.insert(sender);
  if (search.heard.size() < hosts.size()) return;

  const Words sums = *std::exchange(search.sums, std::nullopt);
  std::vector<unsigned char> zeros(bytes_for(sums.size() / kWordsInPlace));
  for (std::size_t place = 0; place < sums.size() / kWordsInPlace; ++place) {
    if ((sums[kWordsInPlace * place] | sums[kWordsInPlace * place + 1]) == 0)
      zeros[place / CHAR_BIT] |= 1U << place % CHAR_BIT;
  }
  std::vector<Address> delegates;
  delegates.reserve(hosts.size());
  for (const NodeId host : hosts) delegates.push_back(delegate_of(config_, host));
  out.set_pass(message.pass());
  proto::sealed::Matches& matches = *out.send(delegates, 0).mutable_matches();
  matches.set_event(openings.event());
  matches.set_zeros(std::string(zeros.begin(), zeros.end()));
}

}  // namespace almanac

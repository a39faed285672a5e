#pragma once

#include "agents/strategies/totals.hpp"
#include "common/runtime/epoch_secrets.hpp"

// Pairwise masks, after Bonawitz and others, "Practical Secure Aggregation" (CCS 2017). Two hosts expand the key that
// they share into a stream of words. One adds it and the other subtracts it, so it is gone from the sum over all hosts,
// and each host's own words look random to anyone who lacks one of its keys.
namespace almanac {

// What a stream is for. Within an epoch, no key is expanded twice under one label: that would give the difference of
// two secrets away.
struct StreamLabel {
  enum class Purpose : std::uint32_t { seed, order, closing, openings, preferences, round, totals, figures };

  Purpose purpose = Purpose::seed;
  std::uint32_t pass = 0;
  std::uint32_t event = 0;
  std::uint32_t number = 0;
};

// XChaCha20, with the label as its nonce.
Words stream_of(const SecretKey& key, const StreamLabel& label, std::size_t count);

// `ring` has all hosts whose words will be added, ascending, this one among them. Each pairs with its two nearest
// neighbours on either side, so it takes four hosts and the receiver to unmask a fifth.
void add_masks(const EpochSecrets& secrets, std::span<const NodeId> ring, const StreamLabel& label,
               std::span<std::uint64_t> words);

// For the receiver. Throws ProtocolViolation if they differ in number from the sums so far.
void add_words(const google::protobuf::RepeatedField<std::uint64_t>& words, std::optional<Words>& sums);

}  // namespace almanac

#include "agents/sealing/boundary/masks.hpp"

#include <endian.h>
#include <sodium.h>

namespace almanac {

Words stream_of(const SecretKey& key, const StreamLabel& label, std::size_t count) {
  const std::array<std::uint32_t, crypto_stream_xchacha20_NONCEBYTES / sizeof(std::uint32_t)> nonce{
      htole32(static_cast<std::uint32_t>(label.purpose)), htole32(label.pass), htole32(label.event),
      htole32(label.number)};
  Words words(count);
  if (count == 0) return words;
  crypto_stream_xchacha20(reinterpret_cast<unsigned char*>(words.data()), count * sizeof(std::uint64_t),
                          reinterpret_cast<const unsigned char*>(nonce.data()), key.data());
  for (std::uint64_t& word : words) word = le64toh(word);
  return words;
}

void add_masks(const EpochSecrets& secrets, std::span<const NodeId> ring, const StreamLabel& label,
               std::span<std::uint64_t> words) {
  constexpr std::size_t kReach = 2;
  const std::size_t own = std::ranges::lower_bound(ring, secrets.node()) - ring.begin();
  for (std::size_t step = 1; step < ring.size(); ++step) {
    if (std::min(step, ring.size() - step) > kReach) continue;
    const NodeId other = ring[(own + step) % ring.size()];
    const Words mask = stream_of(secrets.shared_with(other).masking, label, words.size());
    const std::uint64_t sign = secrets.node() < other ? 1 : UINT64_MAX;
    for (std::size_t nth = 0; nth < words.size(); ++nth) words[nth] += sign * mask[nth];
  }
}

void add_words(const google::protobuf::RepeatedField<std::uint64_t>& words, std::optional<Words>& sums) {
  if (!sums) sums.emplace(words.size());
  demand(words.size() == std::ssize(*sums), "the hosts' words differ in number");
  std::ranges::transform(*sums, words, sums->begin(), std::plus());
}

}  // namespace almanac

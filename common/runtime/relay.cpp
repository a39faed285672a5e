#include "common/runtime/relay.hpp"

#include <sodium.h>

#include <algorithm>
#include <bit>

namespace almanac {
namespace {

constexpr std::size_t kTagBytes = crypto_aead_chacha20poly1305_ietf_ABYTES;
constexpr std::size_t kSmallestPadding = 256;
constexpr std::size_t kLargestPadding = std::size_t{32} << 10U;

std::array<unsigned char, crypto_aead_chacha20poly1305_ietf_NPUBBYTES> nonce_for(std::uint64_t number) {
  std::array<unsigned char, crypto_aead_chacha20poly1305_ietf_NPUBBYTES> nonce{};
  for (std::size_t byte = 0; byte < sizeof number; ++byte) nonce.at(byte) = number >> (8 * byte) & 0xFFU;
  return nonce;
}

unsigned char* writable(std::string& text) { return reinterpret_cast<unsigned char*>(text.data()); }

}  // namespace

proto::Relayed Relay::wrap(NodeId to, std::string frame) {
  const std::size_t size = frame.size();
  const std::size_t block = hides_sizes_ ? std::clamp(std::bit_ceil(size + 1), kSmallestPadding, kLargestPadding) : 1;
  // ISO/IEC 7816-4. sodium_pad would do the same in constant time, which is slow, and the size is no secret here.
  frame += '\x80';
  const std::size_t padded = (size / block + 1) * block;
  frame.resize(padded + kTagBytes);
  proto::Relayed relayed;
  relayed.set_node(to.value);
  relayed.set_number(++wrapped_[to]);
  crypto_aead_chacha20poly1305_ietf_encrypt(writable(frame), nullptr, writable(frame), padded, nullptr, 0, nullptr,
                                            nonce_for(relayed.number()).data(),
                                            secrets_.shared_with(to).sending.data());
  relayed.set_box(std::move(frame));
  return relayed;
}

std::optional<std::string> Relay::unwrap(const proto::Relayed& relayed) const {
  std::string frame = relayed.box();
  if (!reaches(NodeId(relayed.node())) ||
      crypto_aead_chacha20poly1305_ietf_decrypt(writable(frame), nullptr, nullptr, writable(frame), frame.size(),
                                                nullptr, 0, nonce_for(relayed.number()).data(),
                                                secrets_.shared_with(NodeId(relayed.node())).receiving.data()) != 0)
    return std::nullopt;
  frame.resize(frame.size() - kTagBytes);
  const std::size_t end = frame.find_last_not_of('\0');
  if (end == std::string::npos) return std::nullopt;
  frame.resize(end);
  return frame;
}

}  // namespace almanac

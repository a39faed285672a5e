#include "common/runtime/epoch_secrets.hpp"

#include <fmt/core.h>
#include <sodium.h>

#include "common/support/errors.hpp"
#include "common/support/random.hpp"

namespace almanac {
namespace {

const unsigned char* bytes_of(const std::string& text) { return reinterpret_cast<const unsigned char*>(text.data()); }

SecretKey keyed_hash(std::span<const unsigned char> key, const std::string& text) {
  SecretKey hash;
  crypto_generichash(hash.data(), hash.size(), bytes_of(text), text.size(), key.data(), key.size());
  return hash;
}

}  // namespace

void system_entropy(std::span<unsigned char> bytes) { randombytes_buf(bytes.data(), bytes.size()); }

EpochSecrets::EpochSecrets(const proto::NodeConfig& config, const SecretSource& source, std::uint64_t epoch)
    : config_(config), epoch_(epoch) {
  start_sodium();
  if (!source.host_key) throw RunError("this run needs the host's secret key. Add --key FILE.");
  std::copy_n(source.host_key->secret_key.begin(), lasting_.secret.size(), lasting_.secret.begin());
  source.entropy(fresh_.secret);
  for (KeyPair* pair : {&lasting_, &fresh_}) crypto_scalarmult_base(pair->half.data(), pair->secret.data());
}

EpochSecrets::~EpochSecrets() {
  for (SecretKey* key : {&lasting_.secret, &fresh_.secret, &own_}) sodium_memzero(key->data(), key->size());
  for (auto& [other, keys] : shared_) sodium_memzero(&keys, sizeof keys);
}

proto::EpochKeys EpochSecrets::own_half() const {
  proto::EpochKeys message;
  proto::EpochKeys::Key& key = *message.add_keys();
  key.set_node(config_.node());
  key.set_public_key(fresh_.half.data(), fresh_.half.size());
  return message;
}

bool EpochSecrets::meet(const proto::EpochKeys& all) {
  std::map<NodeId, std::string> halves;
  std::string joined_halves;
  for (const proto::EpochKeys::Key& key : all.keys()) {
    if (key.public_key().size() != fresh_.half.size() || NodeId(key.node()) == kHub) return false;
    joined_halves += halves[NodeId(key.node())] = key.public_key();
  }
  if (halves[node()] != own_half().keys(0).public_key()) return false;
  halves_ = std::move(halves);
  for (const auto& [other, half] : halves_) present_.push_back(other);
  own_ = keyed_hash(fresh_.secret, "almanac own " + joined_halves);
  return true;
}

std::optional<std::string> EpochSecrets::lasting_key_of(NodeId other) const {
  if (other.value < config_.sealing().hosts().size() + 0U)
    return decode_key(config_.sealing().hosts(static_cast<int>(other.value)).public_key());
  const auto peer = std::ranges::find(config_.network().peers(), other.value, &proto::Network::Peer::node);
  return peer == config_.network().peers().end() ? std::nullopt : decode_key(peer->public_key());
}

const EpochSecrets::Shared& EpochSecrets::shared_with(NodeId other) const {
  if (const auto known = shared_.find(other); known != shared_.end()) return known->second;
  const bool is_client = node() < other;
  // Of each direction, the lasting exchange's key and then the fresh one's.
  std::array<unsigned char, 2 * crypto_kx_SESSIONKEYBYTES> inward{};
  std::array<unsigned char, 2 * crypto_kx_SESSIONKEYBYTES> outward{};
  const auto exchange = [&](const KeyPair& mine, const std::string& theirs, std::size_t at) {
    return (is_client ? crypto_kx_client_session_keys : crypto_kx_server_session_keys)(
               &inward.at(at), &outward.at(at), mine.half.data(), mine.secret.data(), bytes_of(theirs)) == 0;
  };
  const std::optional<std::string> lasting = lasting_key_of(other);
  if (!lasting || !is_present(other) || !exchange(lasting_, *lasting, 0) ||
      !exchange(fresh_, halves_.at(other), crypto_kx_SESSIONKEYBYTES)) {
    throw RunError(
        "no key can be agreed with host number {}. Check its public key in the hosts file, and deploy again.",
        other.value + 1);
  }
  const std::string context = fmt::format(" {} {}", config_.run(), epoch_);
  return shared_[other] = {keyed_hash(outward, "almanac relay" + context),
                           keyed_hash(inward, "almanac relay" + context),
                           keyed_hash(is_client ? outward : inward, "almanac masks" + context)};
}

}  // namespace almanac

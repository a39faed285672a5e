#include "common/runtime/keys.hpp"

#include <sodium.h>

#include "common/formats/json/json_field.hpp"
#include "common/formats/json/json_writer.hpp"
#include "common/support/errors.hpp"
#include "common/support/random.hpp"

namespace almanac {
namespace {

constexpr int kKeyFileVersion = 1;
constexpr std::size_t kKeyBytes = crypto_scalarmult_BYTES;

unsigned char* as_bytes(std::string& text) { return reinterpret_cast<unsigned char*>(text.data()); }

std::string encode_key(std::string key) {
  std::string digits(2 * key.size() + 1, '\0');
  return sodium_bin2hex(digits.data(), digits.size(), as_bytes(key), key.size());
}

}  // namespace

HostKey HostKey::generate() {
  HostKey host_key{std::string(kKeyBytes, '\0'), random_id()};
  randombytes_buf(host_key.secret_key.data(), kKeyBytes);
  return host_key;
}

// The parser's own message is not passed on, since it could quote the secret.
HostKey HostKey::read(const Path& path, const NoticeSink& notice) {
  constexpr std::size_t kLargestKeyFile = std::size_t{16} << 20U;
  const SourceText source = read_source(path, kLargestKeyFile);
  if (decode_key(std::string(trimmed(source.text))))
    throw InputError("{}: this is the public half of a key. Give the file that `launcher keygen --output` wrote.",
                     shown(path));
  using std::filesystem::perms;
  if (is_regular_file(path) && (status(path).permissions() & (perms::group_all | perms::others_all)) != perms::none) {
    notice(fmt::format("{}: other users may be able to read this secret key. Run chmod 600 on it.", shown(path)));
  }
  try {
    const JsonNode tree = parse_json(source);
    const JsonField root(source, tree);
    root.get("version").check_version(kKeyFileVersion);
    HostKey host_key{decode_key(root.get("secret_key").string()).value_or(""), root.get("secret_seed").count()};
    if (const auto kept = root.find("kept_seeds")) {
      kept->for_each(
          [&](const JsonField& item) { host_key.kept_seeds[item.get("person").string()] = item.get("seed").count(); });
    }
    if (!host_key.secret_key.empty()) return host_key;
  } catch (const InputError&) {  // The error below stands for all.
  }
  throw InputError(
      "{}: this is not a key file of version {}. Give the file that `launcher keygen` or `launcher deploy` wrote.",
      shown(path), kKeyFileVersion);
}

void HostKey::write(const Path& path) const {
  JsonWriter json;
  json.begin_object().field("version", kKeyFileVersion).field("public_key", public_key());
  json.new_line(1).field("secret_key", encode_key(secret_key)).field("secret_seed", secret_seed);
  const auto add = [&](const auto& kept) {
    json.begin_object().field("person", kept.first).field("seed", kept.second).end_object();
  };
  if (!kept_seeds.empty()) json.new_line(1).key("kept_seeds").list(kept_seeds, add, 2);
  write_file(path, json.end_object().take_line(), Access::owner_only);
}

std::string HostKey::public_key() const {
  std::string secret = secret_key;
  std::string key(kKeyBytes, '\0');
  if (crypto_scalarmult_base(as_bytes(key), as_bytes(secret)) != 0)
    throw RunError("the secret key is unusable. Make a new one.");
  return encode_key(key);
}

std::uint64_t HostKey::noise_seed(const std::string& person) const {
  return kept_seeds.contains(person) ? kept_seeds.at(person) : derive_seed(secret_seed, "person", person);
}

std::optional<std::string> decode_key(std::string_view digits) {
  std::string key(kKeyBytes, '\0');
  if (digits.size() != 2 * kKeyBytes ||
      sodium_hex2bin(as_bytes(key), kKeyBytes, digits.data(), digits.size(), nullptr, nullptr, nullptr) != 0)
    return std::nullopt;
  return key;
}

}  // namespace almanac

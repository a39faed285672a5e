#include "common/formats/bundles/key_file.hpp"

#include "common/formats/json/json_field.hpp"
#include "common/formats/json/json_writer.hpp"
#include "common/support/errors.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

constexpr int kKeyFileVersion = 1;

}  // namespace

// The parser's own message is not passed on, since it could quote the secret.
HostKey read_key_file(const Path& path, const NoticeSink& notice) {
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

void write_key_file(const Path& path, const HostKey& key) {
  JsonWriter json;
  json.begin_object().field("version", kKeyFileVersion).field("public_key", key.public_key());
  json.new_line(1).field("secret_key", encode_key(key.secret_key)).field("secret_seed", key.secret_seed);
  const auto add = [&](const auto& kept) {
    json.begin_object().field("person", kept.first).field("seed", kept.second).end_object();
  };
  if (!key.kept_seeds.empty()) json.new_line(1).key("kept_seeds").list(key.kept_seeds, add, 2);
  write_file(path, json.end_object().take_line(), Access::owner_only);
}

}  // namespace almanac

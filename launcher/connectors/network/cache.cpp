#include "launcher/connectors/network/cache.hpp"

#include "common/formats/json/json_field.hpp"
#include "common/formats/json/json_writer.hpp"
#include "common/support/atomic_folder.hpp"
#include "common/support/errors.hpp"
#include "common/support/limits.hpp"
#include "common/support/random.hpp"

namespace almanac {
namespace {

constexpr int kCacheVersion = 1;

}  // namespace

Cache::Cache(const Path& results, Filter filter)
    : folder_(results.empty() ? results : results / (kOwnPrefix + std::string("cache"))), filter_(std::move(filter)) {}

void Cache::clear() const {
  std::error_code missing;
  if (!folder_.empty()) remove_all(folder_, missing);
}

Path Cache::file_of(const Url& url) const { return folder_ / (digest_of(url.login + '\n' + url.text) + ".json"); }

Mirror Cache::read(const Url& url) const {
  if (folder_.empty()) return {};
  try {
    const JsonFile json(file_of(url), kCacheVersion);
    const JsonField& root = json.root;
    Mirror mirror{root.get("state").string(), root.get("sync_token").string()};
    root.get("items").for_each([&](const JsonField& item) {
      mirror.items[item.get("href").string()] = {item.get("etag").string(), item.get("text").string()};
    });
    return mirror;
  } catch (const InputError&) {
    return {};
  }
}

void Cache::write(const Url& url, const Mirror& mirror) const {
  if (folder_.empty()) return;
  JsonWriter json(JsonWriter::Spacing::compact);
  json.begin_object()
      .field("version", kCacheVersion)
      .field("state", mirror.version)
      .field("sync_token", mirror.sync_token);
  json.key("items").list(mirror.items, [&](const auto& entry) {
    json.begin_object()
        .field("href", entry.first)
        .field("etag", entry.second.etag)
        .field("text", filter_ ? filter_(entry.second.text) : entry.second.text)
        .end_object();
  });
  prepare_directory(folder_);
  permissions(folder_, std::filesystem::perms::owner_all);
  write_file(file_of(url), json.end_object().take_line(), Access::owner_only);
}

}  // namespace almanac

#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace almanac {

// A .zip in memory. The sizes that its directory states are checked against a limit before anything is unpacked, and no
// member is unpacked beyond its stated size, so an archive that lies costs no more than an honest one.
class ZipArchive {
 public:
  static bool is_one(std::string_view bytes) { return bytes.starts_with("PK\3\4") || bytes.starts_with("PK\5\6"); }

  // `name` is what errors call it.
  ZipArchive(std::string name, std::string bytes, std::size_t most_unpacked_bytes);
  ZipArchive(const ZipArchive&) = delete;
  ZipArchive& operator=(const ZipArchive&) = delete;

  const std::string& name() const { return name_; }
  // The paths of its files, sorted.
  std::vector<std::string> members() const;
  std::optional<std::string> unpack(const std::string& path);

 private:
  struct Member {
    std::uint64_t directory_offset = 0;
    std::uint64_t number = 0;
    std::size_t size = 0;
    bool encrypted = false;
  };

  void open();
  [[noreturn]] void fail_as_damaged() const;

  std::string name_;
  std::string bytes_;
  std::size_t position_ = 0;  // Where minizip is reading.
  std::unique_ptr<void, int (*)(void*)> handle_;
  std::map<std::string, Member> members_;
};

}  // namespace almanac

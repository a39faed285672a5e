#include "common/formats/archives/zip_archive.hpp"

#include <minizip/unzip.h>

#include <array>

#include "common/support/errors.hpp"
#include "common/support/text.hpp"

namespace almanac {

ZipArchive::ZipArchive(std::string name, std::string bytes, std::size_t most_unpacked_bytes)
    : name_(std::move(name)), bytes_(std::move(bytes)), handle_(nullptr, unzClose) {
  constexpr std::size_t kMostMembers = 100'000;
  if (bytes_.starts_with("PK\5\6")) return;  // Empty.
  open();
  std::size_t allowed = most_unpacked_bytes;
  std::size_t count = 0;
  for (int status = unzGoToFirstFile(handle_.get()); status != UNZ_END_OF_LIST_OF_FILE;
       status = unzGoToNextFile(handle_.get())) {
    unz_file_info64 info{};
    unz64_file_pos position{};
    std::array<char, 1024> path{};
    if (status != UNZ_OK || unzGetFilePos64(handle_.get(), &position) != UNZ_OK ||
        unzGetCurrentFileInfo64(handle_.get(), &info, path.data(), path.size() - 1, nullptr, 0, nullptr, 0) != UNZ_OK)
      fail_as_damaged();
    if (info.uncompressed_size > allowed || ++count > kMostMembers) {
      throw InputError(
          "{}: it unpacks to more than the limit of {} bytes in {} files. Save or export less, or check that it is the "
          "right file.",
          name_, with_commas(most_unpacked_bytes), with_commas(kMostMembers));
    }
    allowed -= info.uncompressed_size;
    std::string key = replaced(path.data(), "\\", "/");
    if (key.ends_with('/')) continue;
    // Two calendars of one name give two members of one path, and both count.
    if (members_.contains(key)) key.insert(key.rfind('/') + 1, fmt::format("({}) ", count));
    members_[key] = {position.pos_in_zip_directory, position.num_of_file, info.uncompressed_size,
                     (info.flag & 1U) != 0};
  }
}

void ZipArchive::open() {
  zlib_filefunc64_def memory{};
  memory.opaque = this;
  memory.zopen64_file = [](voidpf self, const void*, int) { return self; };
  memory.zclose_file = memory.zerror_file = [](voidpf, voidpf) { return 0; };
  memory.ztell64_file = [](voidpf self, voidpf) -> ZPOS64_T { return static_cast<ZipArchive*>(self)->position_; };
  memory.zread_file = [](voidpf self, voidpf, void* buffer, uLong size) -> uLong {
    auto& archive = *static_cast<ZipArchive*>(self);
    const std::size_t count = archive.bytes_.copy(static_cast<char*>(buffer), size, archive.position_);
    archive.position_ += count;
    return count;
  };
  memory.zseek64_file = [](voidpf self, voidpf, ZPOS64_T offset, int origin) -> long {
    auto& archive = *static_cast<ZipArchive*>(self);
    if (origin != ZLIB_FILEFUNC_SEEK_SET)
      offset += origin == ZLIB_FILEFUNC_SEEK_END ? archive.bytes_.size() : archive.position_;
    if (offset > archive.bytes_.size()) return -1;
    archive.position_ = offset;
    return 0;
  };
  handle_.reset(unzOpen2_64(name_.c_str(), &memory));
  if (!handle_) fail_as_damaged();
}

std::vector<std::string> ZipArchive::members() const {
  std::vector<std::string> paths;
  paths.reserve(members_.size());
  for (const auto& entry : members_) paths.push_back(entry.first);
  return paths;
}

std::optional<std::string> ZipArchive::unpack(const std::string& path) {
  const auto found = members_.find(path);
  if (found == members_.end()) return std::nullopt;
  const Member& member = found->second;
  if (member.encrypted) throw InputError("{}: it is locked with a password. Unpack it, or save it without one.", name_);
  const unz64_file_pos position{member.directory_offset, member.number};
  std::string content(member.size, '\0');
  if (unzGoToFilePos64(handle_.get(), &position) != UNZ_OK || unzOpenCurrentFile(handle_.get()) != UNZ_OK)
    fail_as_damaged();
  const int count = unzReadCurrentFile(handle_.get(), content.data(), static_cast<unsigned>(content.size()));
  // Closing checks the CRC, which shows a member that is longer than it says.
  if (unzCloseCurrentFile(handle_.get()) != UNZ_OK || count != std::ssize(content)) fail_as_damaged();
  return content;
}

void ZipArchive::fail_as_damaged() const {
  throw InputError("{}: this archive is damaged, cut off, or larger than it says. Download or save it again.", name_);
}

}  // namespace almanac

#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace almanac {

using Path = std::filesystem::path;

enum class Access { shared, owner_only, executable };

// The path as messages name it.
std::string shown(const Path& path);

// What the last failed system call said.
std::string last_system_error();

// A file's bytes. Pipes work too, and "-" is standard input.
std::string read_file(const Path& path, std::size_t most_bytes);

// Writes the file whole or not at all.
void write_file(const Path& path, std::string_view bytes, Access access = Access::shared);

[[nodiscard]] bool write_all(int descriptor, std::string_view bytes);

// Creates the directory if need be, and fails now, before the work is done, if it cannot take files.
void prepare_directory(const Path& path);

// A new directory that only this user can enter, removed with its contents at the end of the scope.
class ScratchDirectory {
 public:
  ScratchDirectory();
  ScratchDirectory(const ScratchDirectory&) = delete;
  ScratchDirectory& operator=(const ScratchDirectory&) = delete;
  ~ScratchDirectory();

  const Path& path() const { return path_; }

 private:
  Path path_;
};

}  // namespace almanac

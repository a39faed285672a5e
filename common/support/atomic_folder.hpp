#pragma once

#include <set>

#include "common/support/descriptor.hpp"
#include "common/support/files.hpp"

namespace almanac {

// The names of almanac's own working files in a folder begin with this.
constexpr const char* kOwnPrefix = ".almanac-";

// Replaces many files of a folder in one step, and leaves its other files alone. One process or thread holds it at a
// time.
//
// Invariant: wherever the process is killed or a call fails, the files read either all as before or all as new. For
// the moment of the change, each becomes a symbolic link through one link called `current`, which is then turned from
// the old files to the new. Afterwards they are plain files again; if that is cut short, the next holder finishes it.
// A file system without symbolic links gets the files one by one, and there too the next holder finishes the change.
class AtomicFolder {
 public:
  // Makes the folder if need be. Throws InputError if another holds it.
  explicit AtomicFolder(const Path& path);

  const Path& path() const { return path_; }

  // Whether a change is waiting for the next holder to finish it.
  bool is_changing() const { return exists(work_); }

  // Moves in all files under `draft`, which is the name of a directory in this folder, and removes those of
  // `old_files` that it does not replace. If this throws, nothing has changed and the draft is still whole.
  void replace(const std::set<Path>& old_files, const Path& draft);

 private:
  void lock();
  bool link_through_current(const std::set<Path>& files);
  void finish();

  Path path_;
  Path work_;
  Descriptor lock_;
};

// Whether a path that was read from a file names something within the folder.
bool stays_inside(const Path& file);

// The files under a directory, relative to it.
std::set<Path> files_under(const Path& directory);

// Gives a file a second name, or else a copy, making directories as needed.
void link_or_copy(const Path& file, const Path& copy);

}  // namespace almanac

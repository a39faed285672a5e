#pragma once

#include "common/support/descriptor.hpp"
#include "common/support/files.hpp"

namespace almanac {

// One of the locks of a data folder. The kernel lets go of it when its process ends, however that happens.
class FolderLock {
 public:
  enum class Kind : std::uint8_t {
    serving,   // Held by `launcher serve` for as long as it runs.
    store,     // Held by the one who may change what the service keeps in memory.
    takeover,  // Held by a command that needs `store`. The service steps aside for that long.
  };

  // Makes the folder, for its user alone, if need be.
  FolderLock(const Path& folder, Kind kind);

  bool try_to_take();
  void take();
  bool is_held_by_another() const;

 private:
  Kind kind_;
  Descriptor file_;
};

}  // namespace almanac

#pragma once

#include "launcher/service/organisation/keeper.hpp"

namespace almanac::service {

// Has a running service step aside for as long as this lives. It then reads the folder anew.
class Takeover {
 public:
  // Returns once the folder is free.
  explicit Takeover(Path folder);
  ~Takeover();

 private:
  Path folder_;
  FolderLock lock_;
};

// The clock of the service that runs on the folder, if one does.
std::optional<Clock> clock_of_service(const Path& folder);

// What root has made in the folder goes to the folder's owner, or the service could not use it.
void hand_files_to_owner(const Path& folder);

}  // namespace almanac::service

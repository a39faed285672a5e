#pragma once

#include <chrono>

#include "launcher/service/organisation/snapshot.hpp"
#include "launcher/store/sqlite/data_folder.hpp"

namespace almanac::service {

// The service's time. It runs on from wherever it was started.
struct Clock {
  Seconds now() const { return std::time(nullptr) + ahead; }

  Seconds ahead = 0;
};

// One change in the making. Whatever is done to `next` is stored with whatever is done through `sql`.
struct Amendment {
  // Adds a line to the audit log.
  void log(const std::string& action, EntityKind kind, const std::string& subject, const Json& detail = Json::object());

  // Gives it a new version, and so has it planned again.
  void set_meeting(Entity entity);

  // Likewise for the whole team. The meetings are read again if they could now mean other people or rooms.
  void set_staff(StaffEntities entities);

  // For a change that bears on no meeting.
  void set_staff_without_planning(StaffEntities entities);

  WriteTransaction& sql;
  Snapshot next;
  Seconds now = 0;
  std::string actor;  // By id. Empty for almanac itself.
};

// Keeps an organisation, in its data folder and in memory.
//
// Invariant: the snapshot is what the database holds. A change is shown to others only once it is on the disk, and one
// that throws or cannot be written leaves both as they were.
class Keeper {
 public:
  // It holds the folder for as long as it lives. An empty one gets the settings of a new organisation.
  Keeper(const Path& folder, Clock clock);

  std::shared_ptr<const Snapshot> snapshot() const;

  // Changes are made one at a time. Returns the snapshot that this one has led to.
  std::shared_ptr<const Snapshot> change(const std::function<void(Amendment&)>& make);

  // The snapshot that a change would lead to. Nothing of it is kept.
  Snapshot try_out(const std::function<void(Amendment&)>& make);

  // The listener is called after each change, on the thread that made it. It must be set before any other thread uses
  // this.
  void listen(std::function<void()> listener) { listener_ = std::move(listener); }

  Seconds now() const { return clock_.now(); }
  void set_clock(Clock clock) { clock_ = clock; }
  DataFolder& folder() { return folder_; }
  Database& database() { return folder_.database(); }

 private:
  DataFolder folder_;
  Clock clock_;
  std::mutex changing_;
  mutable std::mutex mutex_;
  std::shared_ptr<const Snapshot> snapshot_;
  std::function<void()> listener_ = [] {};
};

// As that transaction sees it. Its staff is null if the database is empty.
Snapshot load_snapshot(ReadTransaction& sql, Seconds now);

}  // namespace almanac::service
